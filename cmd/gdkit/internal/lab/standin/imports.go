package main

import (
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

// earlierCells is the file where GoNB puts what earlier cells declared, while it completes a cell
// that does not parse yet.
const earlierCells = "other.go"

func runGoimports(args []string) error {
	if len(args) == 2 && args[0] == "-w" {
		if _, _, err := source.Find(nil); err != nil {
			return fmt.Errorf(`%w; if it has moved, `+
				`run "gdkit lab --kernel-only" there and restart the kernel`, err)
		}
		if err := addImports(args[1]); err != nil {
			return err
		}
	}
	return execProgram("goimports", args...)
}

// addImports gives a cell's file the imports of earlier cells, and the likely imports.
// They go on the line of the package clause, so that every position in the file stays as GoNB knows
// it.
func addImports(path string) error {
	const clause = "package main"
	code, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	rest, untouched := strings.CutPrefix(string(code), clause+"\n")
	if !untouched {
		return nil
	}
	head := clause
	earlier, err := parser.ParseFile(token.NewFileSet(), earlierCells, nil, parser.ImportsOnly)
	if err == nil {
		for _, spec := range earlier.Imports {
			name := ""
			if spec.Name != nil {
				name = spec.Name.Name
			}
			head += "; import " + name + spec.Path.Value
		}
	}
	for _, likely := range cells.LikelyImportsFor(rest, cells.ReadHelpers(".")) {
		head += fmt.Sprintf("; import %q", likely)
	}
	return os.WriteFile(path, []byte(head+"\n"+rest), 0o644)
}
