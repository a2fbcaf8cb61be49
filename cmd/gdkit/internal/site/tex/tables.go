package tex

import (
	"cmp"
	"slices"
	"strings"
)

func tableCommands() commandTable {
	return commandTable{
		`\begin`: environment,

		`\matrix \array \pmatrix \cases \eqalign \displaylines`: plainTable,
		`\hline \hdashline \hfill \hfil \hfilll`:                cellEdgeCommand,
	}
}

// cellEdgeCommand returns an atom that its table removes. It is an error if one is left to be set.
func cellEdgeCommand(_ *parser, name token) []atom {
	misplaced := func(style) string {
		fail("%s is not at the edge of a table's cell", name)
		return ""
	}
	return []atom{{class: noClass, tableCommand: name, nucleus: misplaced}}
}

// A table has been parsed. Its method write, in grid.go, lays it out.
type table struct {
	layout
	rows      []tableRow
	lineBelow token // \hline, \hdashline or ""
}

type tableRow struct {
	cells     []cell
	lineAbove token // \hline, \hdashline or ""
	extraGap  float64
	equation  *equation // set if the row can have a tag
}

type cell struct {
	atoms []atom
	align byte // l, c or r, or 0 to follow its column
}

// parseTable parses rows through the wanted closer.
func (p *parser) parseTable(l layout, wanted token) []atom {
	outerScope := p.scope
	outerEquation := p.formula.equation
	defer func() {
		p.scope = outerScope
		p.formula.equation = outerEquation
	}()
	p.font = font{}

	t := table{layout: l}
	for {
		r, closer := p.parseRow(l, len(t.rows) == 0)
		if closer.isLineBreak() || closer == `\cr` {
			r.extraGap = p.rowGapArg(closer)
		} else {
			expectCloser(wanted, closer)
		}
		t.rows = append(t.rows, r)
		if closer == wanted {
			break
		}
	}
	if last := t.rows[len(t.rows)-1]; last.isEmpty() {
		t.rows = t.rows[:len(t.rows)-1]
		t.lineBelow = last.lineAbove
	}
	if l.left != "" {
		return delimited([]delimiter{l.left, l.right}, t.write)
	}
	return ordinaryAtom(t.write)
}

// parseRow also returns the token that ends the row.
func (p *parser) parseRow(l layout, isFirst bool) (tableRow, token) {
	var r tableRow
	switch l.kind {
	case alignedTable:
		p.formula.equation = nil
	case displayTable:
		if isFirst || !l.multline { // all the rows of a multline are one equation
			p.formula.beginEquation()
		}
		r.equation = p.formula.equation
	}
	for {
		if l.textCells && len(r.cells) > 0 {
			p.wrapCellInText()
		}
		atoms, closer := p.parseList(true)
		r.addCell(atoms, l.kind != arrayTable)
		if closer != "&" {
			return r, closer
		}
	}
}

// wrapCellInText makes the rest of the cell the argument of a \text.
func (p *parser) wrapCellInText() {
	var tokens []token
	depth := 0
	for p.peek() != eof && (depth > 0 || !endsCell(p.peek())) {
		t := p.pop()
		depth += t.depthChange()
		tokens = append(tokens, t)
	}
	p.push(slices.Concat(builtIn(`\text`), braced(trimSpaces(tokens)))...)
}

func endsCell(t token) bool { return t.isLineBreak() || t == `\cr` || t == "&" || t == `\end` }

// rowGapArg reads the length that may follow \\, with no space between.
func (p *parser) rowGapArg(lineBreak token) float64 {
	if lineBreak != `\\` {
		return 0
	}
	if p.peek() == "*" {
		p.pop()
	}
	if p.peek() != "[" {
		return 0
	}
	length := cmp.Or(p.optionalStringArg(), "0em")
	return parseLength(length, `\\[…]`)
}

// addCell takes the lines and the fills off the two ends of a cell, and adds it to the row.
func (r *tableRow) addCell(atoms []atom, inEquation bool) {
	var fillsLeft, fillsRight bool
	for len(atoms) > 0 && atoms[0].tableCommand != "" {
		if atoms[0].isFill() {
			fillsLeft = true
		} else {
			r.lineAbove = atoms[0].tableCommand
		}
		atoms = atoms[1:]
	}
	for len(atoms) > 0 && atoms[len(atoms)-1].isFill() {
		fillsRight = true
		atoms = atoms[:len(atoms)-1]
	}
	// The operator's left operand is in the cell before, so it is spaced as if it had one.
	if inEquation && len(r.cells) > 0 && beginsWithOperator(atoms) {
		atoms = append(emptyAtom(ordinary), atoms...)
	}
	c := cell{atoms: atoms}
	switch {
	case fillsLeft && fillsRight:
		c.align = 'c'
	case fillsLeft:
		c.align = 'r'
	case fillsRight:
		c.align = 'l'
	}
	r.cells = append(r.cells, c)
}

func (a atom) isFill() bool { return strings.HasPrefix(string(a.tableCommand), `\hfil`) }

func beginsWithOperator(atoms []atom) bool {
	flat := flatten(atoms)
	if len(flat) == 0 {
		return false
	}
	a := flat[0]
	return a.class == binary || a.class == relation || a.class == operator && a.character != ""
}

func (r tableRow) isEmpty() bool {
	hasTag := r.equation != nil && r.equation.tag != nil
	return len(r.cells) == 1 && len(r.cells[0].atoms) == 0 && !hasTag
}
