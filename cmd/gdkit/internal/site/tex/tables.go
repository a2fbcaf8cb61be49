package tex

import (
	"cmp"
	"regexp"
	"strings"
)

// A layout is what an environment says of its table. Gaps are in ems.
type layout struct {
	columns     string    // l, c or r for each, with | or : for a line; the last holds for any more
	cycles      bool      // whether the columns and gaps start again instead
	gaps        []float64 // between columns
	rowGap      float64
	cells       restyling
	tight       bool // whether a row may be lower than a line of text
	left, right delimiter
	position    string // t or b, to stand on its first or last row
	kind        tableKind
	wordsAfter  bool // whether cells are text after the first
	stepped     bool // whether the first row is set to the left, and the last to the right
}

type tableKind int

const (
	array     tableKind = iota
	alignment           // of equations, within a formula
	display             // of equations that can each have a tag
)

func displayed(s style) style {
	s.display = s.level == 0
	return s
}

var (
	matrixLayout   = layout{columns: "c", gaps: []float64{1}, rowGap: 0.4, cells: style.notDisplayed}
	casesLayout    = layout{columns: "l", gaps: []float64{1}, rowGap: 0.2, cells: style.notDisplayed, left: `\{`, right: none}
	alignedLayout  = layout{columns: "rl", cycles: true, gaps: []float64{0, 2}, rowGap: 0.3, cells: displayed, kind: alignment}
	gatheredLayout = layout{columns: "c", gaps: []float64{1}, rowGap: 0.3, cells: displayed, kind: alignment}

	matrixName = regexp.MustCompile(`^([pbBvV]?)(small)?matrix(\*?)$`)
	casesName  = regexp.MustCompile(`^(d?)(r?)cases(\*?)$`)
	fences     = map[string][2]delimiter{"p": {"(", ")"}, "b": {"[", "]"}, "B": {`\{`, `\}`}, "v": {`\vert`, `\vert`}, "V": {`\Vert`, `\Vert`}}
)

func tables() commands {
	return commands{
		`\begin`: begin,
		`\matrix \array \pmatrix \cases \eqalign \displaylines`: plainTable,
		`\hline \hdashline \hfill \hfil \hfilll`: func(_ *parser, name token) []atom {
			return []atom{{class: blank, direction: name, body: func(style) string {
				fail("%s is not at the edge of a table's cell", name)
				return ""
			}}}
		},
	}
}

func begin(p *parser, by token) []atom {
	name := p.word(by)
	var atoms []atom
	switch name {
	case "CD":
		atoms = p.unchecked(`\begin{CD}`, `\begin{CD}`+written(p.until(`\end`))+`\end{CD}`)
	case "equation", "equation*":
		p.formula.beginDisplay(name)
		atoms = p.through(`\end`)
	default:
		l := p.layoutOf(name)
		if l.kind == display {
			p.formula.beginDisplay(name)
		}
		atoms = p.table(l, `\end`)
	}
	if closed := p.word(`\end`); closed != name {
		fail(`\begin{%s} ends with \end{%s}`, name, closed)
	}
	return atoms
}

func (f *Formula) beginDisplay(name string) {
	if f.hasEnvironment {
		fail("%s makes a whole equation, and is inside or beside another; write aligned or gathered", name)
	}
	f.hasEnvironment = true
}

// layoutOf reads the arguments of an environment.
func (p *parser) layoutOf(name string) (l layout) {
	of := token(`\begin{` + name + "}")
	if parts := matrixName.FindStringSubmatch(name); parts != nil {
		if l = matrixLayout; parts[2] != "" {
			l.gaps, l.rowGap, l.cells, l.tight = []float64{1.0 / 3}, 0.2, atLevel(`\scriptstyle`), true
		}
		if parts[3] != "" {
			l.columns = columnsIn(written(p.option()))
		}
		l.left, l.right = fences[parts[1]][0], fences[parts[1]][1]
		return l
	}
	if parts := casesName.FindStringSubmatch(name); parts != nil {
		if l = casesLayout; parts[1] != "" {
			l.cells = displayed
		}
		if parts[2] != "" {
			l.left, l.right = none, `\}`
		}
		l.wordsAfter = parts[3] != ""
		return l
	}
	switch l = alignedLayout; name {
	case "array":
		l = matrixLayout
		l.position, l.columns = written(p.option()), columnsIn(p.word(of))
	case "subarray":
		l = layout{columns: columnsIn(p.word(of)), gaps: []float64{0}, rowGap: 0.1, cells: atLevel(`\scriptstyle`), tight: true}
	case "aligned":
		l.position = written(p.option())
	case "alignedat":
		l.position, l.gaps = written(p.option()), []float64{0}
		p.argument(of)
	case "split":
		l.gaps = []float64{0}
	case "gathered", "lgathered", "rgathered":
		l = gatheredLayout
		l.position, l.columns = written(p.option()), columnsIn(strings.TrimSuffix(name, "gathered"))
	case "multlined":
		l = gatheredLayout
		l.position, l.stepped = written(p.option()), true
		p.option() // its width
	case "align", "align*", "flalign", "flalign*":
		l.kind = display
	case "alignat", "alignat*":
		l.kind, l.gaps = display, []float64{0}
		p.argument(of)
	case "eqnarray", "eqnarray*":
		l.kind, l.columns, l.gaps = display, "rcl", []float64{0, 5.0 / 18}
	case "gather", "gather*", "multline", "multline*":
		l = gatheredLayout
		l.kind, l.stepped = display, strings.HasPrefix(name, "multline")
	default:
		fail("%s is not an environment that handouts know", name)
	}
	return l
}

var notOfColumns = regexp.MustCompile(`[^lcr|:]`)

// columnsIn drops what MathJax does not read, such as @{}.
func columnsIn(specification string) string {
	columns := notOfColumns.ReplaceAllString(specification, "")
	if !strings.ContainsAny(columns, "lcr") {
		return columns + "c"
	}
	return columns
}

// plainTable reads the tables of plain TeX, which are in braces.
func plainTable(p *parser, name token) []atom {
	l := matrixLayout
	switch name {
	case `\pmatrix`:
		l.left, l.right = "(", ")"
	case `\cases`:
		l = casesLayout
		l.rowGap, l.wordsAfter = 0.1, true
	case `\eqalign`:
		l.columns, l.gaps, l.rowGap, l.cells = "rl", []float64{5.0 / 18}, 0.5, displayed
	case `\displaylines`:
		l.rowGap, l.cells = 0.5, displayed
	}
	return p.nested(p.argument(name)).table(l, end)
}

// table reads rows through the closer.
func (p *parser) table(l layout, wanted token) []atom {
	defer func(outer scope, e *equation) { p.scope, p.formula.equation = outer, e }(p.scope, p.formula.equation)
	p.font = font{}
	g := grid{layout: l}
	for closer := token(`\\`); closer != wanted; {
		var r tableRow
		if l.kind == alignment {
			p.formula.equation = nil
		} else if l.kind == display && (!l.stepped || len(g.rows) == 0) {
			p.formula.beginEquation()
		}
		if l.kind == display {
			r.equation = p.formula.equation
		}
		for closer = "&"; closer == "&"; {
			var atoms []atom
			if l.wordsAfter && len(r.cells) > 0 {
				p.wordsOfCell()
			}
			atoms, closer = p.list(true)
			r.add(atoms, l.kind != array)
		}
		if breaksLine(closer) || closer == `\cr` {
			r.extraGap = p.rowSpace(closer)
		} else {
			expect(wanted, closer)
		}
		g.rows = append(g.rows, r)
	}
	if last := g.rows[len(g.rows)-1]; last.isEmpty() {
		g.rows, g.lastLine = g.rows[:len(g.rows)-1], last.lineAbove
	}
	if l.left != "" {
		return fenced([]delimiter{l.left, l.right}, g.write)
	}
	return ordinaryAtom(g.write)
}

// wordsOfCell makes text of the rest of the cell, unless it is that already.
func (p *parser) wordsOfCell() {
	var tokens []token
	for depth := 0; p.peek() != end && (depth > 0 || !breaksLine(p.peek()) && p.peek() != `\cr` && p.peek() != "&" && p.peek() != `\end`); {
		depth += map[token]int{"{": 1, "}": -1}[p.peek()]
		tokens = append(tokens, p.pop())
	}
	p.push(append(sealed(`\text`), braced(trimmed(tokens))...)...)
}

// rowSpace reads the length that may follow \\, with no space between.
func (p *parser) rowSpace(after token) float64 {
	if after != `\\` {
		return 0
	}
	if p.peek() == "*" {
		p.pop()
	}
	if p.peek() != "[" {
		return 0
	}
	return ems(cmp.Or(written(p.option()), "0em"), `\\[…]`)
}
