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

// Helpers returns the paths of the Go files in dir that are not the cell's own.
func Helpers(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir) // a folder that is not there has none
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".go" && entry.Name() != MainFile {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}

// ReadHelpers returns the code of each of [Helpers].
func ReadHelpers(dir string) (helpers []string) {
	for _, path := range Helpers(dir) {
		code, _ := os.ReadFile(path) // the compiler will report a file that cannot be read
		helpers = append(helpers, string(code))
	}
	return helpers
}
