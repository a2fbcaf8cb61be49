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

func runGopls(args []string) error {
	if len(args) != 2 || args[0] != "-listen" || !strings.HasPrefix(args[1], "unix;") {
		return become("gopls", args...)
	}
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: strings.TrimPrefix(args[1], "unix;")})
	if err != nil {
		return err
	}
	defer listener.Close()
	if err := listener.SetDeadline(time.Now().Add(time.Minute)); err != nil { // by then GoNB has given up, or been killed
		return err
	}
	kernel, err := listener.Accept()
	if err != nil {
		return err
	}
	r := relay{kernel: kernel}
	for incoming := bufio.NewReader(kernel); err == nil; {
		var m message
		if m, err = readMessage(incoming); err == nil {
			err = r.take(m)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil // gopls ends when its input does
	}
	return err
}

// A relay stands between GoNB and gopls. It starts gopls at the first Tab, so a notebook in which nobody
// presses it costs no memory, and one that was opened before gopls was installed needs no restart.
type relay struct {
	kernel    io.Writer
	gopls     io.Writer // nil until it runs
	workspace object    // as GoNB described it
	cursors   cursors
}

func (r *relay) take(m message) error {
	switch document := inside(m.Params, "textDocument"); {
	case m.Method == "initialize":
		r.workspace = m.Params
		return send(r.kernel, message{ID: m.ID, Result: object{"capabilities": object{}}})
	case m.ID != nil:
		if err := r.ask(m); err != nil {
			return send(r.kernel, message{ID: m.ID, Error: object{"code": requestFailed, "message": err.Error()}})
		}
	case r.gopls != nil && document != nil:
		// GoNB opens every file of gdkit. gopls would analyse them all and keep them in memory, for diagnostics that nobody sees.
		_ = send(r.gopls, changedOnDisk(document["uri"])) // if it has died, the next Tab starts another
	}
	return nil
}

func (r *relay) ask(request message) error {
	var news []message
	for _, name := range []string{cells.MainFile, earlierCells} {
		if err := offerImports(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		news = append(news, changedOnDisk((&url.URL{Scheme: "file", Path: filepath.Join(os.Getenv(moduleVariable), name)}).String()))
	}
	r.cursors.toGopls(request)
	if r.gopls != nil && send(r.gopls, append(news, request)...) == nil {
		return nil
	}
	if err := r.start(); err != nil {
		return err
	}
	return send(r.gopls, request)
}

func (r *relay) start() error {
	cmd := gopls.Command(context.Background(), os.Getenv(gopls.LabVariable))
	input, inputErr := cmd.StdinPipe()
	output, outputErr := cmd.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr, cmd.Start()); err != nil {
		return fmt.Errorf(`completion is not there yet; "gdkit lab" installs it in its first minutes (%w)`, err)
	}
	r.gopls = input
	go func() {
		r.passAnswers(output)
		_ = cmd.Wait()
	}()
	params := object{"initializationOptions": object{
		"expandWorkspaceToModule": false, // or it checks the whole of gdkit
		"linksInHover":            false, // gdkit has no pages on pkg.go.dev
	}}
	maps.Copy(params, r.workspace)
	return send(r.gopls, message{ID: "relay", Method: "initialize", Params: params}, message{Method: "initialized", Params: object{}}) // GoNB ignores the answer
}

// passAnswers returns when gopls or the kernel is gone.
func (r *relay) passAnswers(gopls io.Reader) {
	for incoming := bufio.NewReader(gopls); ; {
		m, err := readMessage(incoming)
		if err != nil {
			return
		}
		r.cursors.toKernel(m)
		if send(r.kernel, m) != nil {
			return
		}
	}
}

func changedOnDisk(uri any) message {
	const changed = 2
	return message{Method: "workspace/didChangeWatchedFiles", Params: object{"changes": []object{{"uri": uri, "type": changed}}}}
}
