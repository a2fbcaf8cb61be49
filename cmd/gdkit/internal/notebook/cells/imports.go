package cells

import (
	"go/ast"
	"go/token"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
)

// MainFile is the name of a program's file. Other Go files beside it, its helpers, are part of the program too.
const MainFile = "main.go"

// LikelyImports are offered to every program. With them goimports need not search the disk, which takes it a second a cell.
var LikelyImports = []string{
	"errors", "flag", "fmt", "math", "os", "slices", "sort", "strconv", "strings", "time",
	"gonum.org/v1/gonum/floats", "gonum.org/v1/gonum/mat", "gonum.org/v1/gonum/stat",
	source.Module + "/datasets", source.Module + "/exercise", source.Module + "/widgets", source.Module + "/gdkit",
	source.Module + "/gdkit/objective", source.Module + "/gdkit/show", source.Module + "/gdkit/theory",
}

// An Importer does the work of goimports: it returns those of a file's imports that are used, and those that it lacks.
// A name that is taken stands for something that the program or a helper declares or imports.
type Importer func(code string, taken map[string]bool) ([]*ast.ImportSpec, error)

// File returns the program's file, given the code of its helpers.
func (p *Program) File(helpers []string, importer Importer) (File, error) {
	written, taken := p.written[token.IMPORT], namesInScope(slices.Concat(slices.Collect(maps.Values(p.written))...), helpers)
	offered := slices.Clone(written)
	for _, likely := range likelyBesides(taken) {
		offered = append(offered, &declaration{code: at(Place{}, strconv.Quote(likely))})
	}
	draft := p.file(offered)
	specs, err := importer(draft.String(), taken)
	if err != nil {
		return File{}, err
	}
	var needed []*declaration
	for _, spec := range specs {
		d := importing(spec, p.main[0].Place)
		if i := slices.IndexFunc(written, func(w *declaration) bool { return w.code[0].text == d.code[0].text }); i >= 0 {
			d = written[i]
		} else if i := slices.IndexFunc(draft.code, func(l line) bool { return l.Cell != 0 && strings.Contains(l.text, d.space+".") }); i >= 0 {
			d = importing(spec, draft.code[i].Place)
		}
		needed = append(needed, d)
	}
	return p.file(needed), nil
}

// Offer returns the likely imports whose names are free in a Go file, given the code of its helpers.
func Offer(code string, helpers []string) []string {
	declarations, _ := parse(Split(0, code).code) // the compiler will report a file that is wrong
	return likelyBesides(namesInScope(declarations, helpers))
}

func likelyBesides(taken map[string]bool) []string {
	return slices.DeleteFunc(slices.Clone(LikelyImports), func(likely string) bool { return taken[path.Base(likely)] })
}

// An Import is the path of a package, and the place that asks for it.
type Import struct {
	Path string
	Place
}

func importsOf(declarations []*declaration) (all []Import) {
	for _, d := range declarations {
		all = append(all, Import{d.path, d.code[0].Place})
	}
	return all
}

// Imports returns those that the cells have written so far, whether or not the program uses them.
func (p *Program) Imports() []Import { return importsOf(p.written[token.IMPORT]) }

// Imports returns those that the file has.
func (f File) Imports() []Import { return importsOf(f.imports) }

var (
	lastWord     = regexp.MustCompile(`\w*$`)
	majorVersion = regexp.MustCompile(`[/.]v\d+$`)
)

// PackageName guesses the name of a package from its path.
func PackageName(path string) string {
	return lastWord.FindString(majorVersion.ReplaceAllString(path, ""))
}

func importing(spec *ast.ImportSpec, place Place) *declaration {
	path, _ := strconv.Unquote(spec.Path.Value)
	key, space, text := lastWord.FindString(path), PackageName(path), strconv.Quote(path)
	if spec.Name != nil {
		key, space, text = spec.Name.Name, spec.Name.Name, spec.Name.Name+" "+text
	}
	if key == "." {
		key += "~" + path
	}
	return &declaration{token.IMPORT, []string{key}, at(place, text), space, path}
}

// namesInScope returns what a program imports or declares, and what its helpers declare.
func namesInScope(all []*declaration, helpers []string) map[string]bool {
	for _, helper := range helpers {
		declarations, _ := parse(Split(0, helper).code) // the compiler will report a file that is wrong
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
