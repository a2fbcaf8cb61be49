package publish

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

// A Mention is a file that a string in a cell names, and that is not declared.
type Mention struct {
	Notebook *nbformat.Notebook
	Cell     int
	File     string
}

// Undeclared returns the files that the published cells name and students will not have.
// It skips a file that was written after the given time, perhaps by the cell itself, unless
// another cell names it too.
func Undeclared(n *nbformat.Notebook, declared Files, since time.Time) (mentions []Mention) {
	named := map[string]bool{}
	for _, cell := range Cells(n, false) {
		if cell.Type != "code" {
			continue
		}
		for _, name := range namesIn(cell) {
			info, err := os.Stat(n.Beside(name))
			if _, has := declared[name]; has || err != nil || !info.Mode().IsRegular() {
				continue
			}
			if named[name] || info.ModTime().Before(since) {
				mentions = append(mentions, Mention{n, cell.Number, name})
			}
			named[name] = true
		}
	}
	return mentions
}

// namesIn returns each string of the cell once, as a path from the notebook.
func namesIn(cell *nbformat.Cell) (names []string) {
	for _, literal := range cells.Split(cell.Number, string(cell.Source)).Strings() {
		name := filepath.ToSlash(filepath.Clean(literal))
		if !filepath.IsAbs(name) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Advice says how to declare the file.
func (m Mention) Advice() error {
	problem := fmt.Sprintf("%s is not handed out, since it is not declared.", m.File)
	if filepath.Ext(m.File) != ".ipynb" {
		problem += fmt.Sprintf("\n    If students should have it, add --file %[1]q, "+
			`or put "gdkit": {"files": [%[1]q]} in the notebook's metadata.`, m.File)
	}
	return m.Notebook.Fault(m.Cell, 0, problem)
}
