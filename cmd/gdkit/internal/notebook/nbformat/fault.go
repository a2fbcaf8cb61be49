package nbformat

import (
	"fmt"
	"strings"
)

// A Fault is something wrong at a place in a notebook.
type Fault struct {
	Path       string
	Cell, Line int // from 1; Line is 0 if it is not known
	Problem    string
}

func (f *Fault) Error() string {
	if f.Line == 0 {
		return fmt.Sprintf("%s: cell %d: %s", f.Path, f.Cell, f.Problem)
	}
	return fmt.Sprintf("%s: cell %d, line %d: %s", f.Path, f.Cell, f.Line, f.Problem)
}

// Fault returns an error that names the notebook, the cell and the line, and quotes the line.
func (n *Notebook) Fault(cell, line int, problem string) *Fault {
	if source, found := n.sourceLine(cell, line); found {
		first, rest, _ := strings.Cut(problem, "\n")
		quoted := fmt.Sprintf("%s\n    %.200s\n%s", first, strings.TrimSpace(source), rest)
		problem = strings.TrimSpace(quoted)
	}
	return &Fault{n.Path, cell, line, problem}
}

// sourceLine returns a line of a cell. Both count from 1.
func (n *Notebook) sourceLine(cell, line int) (source string, found bool) {
	if cell < 1 || cell > len(n.Cells) {
		return "", false
	}
	lines := strings.Split(string(n.Cells[cell-1].Source), "\n")
	if line < 1 || line > len(lines) {
		return "", false
	}
	return lines[line-1], true
}
