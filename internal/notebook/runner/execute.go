package runner

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/internal/host/process"
	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/notebook/pipe"
	"github.com/gdkit-go/gdkit/internal/output/display"
)

const (
	maxPrinted   = 16 << 20
	maxDisplayed = 256 << 20
)

var errTooMuch = fmt.Errorf("the cell printed more than %d MB or displayed more than %d MB", maxPrinted>>20, maxDisplayed>>20)

// capture collects one process's outputs in the order in which it made them.
// When a message has been read from the pipe, whatever the streams held just
// before its last bytes came before it, since the writer waits for the pipe to empty.
type capture struct {
	*session
	cell         int
	streams      streams
	marked       mark     // before the latest read from the pipe
	pipe, keeper *os.File // keeper holds the pipe open until the process is over
	back         *os.File
	sizes        map[string]int // of what is displayed, by id
	displayed    int
}

// execute runs a command as part of a cell, and returns what it wrote on standard error.
func (s *session) execute(ctx context.Context, cell int, dir, name string, args ...string) (stderr string, err error) {
	c := &capture{session: s, cell: cell, sizes: map[string]int{}}
	defer c.close()
	if err := c.open(); err != nil {
		return "", err
	}
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	ctx, cancel := context.WithTimeout(ctx, s.Limit)
	defer cancel()

	cmd := process.Command(ctx, grace, name, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, c.streams.writers[0], c.streams.writers[1]
	cmd.Env = append(s.Env[:len(s.Env):len(s.Env)], "PWD="+dir, display.PipeVariable+"="+c.pipe.Name(), "GONB_PIPE_BACK="+c.back.Name())
	listened := make(chan error, 1)
	go func() {
		err := c.listen()
		if err != nil {
			giveUp(err)
		}
		listened <- err
	}()
	c.streams.watcher.Go(func() { c.streams.watch(func() { giveUp(errTooMuch) }) })

	if err = process.Run(cmd); err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	c.keeper.Close()
	_ = c.pipe.SetReadDeadline(time.Now().Add(grace)) // in case a daemon that the cell started holds it open
	if listenErr := <-listened; err == nil {
		err = listenErr
	}
	if c.marked = c.streams.look(); c.marked.total() > maxPrinted {
		return "", errTooMuch
	}
	c.copyStreams()
	return strings.ToValidUTF8(c.streams.stderr(), "\ufffd"), err
}

func (c *capture) open() (err error) {
	forth, back := filepath.Join(c.scratch, "pipe"), filepath.Join(c.scratch, "pipe-back")
	if err := errors.Join(os.RemoveAll(forth), os.RemoveAll(back), process.MakePipe(forth), process.MakePipe(back)); err != nil {
		return err
	}
	open := func(path string, flags int) (file *os.File) {
		if err == nil {
			file, err = os.OpenFile(path, flags, 0o600)
		}
		return file
	}
	c.keeper, c.pipe, c.back = open(forth, os.O_RDWR), open(forth, os.O_RDONLY), open(back, os.O_RDWR)
	return errors.Join(err, c.streams.open())
}

func (c *capture) close() {
	for _, file := range []*os.File{c.keeper, c.pipe, c.back} {
		file.Close()
	}
	c.streams.close()
}

// Read and ReadByte give the gob decoder the pipe with no buffer in between.
func (c *capture) Read(p []byte) (int, error) {
	c.marked = c.streams.look()
	return c.pipe.Read(p)
}

func (c *capture) ReadByte() (byte, error) {
	var one [1]byte
	_, err := io.ReadFull(c, one[:])
	return one[0], err
}

// listen takes the messages on the pipe until its last writer has closed it.
func (c *capture) listen() error {
	decoder, answers := gob.NewDecoder(c), gob.NewEncoder(c.back)
	for {
		m, err := pipe.Read(decoder)
		switch {
		case errors.Is(err, io.EOF) || errors.Is(err, os.ErrDeadlineExceeded):
			return nil
		case m.Live:
			err = errors.New(`the cell talks to the browser, and there is none here; tag it "live" to have it skipped`)
		case m.Answer != nil:
			err = answers.Encode(m.Answer)
		case len(m.Data) > 0:
			err = c.show(m.ID, m.Data)
		}
		if err != nil {
			return err
		}
	}
}

func (c *capture) copyStreams() {
	c.streams.take(c.marked, func(name, text string) { c.stream(c.cell, name, text) })
}

func (c *capture) show(id string, data nbformat.Bundle) error {
	if id != "" {
		c.displayed -= c.sizes[id]
	}
	c.sizes[id] = 256
	for _, content := range data {
		c.sizes[id] += len(content)
	}
	if c.displayed += c.sizes[id]; c.displayed > maxDisplayed {
		return errTooMuch
	}
	c.copyStreams()
	c.display(c.cell, id, data)
	return nil
}
