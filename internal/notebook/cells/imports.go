package cells

import (
	"go/parser"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"

	"golang.org/x/tools/imports"

	"github.com/gdkit-go/gdkit/internal/host/source"
)

// MainFile is the name of a program's file. Other Go files beside it are part of the program too.
const MainFile = "main.go"

// Offered these, goimports need not search the disk, which takes it a second a cell.
var likelyImports = []string{
	"errors", "flag", "fmt", "math", "os", "slices", "sort", "strconv", "strings", "time",
	"gonum.org/v1/gonum/floats", "gonum.org/v1/gonum/mat", "gonum.org/v1/gonum/stat",
	source.Module + "/datasets", source.Module + "/widgets", source.Module + "/gdkit",
	source.Module + "/gdkit/objective", source.Module + "/gdkit/show", source.Module + "/gdkit/theory",
}

// File returns the program's file for the folder dir. Imports are added and dropped as goimports does it.
func (p Program) File(dir string) (File, error) {
	written, taken := p.written[token.IMPORT], p.namesInScope(dir)
	offered := slices.Clone(written)
	for _, likely := range likelyImports {
		if !taken[path.Base(likely)] {
			offered = append(offered, &declaration{code: at(Place{}, strconv.Quote(likely))})
		}
	}
	fixed, err := imports.Process(filepath.Join(dir, MainFile), []byte(p.file(offered).String()), nil)
	if err != nil {
		return File{}, err
	}
	// Only its imports are kept, since goimports also moves the lines of the code.
	file, err := parser.ParseFile(token.NewFileSet(), "", fixed, parser.ImportsOnly)
	if err != nil {
		return File{}, err
	}
	var needed []*declaration
	for _, spec := range file.Imports {
		d := importing(spec, p.main[0].Place)
		if i := slices.IndexFunc(written, func(w *declaration) bool { return w.code[0].text == d.code[0].text }); i >= 0 {
			d = written[i]
		}
		needed = append(needed, d)
	}
	return p.file(needed), nil
}

// namesInScope returns what the program imports or declares, and what the other files in dir declare.
func (p Program) namesInScope(dir string) map[string]bool {
	var all []*declaration
	for _, declarations := range p.written {
		all = append(all, declarations...)
	}
	for _, helper := range Helpers(dir) {
		text, _ := os.ReadFile(helper)
		declarations, _ := parse(Split(0, string(text)).code) // the compiler will report a file that is wrong
		all = append(all, slices.DeleteFunc(declarations, func(d *declaration) bool { return d.kind == token.IMPORT })...)
	}
	names := map[string]bool{}
	for _, d := range all {
		if d.kind == token.IMPORT {
			names[d.space] = true
			continue
		}
		for _, key := range d.keys {
			names[key] = true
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
