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

// imports is a [cells.Importer]. It stands in for goimports, which needs the go command.
func (l Library) imports(code string, taken map[string]bool) (needed []*ast.ImportSpec, err error) {
	file, err := parser.ParseFile(token.NewFileSet(), "", code, 0)
	if err != nil {
		return nil, err
	}
	used := unresolvedSelectors(file)
	missing := maps.Clone(used)
	for _, spec := range file.Imports {
		name := l.importedName(spec)
		delete(missing, name)
		if used[name] != nil || name == "_" || name == "." {
			needed = append(needed, spec)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(missing)) {
		if path := l.find(name, missing[name]); path != "" && !taken[name] {
			literal := &ast.BasicLit{Value: strconv.Quote(path)}
			needed = append(needed, &ast.ImportSpec{Path: literal})
		}
	}
	return needed, nil
}

// unresolvedSelectors returns, for each x that the file does not declare, the y of every x.y.
func unresolvedSelectors(file *ast.File) map[string][]string {
	symbols := map[string][]string{}
	for node := range ast.Preorder(file) {
		selector, ok := node.(*ast.SelectorExpr)
		if !ok {
			continue
		}
		if x, ok := selector.X.(*ast.Ident); ok && x.Obj == nil {
			symbols[x.Name] = append(symbols[x.Name], selector.Sel.Name)
		}
	}
	return symbols
}

// importedName returns the name by which a file refers to a package that it imports.
func (l Library) importedName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	path, _ := strconv.Unquote(spec.Path.Value)
	return cmp.Or(l.Packages[path].Name, cells.PackageName(path))
}

// find returns the path of a package that has the name and the symbols, or "". As goimports does,
// it prefers the standard library, then the earlier path, then the later version.
func (l Library) find(name string, symbols []string) string {
	var candidates []string
	for path, p := range l.Packages {
		if p.Name == name && Public(path) && p.mayExport(symbols) {
			candidates = append(candidates, path)
		}
	}
	// With the tilde, math/rand/v2 comes before math/rand.
	slices.SortFunc(candidates, func(a, b string) int { return cmp.Compare(a+"~", b+"~") })

	var standard, others, unshipped []string
	for _, path := range candidates {
		domain, _, _ := strings.Cut(path, "/")
		switch {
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

// mayExport reports whether the package exports all the symbols, or does not list its exports.
func (p Package) mayExport(symbols []string) bool {
	isMissing := func(symbol string) bool { return !slices.Contains(p.Exports, symbol) }
	return p.Exports == nil || !slices.ContainsFunc(symbols, isMissing)
}
