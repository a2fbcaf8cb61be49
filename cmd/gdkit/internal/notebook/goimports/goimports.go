// Package goimports fixes the imports of a cell's program with the tool of that name, which needs
// the go command.
package goimports

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"

	"golang.org/x/tools/imports"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

// File returns the program's file for the folder dir.
func File(p *cells.Program, dir string) (cells.File, error) {
	fixImports := func(code string, _ map[string]bool) ([]*ast.ImportSpec, error) {
		fixed, err := imports.Process(filepath.Join(dir, cells.MainFile), []byte(code), nil)
		if err != nil {
			return nil, err
		}
		// Only its imports are kept, since goimports also moves the lines of the code.
		file, err := parser.ParseFile(token.NewFileSet(), "", fixed, parser.ImportsOnly)
		return file.Imports, err
	}
	return p.File(cells.ReadHelpers(dir), fixImports)
}
