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

var errOutputLimit = fmt.Errorf("the cell printed more than %d MB or displayed more than %d MB",
	maxPrinted>>20, maxDisplayed>>20)

// An execution collects one process's outputs, in the order in which it made them.
type execution struct {
	*session
	cell      int
	pipes     *capture.Pipes
	back      *os.File // the pipe on which gonbui waits for answers
	unread    bytes.Buffer
	stderr    strings.Builder
	printed   int
	sizes     map[string]int // of what is displayed, by id
	displayed int
}

// execute runs a command as part of a cell, and returns what it wrote on standard error.
func (s *session) execute(
	ctx context.Context, cell int, dir, name string, args ...string,
) (stderr string, err error) {
	e := &execution{session: s, cell: cell, sizes: map[string]int{}}
	e.pipes, err = capture.Open(filepath.Join(s.scratch, "pipe"))
	if err != nil {
		return "", err
	}
	defer e.pipes.Close()
	e.back, err = capture.OpenNamed(filepath.Join(s.scratch, "pipe-back"))
	if err != nil {
		return "", err
	}
	defer e.back.Close()
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	ctx, cancel := context.WithTimeout(ctx, s.Limit)
	defer cancel()

	cmd := process.Command(ctx, gracePeriod, name, args...)
	cmd.Dir = dir
	cmd.Env = append(slices.Clip(s.Env),
		"PWD="+dir, e.pipes.DisplaySetting(), "GONB_PIPE_BACK="+e.back.Name())
	e.pipes.Attach(cmd.Cmd)
	listened := make(chan error, 1)
	go func() {
		err := e.listen()
		if err != nil {
			abort(err)
		}
		listened <- err
	}()

	err = process.Run(cmd)
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	e.pipes.Exited()
	// A daemon that the cell started may hold the pipes open.
	timer := time.AfterFunc(gracePeriod, e.pipes.Abandon)
	defer timer.Stop()
	listenErr := <-listened
	if errors.Is(listenErr, errOutputLimit) {
		return "", errOutputLimit
	}
	return e.stderr.String(), cmp.Or(err, listenErr)
}

// Read gives the gob decoder the bytes of the display pipe, and meanwhile records what is printed.
func (e *execution) Read(p []byte) (int, error) {
	for e.unread.Len() == 0 && !e.pipes.Ended() {
		printed, displayed := e.pipes.Next()
		for _, piece := range printed {
			e.stream(e.cell, piece.Stream.String(), piece.Text)
			e.printed += len(piece.Text)
			if piece.Stream == capture.Stderr {
				e.stderr.WriteString(piece.Text)
			}
		}
		if e.printed > maxPrinted {
			return 0, errOutputLimit
		}
		e.unread.Write(displayed)
	}
	return e.unread.Read(p)
}

// listen records the process's outputs until they end.
func (e *execution) listen() error {
	decoder := gob.NewDecoder(e)
	answers := gob.NewEncoder(e.back)
	for {
		m, err := pipe.Read(decoder)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case m.Live:
			err = errors.New(`the cell talks to the browser, and there is none here; ` +
				`tag it "live" to have it skipped`)
		case m.Answer != nil:
			err = answers.Encode(m.Answer)
		case len(m.Data) > 0:
			err = e.show(m.ID, m.Data)
		}
		if err != nil {
			return err
		}
	}
}

// show records a display, unless that would exceed the limit on their total size.
func (e *execution) show(id string, data nbformat.Bundle) error {
	if id != "" {
		e.displayed -= e.sizes[id]
	}
	const overhead = 256 // so that a great many small displays reach the limit too
	e.sizes[id] = overhead
	for _, content := range data {
		e.sizes[id] += len(content)
	}
	e.displayed += e.sizes[id]
	if e.displayed > maxDisplayed {
		return errOutputLimit
	}
	e.display(e.cell, id, data)
	return nil
}
