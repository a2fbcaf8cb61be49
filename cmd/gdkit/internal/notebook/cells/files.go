package cells

import (
	"os"
	"path/filepath"
)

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
