package inpage

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

// GoNB is the module of gonbui, which talks to a kernel that a page does not have.
const GoNB = "github.com/janpfeifer/gonb"

// A Library is what a page can build with. A part is the name of a file in the compiler's folder.
type Library struct {
	Compiler, Linker string // parts
	Packages         map[string]Package
	Helpers          map[string]string // the code of the Go files that the notebook put beside its cells, by name
	HelperImports    []string
}

// A Package is one that a cell may name.
type Package struct {
	Name    string
	Part    string   `json:",omitempty"` // its archive, unless it is not shipped
	Imports []string `json:",omitempty"`
	Exports []string `json:",omitempty"` // given only if another package has the same name
}

// Public reports whether the go command would let a cell import a package.
func Public(path string) bool {
	return !strings.Contains("/"+path+"/", "/internal/") && !strings.HasPrefix(path, "vendor/")
}

// archives adds the parts of the packages to found, and if deep those of all that they import.
func (l Library) archives(found map[string]string, deep bool, paths ...string) map[string]string {
	for _, path := range paths {
		if p := l.Packages[path]; p.Part != "" && found[path] == "" {
			if found[path] = p.Part; deep {
				l.archives(found, deep, p.Imports...)
			}
		}
	}
	return found
}

// imports is a [cells.Importer]. It stands in for goimports, which needs the go command.
func (l Library) imports(code string, taken map[string]bool) (needed []*ast.ImportSpec, err error) {
	file, err := parser.ParseFile(token.NewFileSet(), "", code, 0)
	if err != nil {
		return nil, err
	}
	wanted := map[string][]string{} // for each x that the file does not declare, the y of every x.y
	for node := range ast.Preorder(file) {
		if s, ok := node.(*ast.SelectorExpr); ok {
			if x, ok := s.X.(*ast.Ident); ok && x.Obj == nil {
				wanted[x.Name] = append(wanted[x.Name], s.Sel.Name)
			}
		}
	}
	lacking := maps.Clone(wanted)
	for _, spec := range file.Imports {
		path, _ := strconv.Unquote(spec.Path.Value)
		name := cmp.Or(l.Packages[path].Name, cells.PackageName(path))
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if delete(lacking, name); wanted[name] != nil || name == "_" || name == "." {
			needed = append(needed, spec)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(lacking)) {
		if path := l.find(name, lacking[name]); path != "" && !taken[name] {
			needed = append(needed, &ast.ImportSpec{Path: &ast.BasicLit{Value: strconv.Quote(path)}})
		}
	}
	return needed, nil
}

// find returns a package that has the name and the symbols, or nothing. As goimports does, it prefers the
// standard library, then the earlier path, then the later version.
func (l Library) find(name string, symbols []string) string {
	var candidates, standard, others, unshipped []string
	for path, p := range l.Packages {
		lacks := func(symbol string) bool { return p.Exports != nil && !slices.Contains(p.Exports, symbol) }
		if p.Name == name && Public(path) && !slices.ContainsFunc(symbols, lacks) {
			candidates = append(candidates, path)
		}
	}
	// With the tilde, math/rand/v2 comes before math/rand.
	slices.SortFunc(candidates, func(a, b string) int { return cmp.Compare(a+"~", b+"~") })
	for _, path := range candidates {
		switch domain, _, _ := strings.Cut(path, "/"); {
		case l.Packages[path].Part == "":
			unshipped = append(unshipped, path)
		case strings.Contains(domain, "."):
			others = append(others, path)
		default:
			standard = append(standard, path)
		}
	}
	return cmp.Or(slices.Concat(standard, others, unshipped)...)
}
