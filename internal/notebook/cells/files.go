package cells

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
)

// NamedFiles returns the files that a string in one of the cells names by its path from the notebook, with slashes.
func NamedFiles(n *nbformat.Notebook, cells []*nbformat.Cell) (names []string) {
	for _, cell := range cells {
		if !cell.Runs() {
			continue
		}
		for _, literal := range Split(cell.Number, string(cell.Source)).Strings() {
			name := filepath.ToSlash(filepath.Clean(literal))
			info, err := os.Stat(filepath.Join(filepath.Dir(n.Path), name))
			if err == nil && info.Mode().IsRegular() && !filepath.IsAbs(name) && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}
