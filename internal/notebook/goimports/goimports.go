// Package goimports settles the imports of a cell's program with the tool of that name, which needs the go command.
package goimports

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"

	"golang.org/x/tools/imports"

	"github.com/gdkit-go/gdkit/internal/notebook/cells"
)

// File returns the program's file for the folder dir.
func File(p *cells.Program, dir string) (cells.File, error) {
	var helpers []string
	for _, path := range Helpers(dir) {
		code, _ := os.ReadFile(path) // the compiler will report a file that cannot be read
		helpers = append(helpers, string(code))
	}
	return p.File(helpers, func(code string, _ map[string]bool) ([]*ast.ImportSpec, error) {
		fixed, err := imports.Process(filepath.Join(dir, cells.MainFile), []byte(code), nil)
		if err != nil {
			return nil, err
		}
		// Only its imports are kept, since goimports also moves the lines of the code.
		file, err := parser.ParseFile(token.NewFileSet(), "", fixed, parser.ImportsOnly)
		return file.Imports, err
	})
}

// Helpers returns the paths of the Go files in dir that are not the cell's own.
func Helpers(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir) // a folder that is not there has none
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".go" && entry.Name() != cells.MainFile {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}
