package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/lab/gopls"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

// runGopls listens in place of gopls on the socket that GoNB names.
func runGopls(args []string) error {
	if len(args) != 2 || args[0] != "-listen" || !strings.HasPrefix(args[1], "unix;") {
		return execProgram("gopls", args...)
	}
	socket := strings.TrimPrefix(args[1], "unix;")
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: socket})
	if err != nil {
		return err
	}
	defer listener.Close()
	// After a minute GoNB has given up, or has been killed.
	if err := listener.SetDeadline(time.Now().Add(time.Minute)); err != nil {
		return err
	}
	kernel, err := listener.Accept()
	if err != nil {
		return err
	}
	p := proxy{kernel: kernel}
	err = p.serve(bufio.NewReader(kernel))
	if errors.Is(err, io.EOF) {
		return nil // gopls ends when its input does
	}
	return err
}

// A proxy stands between GoNB and gopls. It starts gopls at the first Tab, so a notebook in which
// nobody presses it costs no memory, and one that was opened before gopls was installed needs no
// restart.
type proxy struct {
	kernel    io.Writer
	gopls     io.Writer // nil until it runs
	workspace object    // as GoNB described it
	columns   columnConverter
}

// serve handles the kernel's messages until there is an error, such as the end of its input.
func (p *proxy) serve(incoming *bufio.Reader) error {
	for {
		m, err := readMessage(incoming)
		if err != nil {
			return err
		}
		if err := p.handle(m); err != nil {
			return err
		}
	}
}

func (p *proxy) handle(m message) error {
	document := objectAt(m.Params, "textDocument")
	switch {
	case m.Method == "initialize":
		p.workspace = m.Params
		return send(p.kernel, message{ID: m.ID, Result: object{"capabilities": object{}}})
	case m.ID != nil:
		if err := p.forwardRequest(m); err != nil {
			failure := object{"code": requestFailed, "message": err.Error()}
			return send(p.kernel, message{ID: m.ID, Error: failure})
		}
	case p.gopls != nil && document != nil:
		// GoNB opens every file of gdkit. gopls would analyse them all and keep them in memory, for
		// diagnostics that nobody sees. So gopls is only told that the file has changed. If it has
		// died, the next Tab restarts it.
		_ = send(p.gopls, changedOnDisk(document["uri"]))
	}
	return nil
}

// forwardRequest sends a request to gopls, which it starts if need be.
func (p *proxy) forwardRequest(request message) error {
	var notifications []message
	for _, name := range []string{cells.MainFile, earlierCells} {
		if err := addImports(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		uri := url.URL{Scheme: "file", Path: filepath.Join(os.Getenv(moduleVariable), name)}
		notifications = append(notifications, changedOnDisk(uri.String()))
	}
	p.columns.toGopls(request)
	if p.gopls != nil {
		if err := send(p.gopls, append(notifications, request)...); err == nil {
			return nil
		}
	}
	if err := p.startGopls(); err != nil {
		return err
	}
	return send(p.gopls, request)
}

func (p *proxy) startGopls() error {
	cmd := gopls.Command(context.Background(), os.Getenv(gopls.LabVariable))
	input, inputErr := cmd.StdinPipe()
	output, outputErr := cmd.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr, cmd.Start()); err != nil {
		return fmt.Errorf(`completion is not there yet; `+
			`"gdkit lab" installs it in its first minutes (%w)`, err)
	}
	p.gopls = input
	go func() {
		p.forwardResponses(output)
		_ = cmd.Wait()
	}()
	params := object{"initializationOptions": object{
		"expandWorkspaceToModule": false, // or it checks the whole of gdkit
		"linksInHover":            false, // gdkit has no pages on pkg.go.dev
	}}
	maps.Copy(params, p.workspace)
	return send(p.gopls,
		message{ID: "relay", Method: "initialize", Params: params}, // GoNB ignores the response
		message{Method: "initialized", Params: object{}})
}

// forwardResponses sends gopls's messages to the kernel, until one of the two is gone.
func (p *proxy) forwardResponses(gopls io.Reader) {
	incoming := bufio.NewReader(gopls)
	for {
		m, err := readMessage(incoming)
		if err != nil {
			return
		}
		p.columns.toKernel(m)
		if err := send(p.kernel, m); err != nil {
			return
		}
	}
}

func changedOnDisk(uri any) message {
	const changed = 2 // FileChangeType.Changed in the protocol
	return message{
		Method: "workspace/didChangeWatchedFiles",
		Params: object{"changes": []object{{"uri": uri, "type": changed}}},
	}
}
