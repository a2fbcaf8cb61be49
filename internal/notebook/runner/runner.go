// Package runner runs a notebook without Jupyter, by GoNB's rules and on the same pipe.
package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gdkit-go/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
)

// A Runner runs notebooks against one copy of gdkit.
type Runner struct {
	Source string        // the folder of gdkit's module
	Limit  time.Duration // for one cell
}

// session is what the kernel would remember while one notebook runs.
type session struct {
	Runner
	notebook  *nbformat.Notebook
	dir       string // where programs and shell lines run
	scratch   string // holds the module, the programs and the pipes
	env       []string
	goFlags   []string
	noAutoGet bool
	memory    cells.Memory
	pending   []job // cells that wait to be built together
	outputs   map[int][]nbformat.Output
	displays  map[string]spot // where each display id was first shown
}

type spot struct{ cell, index int }

// Run replaces the notebook's outputs with fresh ones. It stops at the first
// cell that fails, and then leaves the notebook as it was.
func (r Runner) Run(ctx context.Context, n *nbformat.Notebook) error {
	dir, err := filepath.Abs(filepath.Dir(n.Path))
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "gdkit-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	s := &session{Runner: r, notebook: n, dir: dir, scratch: scratch, outputs: map[int][]nbformat.Output{}, displays: map[string]spot{}}
	s.env = append(os.Environ(), "GOWORK=", "GONB_DIR="+dir, "GONB_TMP_DIR="+s.module(), source.Variable+"="+r.Source)
	if err := s.run(ctx); err != nil {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return err
	}
	count := 0
	for _, cell := range n.Cells {
		if runs(cell) {
			count++
			cell.SetOutputs(count, s.outputs[cell.Number])
		} else {
			cell.SetOutputs(0, nil)
		}
	}
	return nil
}

func runs(cell *nbformat.Cell) bool { return cell.Type == "code" && !cell.Tagged(nbformat.Live) }

func (s *session) run(ctx context.Context) error {
	if err := s.newModule(ctx); err != nil {
		return err
	}
	for _, cell := range s.notebook.Cells {
		if !runs(cell) {
			continue
		}
		if err := s.take(ctx, cells.Split(cell.Number, string(cell.Source))); err != nil {
			return err
		}
	}
	return s.flush(ctx)
}

func (s *session) take(ctx context.Context, cell cells.Cell) error {
	for _, command := range cell.Commands {
		// A command may look at what earlier cells did, or change how they would be built.
		if err := s.flush(ctx); err != nil {
			return err
		}
		if err := s.obey(ctx, cell.Number, command); err != nil {
			return s.notebook.Fault(cell.Number, command.Line, err.Error())
		}
	}
	if !cell.HasCode() {
		return nil
	}
	program, err := s.memory.Add(cell)
	if mistake, ok := errors.AsType[*cells.Error](err); ok {
		return s.notebook.Fault(cell.Number, mistake.Line, mistake.Problem)
	}
	imports, body, err := program.Source()
	if err != nil {
		return s.faultIn(cell.Number, err.Error(), "")
	}
	s.pending = append(s.pending, job{cell.Number, cell.Args, imports, body})
	return nil
}

// flush builds and runs the cells that are waiting.
func (s *session) flush(ctx context.Context) error {
	jobs := s.pending
	if s.pending = nil; len(jobs) == 0 {
		return nil
	}
	if err := s.build(ctx, jobs); err != nil {
		return err
	}
	for _, j := range jobs {
		if stderr, err := s.execute(ctx, j.cell, s.dir, s.programOf(j), j.args...); err != nil {
			return s.crash(j.cell, err, stderr)
		}
	}
	return nil
}

func (s *session) print(cell int, format string, args ...any) {
	s.stream(cell, "stdout", fmt.Sprintf(format, args...))
}

func (s *session) stream(cell int, name, text string) {
	outputs := s.outputs[cell]
	if last := len(outputs) - 1; last >= 0 && outputs[last].Name == name {
		outputs[last].Text += nbformat.Text(text)
	} else if text != "" {
		s.outputs[cell] = append(outputs, nbformat.Stream(name, text))
	}
}

// display adds an output, or replaces the one that has the same id.
func (s *session) display(cell int, id string, data nbformat.Bundle) {
	if at, known := s.displays[id]; known {
		s.outputs[at.cell][at.index].Data = data
		return
	}
	if id != "" {
		s.displays[id] = spot{cell, len(s.outputs[cell])}
	}
	s.outputs[cell] = append(s.outputs[cell], nbformat.Display(data))
}
