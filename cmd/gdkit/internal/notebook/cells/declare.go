package cells

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A declaration is what GoNB remembers as one piece: an import, a type, a
// function, a block of constants, or the variables that one value initialises.
type declaration struct {
	kind token.Token
	keys []string // its names; a method's has its type in front
	code snippet  // without the keyword, unless it is a function or constants

	importName string // for an import, the name that it brings into scope
	importPath string // for an import, the package
}

// parse returns the declarations in a cell's code.
func parse(code snippet) ([]*declaration, error) {
	r := reader{
		files: token.NewFileSet(),
		code:  append(linesAt(Place{Line: 1}, "package main"), code...),
	}
	const mode = parser.SkipObjectResolution | parser.ParseComments
	file, err := parser.ParseFile(r.files, "", r.code.String(), mode)
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		problem := list[0].Msg
		if strings.HasPrefix(problem, "expected declaration") {
			problem += "; statements go beneath a line that says %%"
		}
		lineNumber := min(max(list[0].Pos.Line, 1), len(r.code))
		return nil, &Error{r.code[lineNumber-1].Place, problem}
	}
	var all []*declaration
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			all = append(all, r.function(decl))
		case *ast.GenDecl:
			all = append(all, r.group(decl)...)
		}
	}
	return all, nil
}

// A reader turns the nodes of a syntax tree into declarations that keep their source text.
type reader struct {
	files *token.FileSet
	code  snippet
}

// text returns the code of a node, or nothing for nil.
func (r reader) text(node ast.Node) snippet {
	if node == nil {
		return nil
	}
	from := r.files.PositionFor(node.Pos(), false)
	to := r.files.PositionFor(node.End(), false)
	p := append(snippet{}, r.code[from.Line-1:to.Line]...)
	p[len(p)-1].text = p[len(p)-1].text[:to.Column-1]
	p[0].text = p[0].text[from.Column-1:]
	return p
}

func (r reader) function(decl *ast.FuncDecl) *declaration {
	key := decl.Name.Name
	code := r.text(decl)
	if decl.Recv != nil && len(decl.Recv.List) > 0 {
		receiver := types.ExprString(decl.Recv.List[0].Type)
		receiver = strings.TrimPrefix(receiver, "*")
		receiver, _, _ = strings.Cut(receiver, "[") // drop the type parameters
		key = receiver + "~" + key
	} else if strings.HasPrefix(key, "init_") {
		code[0].text = strings.Replace(code[0].text, key, "init", 1)
	}
	if decl.Doc != nil && key != "main" { // it may hold directives such as //go:noinline
		code = append(r.text(decl.Doc), code...)
	}
	return &declaration{kind: token.FUNC, keys: []string{key}, code: code}
}

func (r reader) group(decl *ast.GenDecl) (all []*declaration) {
	if decl.Tok == token.CONST {
		return r.constants(decl)
	}
	for _, spec := range decl.Specs {
		switch spec := spec.(type) {
		case *ast.ImportSpec:
			all = append(all, newImport(spec, r.text(spec)[0].Place))
		case *ast.TypeSpec:
			keys := []string{spec.Name.Name}
			all = append(all, &declaration{kind: token.TYPE, keys: keys, code: r.text(spec)})
		case *ast.ValueSpec:
			all = append(all, r.variables(spec)...)
		}
	}
	return all
}

// single returns the i-th name of a spec with its own type and value, as GoNB takes "a, b = 1, 2"
// apart.
func (r reader) single(spec *ast.ValueSpec, i int) snippet {
	code := r.text(spec.Names[i]).join(" ", r.text(spec.Type))
	if i < len(spec.Values) {
		return code.join(" = ", r.text(spec.Values[i]))
	}
	return code
}

func (r reader) variables(spec *ast.ValueSpec) (all []*declaration) {
	for i, name := range spec.Names {
		d := &declaration{kind: token.VAR, keys: []string{name.Name}, code: r.single(spec, i)}
		if name.Name == "_" { // one blank does not replace another
			d.keys[0] = fmt.Sprintf("_~%06d~%06d", d.code[0].Cell, name.Pos())
		}
		all = append(all, d)
	}
	if len(spec.Values) == 0 || len(spec.Values) == len(spec.Names) {
		return all
	}
	// One call initialises them all. If the counts differ by mistake, the compiler will say so.
	together := &declaration{kind: token.VAR, code: r.text(spec)}
	for _, d := range all {
		together.keys = append(together.keys, d.keys[0])
	}
	return []*declaration{together}
}

func (r reader) constants(decl *ast.GenDecl) []*declaration {
	d := &declaration{kind: token.CONST}
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		for i, name := range spec.Names {
			d.keys = append(d.keys, name.Name)
			d.code = append(d.code, r.single(spec, i)...)
		}
	}
	switch len(d.keys) {
	case 0:
		return nil
	case 1:
		d.code = d.code.withPrefix("const ")
	default:
		d.code = enclosed("const", d.code)
	}
	return []*declaration{d}
}

// enclosed puts code in a block, such as "const ( ... )".
func enclosed(keyword string, code snippet) snippet {
	place := code[0].Place
	return slices.Concat(linesAt(place, keyword+" ("), code, linesAt(place, ")"))
}
