package tex

import (
	"regexp"
	"strings"
)

// A layout is what an environment says of its table. Gaps are in ems.
type layout struct {
	kind tableKind
	// columns has l, c or r for each column, with | or : for a line. The last column and the last
	// gap hold for any further ones, unless cyclic is set, when both lists start again.
	columns    string
	columnGaps []float64
	cyclic     bool

	rowGap      float64
	cellStyle   styleChange
	compact     bool // whether a row may be lower than a line of text
	left, right delimiter
	position    string // t or b, to put its first or last row on the baseline
	textCells   bool   // whether the cells after the first of a row are text
	multline    bool   // whether the first row is set to the left, and the last to the right
}

type tableKind int

const (
	arrayTable   tableKind = iota
	alignedTable           // of equations, within a formula
	displayTable           // of equations that can each have a tag
)

var (
	matrixLayout = layout{
		columns:    "c",
		columnGaps: []float64{1},
		rowGap:     0.4,
		cellStyle:  style.notDisplayed,
	}
	casesLayout = layout{
		columns:    "l",
		columnGaps: []float64{1},
		rowGap:     0.2,
		cellStyle:  style.notDisplayed,
		left:       `\{`,
		right:      nullDelimiter,
	}
	alignedLayout = layout{
		kind:       alignedTable,
		columns:    "rl",
		columnGaps: []float64{0, 2},
		cyclic:     true,
		rowGap:     0.3,
		cellStyle:  style.displayed,
	}
	gatheredLayout = layout{
		kind:       alignedTable,
		columns:    "c",
		columnGaps: []float64{1},
		rowGap:     0.3,
		cellStyle:  style.displayed,
	}
)

// environment reads from \begin through \end and its argument.
func environment(p *parser, begin token) []atom {
	name := p.stringArg(begin)
	var atoms []atom
	switch name {
	case "CD":
		diagram := detokenise(p.readUntil(`\end`))
		atoms = p.unchecked(`\begin{CD}`, `\begin{CD}`+diagram+`\end{CD}`)
	case "equation", "equation*":
		p.formula.beginDisplay(name)
		atoms = p.parseUntil(`\end`)
	default:
		l := p.parseLayout(name)
		if l.kind == displayTable {
			p.formula.beginDisplay(name)
		}
		atoms = p.parseTable(l, `\end`)
	}
	if closed := p.stringArg(`\end`); closed != name {
		fail(`\begin{%s} ends with \end{%s}`, name, closed)
	}
	return atoms
}

func (f *Formula) beginDisplay(name string) {
	if f.hasDisplayEnvironment {
		fail("%s makes a whole equation, and is inside or beside another; "+
			"write aligned or gathered", name)
	}
	f.hasDisplayEnvironment = true
}

var (
	matrixName = regexp.MustCompile(`^([pbBvV]?)(small)?matrix(\*?)$`)
	casesName  = regexp.MustCompile(`^(d?)(r?)cases(\*?)$`)

	// matrixDelimiters are by the first letter of the environment's name.
	matrixDelimiters = map[string][2]delimiter{
		"p": {"(", ")"},
		"b": {"[", "]"},
		"B": {`\{`, `\}`},
		"v": {`\vert`, `\vert`},
		"V": {`\Vert`, `\Vert`},
	}
)

// parseLayout reads the arguments of an environment, and returns the layout of its table.
func (p *parser) parseLayout(name string) layout {
	if parts := matrixName.FindStringSubmatch(name); parts != nil {
		return p.parseMatrixLayout(parts[1], parts[2] != "", parts[3] != "")
	}
	if parts := casesName.FindStringSubmatch(name); parts != nil {
		return casesVariant(parts[1] != "", parts[2] != "", parts[3] != "")
	}
	begin := token(`\begin{` + name + "}")
	l := alignedLayout
	switch name {
	case "array":
		l = matrixLayout
		l.position = p.optionalStringArg()
		l.columns = cleanColumns(p.stringArg(begin))
	case "subarray":
		l = layout{
			columns:    cleanColumns(p.stringArg(begin)),
			columnGaps: []float64{0},
			rowGap:     0.1,
			cellStyle:  setMathStyle(`\scriptstyle`),
			compact:    true,
		}
	case "aligned":
		l.position = p.optionalStringArg()
	case "alignedat":
		l.position = p.optionalStringArg()
		l.columnGaps = []float64{0}
		p.arg(begin) // the number of columns
	case "split":
		l.columnGaps = []float64{0}
	case "gathered", "lgathered", "rgathered":
		l = gatheredLayout
		l.position = p.optionalStringArg()
		l.columns = cleanColumns(strings.TrimSuffix(name, "gathered"))
	case "multlined":
		l = gatheredLayout
		l.multline = true
		l.position = p.optionalStringArg()
		p.optionalArg() // its width
	case "align", "align*", "flalign", "flalign*":
		l.kind = displayTable
	case "alignat", "alignat*":
		l.kind = displayTable
		l.columnGaps = []float64{0}
		p.arg(begin) // the number of columns
	case "eqnarray", "eqnarray*":
		l.kind = displayTable
		l.columns = "rcl"
		l.columnGaps = []float64{0, 5.0 / 18}
	case "gather", "gather*", "multline", "multline*":
		l = gatheredLayout
		l.kind = displayTable
		l.multline = strings.HasPrefix(name, "multline")
	default:
		fail("%s is not an environment that handouts know", name)
	}
	return l
}

func (p *parser) parseMatrixLayout(letter string, small, starred bool) layout {
	l := matrixLayout
	if small {
		l.columnGaps = []float64{1.0 / 3}
		l.rowGap = 0.2
		l.cellStyle = setMathStyle(`\scriptstyle`)
		l.compact = true
	}
	if starred {
		l.columns = cleanColumns(p.optionalStringArg())
	}
	pair := matrixDelimiters[letter]
	l.left, l.right = pair[0], pair[1]
	return l
}

func casesVariant(displayed, braceOnRight, starred bool) layout {
	l := casesLayout
	if displayed {
		l.cellStyle = style.displayed
	}
	if braceOnRight {
		l.left, l.right = nullDelimiter, `\}`
	}
	l.textCells = starred
	return l
}

var ignoredInColumns = regexp.MustCompile(`[^lcr|:]`)

// cleanColumns drops what MathJax ignores in a column specification, such as @{}.
func cleanColumns(specification string) string {
	columns := ignoredInColumns.ReplaceAllString(specification, "")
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
		l.rowGap = 0.1
		l.textCells = true
	case `\eqalign`:
		l.columns = "rl"
		l.columnGaps = []float64{5.0 / 18}
		l.rowGap = 0.5
		l.cellStyle = style.displayed
	case `\displaylines`:
		l.rowGap = 0.5
		l.cellStyle = style.displayed
	}
	return p.nested(p.arg(name)).parseTable(l, eof)
}
