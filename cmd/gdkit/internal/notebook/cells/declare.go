package cells

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"strings"
)

// A declaration is what GoNB remembers as one piece: an import, a type, a
// function, a block of constants, or the variables that one value initialises.
type declaration struct {
	kind  token.Token
	keys  []string // its names; a method's has its type in front
	code  passage  // without the keyword, unless it is a function or constants
	space string   // for an import, the name that it brings into scope
	path  string   // and the package
}

// parse returns the declarations in a cell's code.
func parse(code passage) ([]*declaration, error) {
	r := reader{files: token.NewFileSet(), code: append(at(Place{Line: 1}, "package main"), code...)}
	file, err := parser.ParseFile(r.files, "", r.code.String(), parser.SkipObjectResolution|parser.ParseComments)
	if list := (scanner.ErrorList{}); errors.As(err, &list) {
		problem := list[0].Msg
		if strings.HasPrefix(problem, "expected declaration") {
			problem += "; statements go beneath a line that says %%"
		}
		return nil, &Error{r.code[min(max(list[0].Pos.Line, 1), len(r.code))-1].Place, problem}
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

type reader struct {
	files *token.FileSet
	code  passage
}

// text returns the code of a node, or nothing for nil.
func (r reader) text(node ast.Node) passage {
	if node == nil {
		return nil
	}
	from, to := r.files.PositionFor(node.Pos(), false), r.files.PositionFor(node.End(), false)
	p := append(passage{}, r.code[from.Line-1:to.Line]...)
	p[len(p)-1].text = p[len(p)-1].text[:to.Column-1]
	p[0].text = p[0].text[from.Column-1:]
	return p
}

func (r reader) function(decl *ast.FuncDecl) *declaration {
	key, code := decl.Name.Name, r.text(decl)
	if decl.Recv != nil && len(decl.Recv.List) > 0 {
		receiver, _, _ := strings.Cut(strings.TrimPrefix(types.ExprString(decl.Recv.List[0].Type), "*"), "[")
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
			all = append(all, importing(spec, r.text(spec)[0].Place))
		case *ast.TypeSpec:
			all = append(all, &declaration{kind: token.TYPE, keys: []string{spec.Name.Name}, code: r.text(spec)})
		case *ast.ValueSpec:
			all = append(all, r.variables(spec)...)
		}
	}
	return all
}

// single returns the i-th name of a spec with its own type and value, as GoNB takes "a, b = 1, 2" apart.
func (r reader) single(spec *ast.ValueSpec, i int) passage {
	code := r.text(spec.Names[i]).then(" ", r.text(spec.Type))
	if i < len(spec.Values) {
		return code.then(" = ", r.text(spec.Values[i]))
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
	// One call gives them all. If it is rather a mistake, the compiler will say so.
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
			d.keys, d.code = append(d.keys, name.Name), append(d.code, r.single(spec, i)...)
		}
	}
	switch len(d.keys) {
	case 0:
		return nil
	case 1:
		d.code = d.code.after("const ")
	default:
		d.code = enclosed("const", d.code)
	}
	return []*declaration{d}
}

func enclosed(keyword string, code passage) passage {
	return append(append(at(code[0].Place, keyword+" ("), code...), line{")", code[0].Place})
}
