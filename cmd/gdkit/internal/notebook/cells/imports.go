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

// MainFile is the name of a program's file. Other Go files beside it, its helpers, are part of the
// program too.
const MainFile = "main.go"

// LikelyImports are added to every program before goimports drops those that are unused. Then it
// need not search the disk, which takes it a second for each cell.
var LikelyImports = []string{
	"errors", "flag", "fmt", "math", "os", "slices", "sort", "strconv", "strings", "time",
	"gonum.org/v1/gonum/floats", "gonum.org/v1/gonum/mat", "gonum.org/v1/gonum/stat",
	source.Module + "/datasets",
	source.Module + "/exercise",
	source.Module + "/widgets",
	source.Module + "/gdkit",
	source.Module + "/gdkit/objective",
	source.Module + "/gdkit/show",
	source.Module + "/gdkit/theory",
}

// An Importer does the work of goimports: it returns those of a file's imports that are used, and
// those that it lacks. A name that is taken stands for something that the program or a helper
// declares or imports.
type Importer func(code string, taken map[string]bool) ([]*ast.ImportSpec, error)

// File returns the program's file, given the code of its helpers.
func (p *Program) File(helpers []string, importer Importer) (File, error) {
	written := p.written[token.IMPORT]
	declarations := slices.Concat(slices.Collect(maps.Values(p.written))...)
	taken := namesInScope(declarations, helpers)
	candidates := slices.Clone(written)
	for _, likely := range likelyImportsExcept(taken) {
		candidates = append(candidates, &declaration{code: linesAt(Place{}, strconv.Quote(likely))})
	}
	draft := p.file(candidates)
	specs, err := importer(draft.String(), taken)
	if err != nil {
		return File{}, err
	}
	var needed []*declaration
	for _, spec := range specs {
		needed = append(needed, p.locateImport(spec, draft))
	}
	return p.file(needed), nil
}

// locateImport gives an import a place, for errors about it. That is the line where it was
// written, or else the first line that uses it, or else the start of main.
func (p *Program) locateImport(spec *ast.ImportSpec, draft File) *declaration {
	d := newImport(spec, p.main[0].Place)
	for _, written := range p.written[token.IMPORT] {
		if written.code[0].text == d.code[0].text {
			return written
		}
	}
	for _, l := range draft.code {
		if l.Cell != 0 && strings.Contains(l.text, d.importName+".") {
			return newImport(spec, l.Place)
		}
	}
	return d
}

// LikelyImportsFor returns the likely imports whose names are free in a Go file, given the code of
// its helpers.
func LikelyImportsFor(code string, helpers []string) []string {
	declarations, _ := parse(Split(0, code).code) // the compiler will report a file that is wrong
	return likelyImportsExcept(namesInScope(declarations, helpers))
}

func likelyImportsExcept(taken map[string]bool) []string {
	isTaken := func(likely string) bool { return taken[path.Base(likely)] }
	return slices.DeleteFunc(slices.Clone(LikelyImports), isTaken)
}

// An Import is the path of a package, and the place that asks for it.
type Import struct {
	Path string
	Place
}

func importsOf(declarations []*declaration) (all []Import) {
	for _, d := range declarations {
		all = append(all, Import{d.importPath, d.code[0].Place})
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

func newImport(spec *ast.ImportSpec, place Place) *declaration {
	path, _ := strconv.Unquote(spec.Path.Value)
	key := lastWord.FindString(path)
	name := PackageName(path)
	text := strconv.Quote(path)
	if spec.Name != nil {
		name = spec.Name.Name
		key = name
		text = name + " " + text
	}
	if key == "." {
		key += "~" + path
	}
	return &declaration{
		kind:       token.IMPORT,
		keys:       []string{key},
		code:       linesAt(place, text),
		importName: name,
		importPath: path,
	}
}

// namesInScope returns what a program imports or declares, and what its helpers declare.
func namesInScope(all []*declaration, helpers []string) map[string]bool {
	for _, helper := range helpers {
		// The compiler will report a file that does not parse.
		declarations, _ := parse(Split(0, helper).code)
		for _, d := range declarations {
			if d.kind != token.IMPORT {
				all = append(all, d)
			}
		}
	}
	names := map[string]bool{}
	for _, d := range all {
		if d.kind == token.IMPORT {
			names[d.importName] = true
			continue
		}
		for _, key := range d.keys {
			names[key] = true
		}
	}
	return names
}
