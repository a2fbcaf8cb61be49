package inpage

import (
	"errors"
	"slices"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

// needsJupyter returns an error that says why a page cannot run a cell, and what can.
func needsJupyter(why string) error {
	const advice = ` Run it in JupyterLab on your own computer: ` +
		`download the notebook, and start "gdkit lab".`
	return errors.New(why + advice) //nolint:staticcheck // whole sentences, for a student
}

// A Cell is a code cell of the page.
type Cell struct {
	Number           int
	Source, Original string // as the reader has it, and as it was handed out
	Tags             []string
}

func (c Cell) tagged(tag string) bool { return slices.Contains(c.Tags, tag) }

// program returns the program of the last of the cells, or nil if that cell has no code.
func (r *Run) program(all []Cell) (*cells.Program, error) {
	above, last := all[:len(all)-1], all[len(all)-1]
	for _, c := range above {
		if c.tagged(nbformat.Live) {
			continue
		}
		if err := r.declare(c); err != nil {
			return nil, err
		}
	}
	cell := cells.Split(last.Number, last.Source)
	for _, command := range cell.Commands {
		err := r.state.RunCommand(command, host{cell: last, area: &r.OutputArea})
		if errors.Is(err, cells.ErrUnsupported) {
			err = needsJupyter(command.Name + " does not work in a handout.")
		}
		if err != nil {
			place := cells.Place{Cell: last.Number, Line: command.Line}
			return nil, &cells.Error{Place: place, Problem: err.Error()}
		}
	}
	return r.state.AddCell(cell)
}

// declare applies the special lines and the declarations of a cell above the one that is run.
func (r *Run) declare(c Cell) error {
	cell := cells.Split(c.Number, c.Source)
	for _, command := range cell.Commands {
		// A line that does not work in a page is reported when its own cell is run.
		_ = r.state.RunCommand(command, host{})
	}
	_, err := r.state.AddCell(cell)
	if err == nil {
		return nil
	}
	// An attempt that was left unfinished under %% need not stop the cells beneath it.
	if _, headErr := r.state.AddCell(cell.WithoutBody()); headErr == nil {
		return nil
	}
	return err
}

// host carries out special lines in a page. With no output area it prints nothing.
type host struct {
	cell Cell
	area *OutputArea
}

func (h host) Print(stream, text string) {
	if h.area != nil {
		h.area.print(stream, text)
	}
}

func (h host) NewModule() error { return nil }

func (h host) ChangeDir(string) (string, error) {
	return "", needsJupyter("%cd needs your computer's folders, which a handout cannot see.")
}

// Shell skips the lines with which the set-up cell prepares the module, since they were run when
// the page was built. Any other shell line is an error.
func (h host) Shell(script string, inModule bool) error {
	if inModule && h.cell.tagged(nbformat.SetUp) {
		isScript := func(c cells.Command) bool { return c.Name == "!*" && c.Args[0] == script }
		handedOut := cells.Split(0, h.cell.Original)
		if slices.ContainsFunc(handedOut.Commands, isScript) {
			return nil
		}
	}
	return needsJupyter("This line needs a shell, and a handout has none.")
}
