package inpage

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

// elsewhere returns an error that says why a page cannot run a cell, and what can.
func elsewhere(why string) error {
	return errors.New(why + ` Run it in JupyterLab on your own computer: download the notebook, and start "gdkit lab".`) //nolint:staticcheck // whole sentences, for a student
}

// A Cell is a code cell of the page.
type Cell struct {
	Number           int
	Source, Original string // as the reader has it, and as it was handed out
	Tags             []string
}

func (c Cell) tagged(tag string) bool { return slices.Contains(c.Tags, tag) }

// program returns that of the last of the cells, which is nil if it has no code.
func (r *Run) program(all []Cell) (*cells.Program, error) {
	above, last := all[:len(all)-1], all[len(all)-1]
	for _, c := range above {
		if c.tagged(nbformat.Live) {
			continue
		}
		cell := cells.Split(c.Number, c.Source)
		for _, command := range cell.Commands {
			_ = r.state.Obey(command, host{}) // one that a page cannot obey is reported when its own cell is run
		}
		if _, err := r.state.Take(cell); err != nil {
			// An attempt that was left unfinished under %% need not stop the cells beneath it.
			if _, headErr := r.state.Take(cell.WithoutBody()); headErr != nil {
				return nil, err
			}
		}
	}
	cell := cells.Split(last.Number, last.Source)
	for _, command := range cell.Commands {
		err := r.state.Obey(command, host{last, &r.Screen})
		if errors.Is(err, cells.ErrUnsupported) {
			err = elsewhere(command.Name + " does not work in a handout.")
		}
		if err != nil {
			return nil, &cells.Error{Place: cells.Place{Cell: last.Number, Line: command.Line}, Problem: err.Error()}
		}
	}
	return r.state.Take(cell)
}

// host is what special lines get in a page. With no screen it prints nothing.
type host struct {
	cell   Cell
	screen *Screen
}

func (h host) Print(stream, text string) {
	if h.screen != nil {
		h.screen.print(stream, text)
	}
}

func (h host) NewModule() error { return nil }

func (h host) ChangeDir(string) (string, error) {
	return "", elsewhere("%cd needs your computer's folders, which a handout cannot see.")
}

// Shell passes over the lines with which the set-up cell prepares the module. That was done when the page was built.
func (h host) Shell(script string, inModule bool) error {
	handedOut := func(c cells.Command) bool { return c.Name == "!*" && c.Args[0] == script }
	if inModule && h.cell.tagged(nbformat.SetUp) && slices.ContainsFunc(cells.Split(0, h.cell.Original).Commands, handedOut) {
		return nil
	}
	return elsewhere("This line needs a shell, and a handout has none.")
}

// unshipped returns an error for the first import that the library lacks.
func (l Library) unshipped(imports []cells.Import) error {
	for _, i := range imports {
		switch {
		case strings.HasPrefix(i.Path, GoNB+"/"):
			return &cells.Error{Place: i.Place, Problem: elsewhere("gonbui talks to Jupyter, and a handout has none.").Error()}
		case !Public(i.Path):
			return &cells.Error{Place: i.Place, Problem: fmt.Sprintf("The package %q is internal, so a cell may not import it.", i.Path)}
		case l.Packages[i.Path].Part == "" && i.Path != "unsafe":
			return &cells.Error{Place: i.Place, Problem: elsewhere(fmt.Sprintf("The package %q does not come with this handout.", i.Path)).Error()}
		}
	}
	return nil
}
