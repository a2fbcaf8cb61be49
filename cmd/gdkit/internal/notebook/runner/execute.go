package runner

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/capture"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/pipe"
)

const (
	maxPrinted   = 16 << 20
	maxDisplayed = 256 << 20
)

var errTooMuch = fmt.Errorf("the cell printed more than %d MB or displayed more than %d MB", maxPrinted>>20, maxDisplayed>>20)

// An execution collects one process's outputs, in the order in which it made them.
type execution struct {
	*session
	cell      int
	pipes     *capture.Pipes
	back      *os.File // on which gonbui awaits answers
	unread    bytes.Buffer
	stderr    strings.Builder
	printed   int
	sizes     map[string]int // of what is displayed, by id
	displayed int
}

// execute runs a command as part of a cell, and returns what it wrote on standard error.
func (s *session) execute(ctx context.Context, cell int, dir, name string, args ...string) (stderr string, err error) {
	c := &execution{session: s, cell: cell, sizes: map[string]int{}}
	if c.pipes, err = capture.Open(filepath.Join(s.scratch, "pipe")); err != nil {
		return "", err
	}
	defer c.pipes.Close()
	if c.back, err = capture.OpenNamed(filepath.Join(s.scratch, "pipe-back")); err != nil {
		return "", err
	}
	defer c.back.Close()
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	ctx, cancel := context.WithTimeout(ctx, s.Limit)
	defer cancel()

	cmd := process.Command(ctx, grace, name, args...)
	cmd.Dir = dir
	cmd.Env = append(slices.Clip(s.Env), "PWD="+dir, c.pipes.DisplaySetting(), "GONB_PIPE_BACK="+c.back.Name())
	c.pipes.Attach(cmd.Cmd)
	listened := make(chan error, 1)
	go func() {
		err := c.listen()
		if err != nil {
			giveUp(err)
		}
		listened <- err
	}()

	if err = process.Run(cmd); err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	c.pipes.Exited()
	daemons := time.AfterFunc(grace, c.pipes.Abandon) // one that the cell started may hold them open
	defer daemons.Stop()
	listenErr := <-listened
	if errors.Is(listenErr, errTooMuch) {
		return "", errTooMuch
	}
	return c.stderr.String(), cmp.Or(err, listenErr)
}

// Read gives the gob decoder the display pipe, and meanwhile takes what is printed.
func (c *execution) Read(p []byte) (int, error) {
	for c.unread.Len() == 0 && !c.pipes.Ended() {
		printed, displayed := c.pipes.Next()
		for _, piece := range printed {
			c.stream(c.cell, piece.Stream.String(), piece.Text)
			c.printed += len(piece.Text)
			if piece.Stream == capture.Stderr {
				c.stderr.WriteString(piece.Text)
			}
		}
		if c.printed > maxPrinted {
			return 0, errTooMuch
		}
		c.unread.Write(displayed)
	}
	return c.unread.Read(p)
}

// listen takes the process's outputs until they end.
func (c *execution) listen() error {
	decoder, answers := gob.NewDecoder(c), gob.NewEncoder(c.back)
	for {
		m, err := pipe.Read(decoder)
		switch {
		case errors.Is(err, io.EOF):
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

func (c *execution) show(id string, data nbformat.Bundle) error {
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
	c.display(c.cell, id, data)
	return nil
}
