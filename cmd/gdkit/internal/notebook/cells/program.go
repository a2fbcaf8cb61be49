package cells

import "go/token"

// A Program is all that is declared when a cell runs, with the cell's main.
type Program struct {
	Args    []string
	written map[token.Token][]*declaration
	main    passage
}

// A File is a program's main.go. It says nothing of the cells' numbers, so it
// stays the same when a cell is only moved.
type File struct {
	code    passage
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
	code := at(Place{}, "package main", "")
	paragraph := func(lines passage) {
		if len(lines) > 0 {
			code = append(append(code, lines...), line{})
		}
	}
	block := func(keyword string, declarations []*declaration) {
		var lines passage
		for _, d := range declarations {
			lines = append(lines, d.code.after("\t")...)
		}
		if lines != nil {
			paragraph(enclosed(keyword, lines))
		}
	}
	block("import", imports)
	var types passage
	for _, d := range p.written[token.TYPE] {
		types = append(types, d.code.after("type ")...)
	}
	paragraph(types)
	for _, d := range p.written[token.CONST] {
		paragraph(d.code)
	}
	block("var", p.written[token.VAR])
	for _, d := range p.written[token.FUNC] {
		paragraph(d.code)
	}
	return File{append(append(code, line{}), p.main...), imports}
}
