// Package runner runs a notebook without Jupyter, by GoNB's rules and on the same pipe.
package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

// A Runner runs notebooks against one copy of gdkit.
type Runner struct {
	Source string        // the folder of gdkit's module
	Limit  time.Duration // for one cell
	Cache  string        // a folder in which to keep the cells' programs between runs, if any

	// Ran, if not nil, is called when a notebook has run, before its module is deleted.
	Ran func(*nbformat.Notebook, Module)
}

// session is one run of a notebook.
type session struct {
	Runner
	*buildFolders
	cells.State
	notebook *nbformat.Notebook
	imports  map[string]bool
	pending  []*job // cells that wait to be built together
	outputs  map[int][]nbformat.Output
	displays map[string]outputIndex // where each display id was first shown

	unpublished []string // the Go files that removed cells have put in the module
}

// An outputIndex identifies one output of one cell.
type outputIndex struct{ cell, index int }

// Run replaces the notebook's outputs with fresh ones. It stops at the first
// cell that fails, and then leaves the notebook as it was.
func (r Runner) Run(ctx context.Context, n *nbformat.Notebook) error {
	dir, err := filepath.Abs(filepath.Dir(n.Path))
	if err != nil {
		return err
	}
	folders, err := openBuildFolders(r.Cache, filepath.Base(n.Path))
	if err != nil {
		return err
	}
	defer folders.close()
	s := &session{
		Runner:       r,
		buildFolders: folders,
		notebook:     n,
		imports:      map[string]bool{},
		outputs:      map[int][]nbformat.Output{},
		displays:     map[string]outputIndex{},
	}
	s.Dir = dir
	s.Env = append(os.Environ(),
		"GOWORK=",
		"GONB_DIR="+dir,
		"GONB_TMP_DIR="+s.module(),
		source.Variable+"="+r.Source)
	err = s.run(ctx)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	s.programs.keep() // after a failure too, since the next attempt needs most of them
	if err != nil {
		return err
	}
	if r.Ran != nil {
		r.Ran(n, s.finalModule())
	}
	s.programs.dropUnused()
	s.storeOutputs()
	return nil
}

// storeOutputs gives each cell of the notebook the outputs of this run.
func (s *session) storeOutputs() {
	count := 0
	for _, cell := range s.notebook.Cells {
		if cell.Runs() {
			count++
			cell.SetOutputs(count, nbformat.JoinStreams(s.outputs[cell.Number]))
		} else {
			cell.Skip()
		}
	}
}

func (s *session) run(ctx context.Context) error {
	if err := s.newModule(ctx); err != nil {
		return err
	}
	for _, cell := range s.notebook.Cells {
		if !cell.Runs() {
			continue
		}
		submit := s.submit
		if cell.SourceRemoved() {
			submit = s.submitRemoved
		}
		if err := submit(ctx, cells.Split(cell.Number, string(cell.Source))); err != nil {
			return err
		}
	}
	return s.flush(ctx)
}

// submitRemoved submits a cell that is not published, and notes the Go files that it writes.
func (s *session) submitRemoved(ctx context.Context, cell cells.Cell) error {
	before := s.goFiles()
	err := s.submit(ctx, cell)
	for _, path := range s.goFiles() {
		if !slices.Contains(before, path) {
			s.unpublished = append(s.unpublished, path)
		}
	}
	return err
}

// submit carries out a cell's special lines, and queues its program for the next flush.
func (s *session) submit(ctx context.Context, cell cells.Cell) error {
	for _, command := range cell.Commands {
		// A command may look at what earlier cells did, or change how they would be built.
		if err := s.flush(ctx); err != nil {
			return err
		}
		err := s.RunCommand(command, host{s, ctx, cell.Number})
		if errors.Is(err, cells.ErrUnsupported) {
			err = fmt.Errorf(`%w. Tag the cell "live" to have it skipped`, err)
		}
		if err != nil {
			return s.notebook.Fault(cell.Number, command.Line, err.Error())
		}
	}
	program, err := s.AddCell(cell)
	if mistake, ok := errors.AsType[*cells.Error](err); ok {
		return s.fault(mistake)
	}
	if program != nil {
		s.pending = append(s.pending, &job{Build: cells.Build{Cell: cell.Number}, program: program})
	}
	return err
}

// flush builds and runs the cells that are waiting.
func (s *session) flush(ctx context.Context) error {
	jobs := s.pending
	s.pending = nil
	if len(jobs) == 0 {
		return nil
	}
	// If they do not build together, they are built in turn as on GoNB. That finds
	// the first fault, unless all that a cell lacked was a file that an earlier one writes.
	built := false
	if len(jobs) > 1 {
		err := s.build(ctx, jobs)
		built = err == nil
	}
	for _, j := range jobs {
		if !built {
			if err := s.build(ctx, []*job{j}); err != nil {
				return s.fault(j.CompileError(err.Error()))
			}
		}
		// Shell lines may look for the file.
		if err := s.write(cells.MainFile, j.File.String()); err != nil {
			return err
		}
		stderr, err := s.execute(ctx, j.Cell, s.Dir, s.programs.path(j.name), j.program.Args...)
		if err != nil {
			return s.crash(j, err, stderr)
		}
	}
	return nil
}

func (s *session) stream(cell int, name, text string) {
	if text != "" {
		s.outputs[cell] = append(s.outputs[cell], nbformat.Stream(name, text))
	}
}

// display adds an output, or replaces the one that has the same id.
func (s *session) display(cell int, id string, data nbformat.Bundle) {
	if at, known := s.displays[id]; known {
		s.outputs[at.cell][at.index].Data = data
		return
	}
	if id != "" {
		s.displays[id] = outputIndex{cell, len(s.outputs[cell])}
	}
	s.outputs[cell] = append(s.outputs[cell], nbformat.Display(data))
}
