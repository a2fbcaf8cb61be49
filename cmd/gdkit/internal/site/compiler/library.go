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

// Every page gets these packages, as well as the likely imports, its notebook's own imports, and
// all their dependencies.
var usualImports = []string{
	"bufio", "bytes", "cmp", "container/heap", "container/list", "context", "encoding/csv",
	"encoding/json", "io", "iter", "log", "maps", "math/big", "math/bits", "math/cmplx",
	"math/rand", "math/rand/v2", "path/filepath", "reflect", "regexp", "sync", "sync/atomic",
	"text/tabwriter", "unicode", "unicode/utf8",
	"gonum.org/v1/gonum/optimize", "gonum.org/v1/gonum/stat/distuv",
}

// packages compiles for the browser all that the module's pages may import.
func (m *module) packages(ctx context.Context) (map[string]listedPackage, error) {
	roots := slices.Concat(cells.LikelyImports, usualImports, m.Imports)
	roots = slices.DeleteFunc(roots, func(path string) bool {
		return strings.HasPrefix(path, inpage.GoNB+"/")
	})
	slices.Sort(roots)
	roots = slices.Compact(roots)
	if cells.Helpers(m.Dir) != nil {
		roots = append(roots, ".")
	}
	tags := slices.DeleteFunc(slices.Clone(m.Flags), func(flag string) bool {
		return !strings.HasPrefix(flag, "-tags=")
	})
	args := slices.Concat(tags, []string{"-e", "--"}, roots)
	return list(ctx, m.Dir, m.Env, args...)
}

// addLibrary adds a module's packages to the folder, and returns the part that lists them.
// There is a warning for each package that does not compile.
func (f *folder) addLibrary(
	ctx context.Context, m *module, t tools,
) (name string, warnings []error, err error) {
	packages, err := m.packages(ctx)
	if err != nil {
		return "", nil, err
	}
	library := newLibrary(t)
	timesNamed := map[string]int{}
	var helperImports []string
	for path, p := range packages {
		if inpage.Public(path) {
			timesNamed[p.Name]++
		}
		if p.Name == "main" {
			helperImports = append(helperImports, p.Imports...)
		}
	}
	for _, path := range slices.Sorted(maps.Keys(packages)) {
		switch p := packages[path]; {
		case p.Name == "main":
			if err := addHelpers(&library, p); err != nil {
				return "", nil, err
			}
		case p.Export != "":
			importable := inpage.Public(path) || slices.Contains(helperImports, path)
			shipped := f.addPackage(p, importable)
			if timesNamed[p.Name] > 1 && inpage.Public(path) {
				shipped.Exports = exports(p)
			}
			library.Packages[path] = shipped
		case p.Error != nil:
			warning := fmt.Errorf("%s does not build for a browser, so the cells that need it "+
				"will not run in the page: %s", path, cells.Excerpt(p.Error.Err))
			warnings = append(warnings, warning)
		}
	}
	encoded, err := json.Marshal(library)
	return f.addBytes(encoded), warnings, err
}

// newLibrary returns a library that names the standard packages and gonbui, without their
// archives. With the names, a page can tell the reader which package it lacks.
func newLibrary(t tools) inpage.Library {
	library := inpage.Library{
		Compiler: t.compiler,
		Linker:   t.linker,
		Packages: map[string]inpage.Package{},
		Helpers:  map[string]string{},
	}
	for _, path := range append(slices.Clip(t.standard), inpage.GoNB+"/gonbui") {
		if inpage.Public(path) {
			library.Packages[path] = inpage.Package{Name: cells.PackageName(path)}
		}
	}
	return library
}

// addHelpers adds the Go files that a notebook put beside its cells, which make up package p.
func addHelpers(library *inpage.Library, p listedPackage) error {
	library.HelperImports = p.Imports
	for _, name := range p.GoFiles {
		code, err := os.ReadFile(filepath.Join(p.Dir, name))
		if err != nil {
			return err
		}
		library.Helpers[name] = string(code)
	}
	return nil
}

// addPackage adds the archive and the licences of a compiled package. One that a page cannot import
// is only linked, so it goes without its export data.
func (f *folder) addPackage(p listedPackage, importable bool) inpage.Package {
	archive := f.add(fmt.Sprint(p.BuildID, importable), func() ([]byte, error) {
		whole, err := os.ReadFile(p.Export)
		if err != nil || importable {
			return whole, err
		}
		return withoutExportData(whole)
	})
	f.addLicenceDirs(p)
	return inpage.Package{Name: p.Name, Imports: p.Imports, Part: archive}
}

// exports returns the names that a package exports. It has been compiled, so it parses.
func exports(p listedPackage) (names []string) {
	for _, name := range p.GoFiles {
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(p.Dir, name), nil, 0)
		if err == nil {
			names = slices.AppendSeq(names, maps.Keys(file.Scope.Objects))
		}
	}
	slices.Sort(names)
	return slices.DeleteFunc(names, func(name string) bool { return !ast.IsExported(name) })
}
