package cells

import "go/token"

// A Program is all that is declared when a cell runs, with the cell's main.
type Program struct {
	Args    []string
	written map[token.Token][]*declaration
	main    snippet
}

// A File is a program's main.go. It says nothing of the cells' numbers, so it
// stays the same when a cell is only moved.
type File struct {
	code    snippet
	imports []*declaration
}

func (f File) String() string { return f.code.String() }

// place returns where a line of the file was written. It reports false for one that no cell has.
func (f File) place(line int) (Place, bool) {
	if line < 1 || line > len(f.code) {
		return Place{}, false
	}
	return f.code[line-1].Place, f.code[line-1].Cell != 0
}

// file lays the program out line for line as GoNB does, since a program can print its line numbers.
func (p *Program) file(imports []*declaration) File {
	code := linesAt(Place{}, "package main", "")
	paragraph := func(lines snippet) {
		if len(lines) > 0 {
			code = append(code, lines...)
			code = append(code, line{})
		}
	}
	block := func(keyword string, declarations []*declaration) {
		var lines snippet
		for _, d := range declarations {
			lines = append(lines, d.code.withPrefix("\t")...)
		}
		if lines != nil {
			paragraph(enclosed(keyword, lines))
		}
	}
	block("import", imports)
	var types snippet
	for _, d := range p.written[token.TYPE] {
		types = append(types, d.code.withPrefix("type ")...)
	}
	paragraph(types)
	for _, d := range p.written[token.CONST] {
		paragraph(d.code)
	}
	block("var", p.written[token.VAR])
	for _, d := range p.written[token.FUNC] {
		paragraph(d.code)
	}
	code = append(code, line{})
	code = append(code, p.main...)
	return File{code, imports}
}
