package cells

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
)

// Memory is the declarations that persist from cell to cell. Its zero value is empty.
type Memory struct {
	imports map[string]declaration // by the name that they bring into scope
	others  []declaration
}

type declaration struct {
	kind       token.Token
	text       string
	names      []name
	cell, line int
}

// A name that a declaration makes, and where it stands in the text.
type name struct {
	key    string // a method's has its type in front
	offset int
}

const header = "package main;"

// Add takes in a cell's declarations, and returns the program that the cell runs.
func (m *Memory) Add(cell Cell) (Program, error) {
	r := reader{files: token.NewFileSet(), code: header + cell.code, cell: cell.Number}
	file, err := parser.ParseFile(r.files, "", r.code, parser.SkipObjectResolution)
	if list := (scanner.ErrorList{}); errors.As(err, &list) {
		problem := list[0].Msg
		if strings.HasPrefix(problem, "expected declaration") {
			problem += "; statements go beneath a line that says %%"
		}
		return Program{}, &Error{list[0].Pos.Line, problem}
	}
	if m.imports == nil {
		m.imports = map[string]declaration{}
	}
	for _, spec := range file.Imports {
		m.imports[importKey(spec)] = r.declaration(token.IMPORT, "import ", spec)
	}
	main := declaration{text: "func main() { flag.Parse() }", cell: cell.Number, line: 1}
	for _, d := range r.declarations(file) {
		if d.kind == token.FUNC && d.names[0].key == "main" {
			main = d
			continue
		}
		for _, n := range d.names {
			m.forget(d.kind, n.key)
		}
		m.others = append(m.others, d)
	}
	return m.program(main), nil
}

// Forget drops whatever has this name, as %rm does, and reports whether anything had.
func (m *Memory) Forget(key string) bool {
	_, found := m.imports[key]
	delete(m.imports, key)
	for _, kind := range []token.Token{token.FUNC, token.VAR, token.CONST, token.TYPE} {
		found = m.forget(kind, key) || found
	}
	return found
}

// forget blanks the name in a declaration of several, and drops one that has no name left.
func (m *Memory) forget(kind token.Token, key string) (found bool) {
	for i, d := range m.others {
		at := slices.IndexFunc(d.names, func(n name) bool { return n.key == key })
		if d.kind != kind || at < 0 || key == "_" {
			continue
		}
		if len(d.names) == 1 {
			m.others = slices.Delete(m.others, i, i+1)
			return true
		}
		offset := d.names[at].offset
		m.others[i].text = d.text[:offset] + "_" + strings.Repeat(" ", len(key)-1) + d.text[offset+len(key):]
		m.others[i].names = slices.Delete(slices.Clone(d.names), at, at+1)
		return true
	}
	return false
}

func (m *Memory) program(main declaration) Program {
	// GoNB writes declarations in the order of their names, which decides the order of initialisation.
	body := slices.SortedStableFunc(slices.Values(m.others), func(a, b declaration) int { return strings.Compare(a.names[0].key, b.names[0].key) })
	return Program{imports: maps.Clone(m.imports), body: append(body, main)}
}

func importKey(spec *ast.ImportSpec) string {
	importPath, _ := strconv.Unquote(spec.Path.Value)
	switch {
	case spec.Name != nil && (spec.Name.Name == "_" || spec.Name.Name == "."):
		return spec.Name.Name + importPath
	case spec.Name != nil:
		return spec.Name.Name
	}
	if version, ok := strings.CutPrefix(path.Base(importPath), "v"); ok && strings.Trim(version, "0123456789") == "" {
		return path.Base(path.Dir(importPath))
	}
	return path.Base(importPath)
}

type reader struct {
	files *token.FileSet
	code  string
	cell  int
}

func (r reader) declaration(kind token.Token, keyword string, node ast.Node, names ...*ast.Ident) declaration {
	start := r.files.PositionFor(node.Pos(), false)
	d := declaration{kind: kind, text: keyword + r.code[start.Offset:][:node.End()-node.Pos()], cell: r.cell, line: start.Line}
	for _, ident := range names {
		d.names = append(d.names, name{ident.Name, len(keyword) + int(ident.Pos()-node.Pos())})
	}
	return d
}

func (r reader) declarations(file *ast.File) (all []declaration) {
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			all = append(all, r.function(decl))
		case *ast.GenDecl:
			var constants []*ast.Ident
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					all = append(all, r.declaration(token.TYPE, "type ", spec, spec.Name))
				case *ast.ValueSpec:
					if decl.Tok == token.CONST {
						constants = append(constants, spec.Names...) // iota needs the block whole
					} else {
						all = append(all, r.declaration(token.VAR, "var ", spec, spec.Names...))
					}
				}
			}
			if constants != nil {
				all = append(all, r.declaration(token.CONST, "", decl, constants...))
			}
		}
	}
	return all
}

func (r reader) function(decl *ast.FuncDecl) declaration {
	d := r.declaration(token.FUNC, "", decl, decl.Name)
	n := &d.names[0]
	if decl.Recv != nil && len(decl.Recv.List) > 0 {
		receiver, _, _ := strings.Cut(strings.TrimPrefix(types.ExprString(decl.Recv.List[0].Type), "*"), "[")
		n.key = fmt.Sprintf("%s~%s", receiver, n.key)
	} else if strings.HasPrefix(n.key, "init_") {
		d.text = d.text[:n.offset] + "init" + d.text[n.offset+len(n.key):]
	}
	return d
}
