package compiler

import (
	"context"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/compiler/inpage"
)

// Every page gets these, beside the likely imports, its notebook's own, and all that any of them imports.
var usualImports = []string{
	"bufio", "bytes", "cmp", "container/heap", "container/list", "context", "encoding/csv", "encoding/json", "io", "iter", "log", "maps",
	"math/big", "math/bits", "math/cmplx", "math/rand", "math/rand/v2", "path/filepath", "reflect", "regexp", "sync", "sync/atomic",
	"text/tabwriter", "unicode", "unicode/utf8", "gonum.org/v1/gonum/optimize", "gonum.org/v1/gonum/stat/distuv",
}

// library adds the module's packages to the folder, and returns the part that lists them.
func (m *module) library(ctx context.Context, t tools, f *folder) (name string, lacking []error, err error) {
	roots := slices.DeleteFunc(slices.Concat(cells.LikelyImports, usualImports, m.Imports), func(path string) bool { return strings.HasPrefix(path, inpage.GoNB+"/") })
	slices.Sort(roots)
	roots = slices.Compact(roots)
	if cells.Helpers(m.Dir) != nil {
		roots = append(roots, ".")
	}
	tags := slices.DeleteFunc(slices.Clone(m.Flags), func(flag string) bool { return !strings.HasPrefix(flag, "-tags=") })
	packages, err := list(ctx, m.Dir, m.Env, slices.Concat(tags, []string{"-e", "--"}, roots)...)
	if err != nil {
		return "", nil, err
	}

	l := inpage.Library{Compiler: t.compiler, Linker: t.linker, Packages: map[string]inpage.Package{}, Helpers: map[string]string{}}
	for _, path := range append(slices.Clip(t.standard), inpage.GoNB+"/gonbui") { // so that a page can say what it lacks
		if inpage.Public(path) {
			l.Packages[path] = inpage.Package{Name: cells.PackageName(path)}
		}
	}
	namesakes := map[string]int{}
	for path, p := range packages {
		if inpage.Public(path) {
			namesakes[p.Name]++
		}
	}
	for _, path := range slices.Sorted(maps.Keys(packages)) {
		switch p := packages[path]; {
		case p.Name == "main":
			l.HelperImports = p.Imports
			for _, name := range p.GoFiles {
				code, err := os.ReadFile(filepath.Join(p.Dir, name))
				if l.Helpers[name] = string(code); err != nil {
					return "", nil, err
				}
			}
		case p.Export != "":
			shipped := inpage.Package{Name: p.Name, Imports: p.Imports, Part: f.add(p.BuildID, func() ([]byte, error) { return os.ReadFile(p.Export) })}
			if namesakes[p.Name] > 1 && inpage.Public(path) {
				shipped.Exports = exports(p)
			}
			l.Packages[path] = shipped
			f.credit(p)
		case p.Error != nil:
			lacking = append(lacking, fmt.Errorf("%s does not build for a browser, so the cells that need it will not run in the page: %s", path, cells.Excerpt(p.Error.Err)))
		}
	}
	encoded, err := json.Marshal(l)
	return f.addBytes(encoded), lacking, err
}

// exports returns the names that a package exports. It has been compiled, so it parses.
func exports(p listed) (names []string) {
	for _, name := range p.GoFiles {
		if file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(p.Dir, name), nil, 0); err == nil {
			names = slices.AppendSeq(names, maps.Keys(file.Scope.Objects))
		}
	}
	slices.Sort(names)
	return slices.DeleteFunc(names, func(name string) bool { return !ast.IsExported(name) })
}
