package tabular

import (
	"regexp"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A comparison counts how the cells of one line compare with the profiles of their columns.
type comparison struct {
	filled  int // cells that are not empty
	numbers int

	// Cells that are like their column.
	values  int // numbers, dates, and yes or no
	words   int
	repeats int // those of the words that come again in the column

	// Cells that are unlike their column.
	newCategories      int // words new to a column of categories; more if the line repeats them
	missing            int // missing values in a column that has no other
	mismatches         int // cells of the wrong type, such as a word among numbers
	distinctMismatches int // a placeholder counts once, since it is written alike each time
	placeholders       int // such as NA, ** or <0.5
	units              int // such as kg or (m)

	inLine map[string]bool // the texts that are new to their columns
}

func (m comparison) couldBeRow() bool {
	return m.values > 0 && m.values >= m.mismatches || 2*m.repeats > m.filled
}

// isMostlyCategories recognises a wide row of recurring words, such as a sequence of genes.
func (m comparison) isMostlyCategories() bool { return m.repeats > 4*max(m.mismatches, 10) }

// placeholderPattern matches what may stand in place of a number: <0.5, 12*, or symbols alone.
var placeholderPattern = regexp.MustCompile(`^([<>≤≥~≈=] ?[-\d.,]+|[-\d.,]+[*†]+|[^\pL\pN#]+)$`)

// compareLines sets the grid's comparisons.
func (g *grid) compareLines() {
	g.comparisons = make([]comparison, len(g.lines))
	for i, row := range g.lines {
		g.comparisons[i] = g.compare(row.cells)
	}
}

// compare compares the cells of a line with their columns.
func (g *grid) compare(cells []cell) (m comparison) {
	m.inLine = map[string]bool{}
	for j, c := range cells {
		t := g.typeOf(c)
		if c.Text != "" {
			m.filled++
		}
		if t == numberCell {
			m.numbers++
		}
		if j >= g.width {
			continue
		}
		switch p := &g.columns[j]; {
		case t == missingCell:
			if p.types[missingCell] == 0 {
				m.missing++
			}
			if c.Text != "" {
				m.placeholders++
			}
		case t != wordCell && p.holds(t):
			m.values++
		case t == wordCell && p.repeatsWord(c.Text):
			m.words++
			m.repeats++
		case p.present > 0:
			m.addNew(c.Text, p, t, j == 0 || g.separator == spaces)
		}
	}
	return m
}

// repeatsWord reports whether a word is in the column twice, or three times if words are rare there.
func (p *profile) repeatsWord(word string) bool {
	if p.holds(wordCell) {
		return p.texts[word] >= 2
	}
	return p.types[wordCell] > 0 && p.texts[word] >= 3
}

// addNew counts a cell that its column has nowhere else.
// A caption is a text such as "Source: a census".
func (m *comparison) addNew(text string, p *profile, t cellType, mayBeCaption bool) {
	rightStyle := p.holds(t) && p.styles[styleOf(text)]
	isCaption := mayBeCaption && !rightStyle && strings.Contains(text+" ", ": ")
	isUnit := literal.IsUnit(text)
	m.units += boolToInt(isUnit && !rightStyle)
	switch {
	case p.holds(t) && !isCaption:
		m.addNewWord(text, p, rightStyle && !isUnit)
	case isUnit:
		m.addMismatch(text, true) // several columns may well have one unit
	case isCaption || placeholderPattern.MatchString(text):
		m.placeholders++
		m.addMismatch("", !m.inLine[""]) // all placeholders count as the same text
	default:
		m.addMismatch(text, !m.inLine[text])
	}
}

// addNewWord counts a new word in a column of words.
func (m *comparison) addNewWord(text string, p *profile, likeOthers bool) {
	const repeatedInLine = 4 // the categories that it counts as, as in "Response, Response"
	switch {
	case m.inLine[text]:
		m.newCategories += repeatedInLine
	case p.isCategorical():
		m.newCategories++
	case likeOthers:
		m.words++
	}
	m.inLine[text] = true
}

func (m *comparison) addMismatch(text string, distinct bool) {
	m.mismatches++
	m.distinctMismatches += boolToInt(distinct)
	m.inLine[text] = true
}
