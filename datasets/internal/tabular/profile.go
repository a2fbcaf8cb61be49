package tabular

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A profile is what a column holds. Only the lower half of the sample counts, being surely below the header.
type profile struct {
	present          int
	shapes           [shapes]int
	styles           map[style]bool
	years, fractions int
	marked, blanks   int            // in the whole sample
	texts            map[string]int // in the whole sample
}

// repetitive reports a column of categories, in which a new word is a surprise.
func (p *profile) repetitive() bool { return p.present >= 4*len(p.texts) }

// holds reports that a shape is not rare among the column's cells.
func (p *profile) holds(s shape) bool {
	return p.shapes[s] > 0 && 4*p.shapes[s] >= p.present
}

// learn makes the profiles from the main run of lines that fit, since one of a preamble may fit by chance.
func (g *grid) learn() {
	g.extent = either(g.separator == sheet, 0, g.width)
	rows := slices.DeleteFunc(slices.Clone(g.lines), g.isRemark)
	g.shortRows = slices.ContainsFunc(rows[min(len(rows), len(rows)/2+1):], func(row record) bool { return len(row.cells) == g.width-1 && g.hasValue(row) })
	from, to := mainRun(len(rows), func(i int) bool { return g.fits(rows[i]) })
	rows = slices.DeleteFunc(rows[either(to-from > 1, from, 0):], func(row record) bool { return !g.fits(row) })
	g.columns, g.extent = make([]profile, g.width), 0
	for j := range g.columns {
		g.columns[j].styles, g.columns[j].texts = map[style]bool{}, map[string]int{}
	}
	end := len(rows) // of what is surely no footer
	for i := len(rows) - 1; i > len(rows)/2 && i > len(rows)-5; i-- {
		if first, _ := leading(rows[i].cells); !adjoins(rows[i-1], rows[i]) && !g.hasValue(rows[i]) || footnote.MatchString(first.Text) || summary.MatchString(first.Text) {
			end = i
		}
	}
	start := end/2 + max(0, slices.IndexFunc(rows[end/2:end], g.hasValue))
	seen := map[string]bool{} // so that a repeated header does not pass for data
	for i, row := range rows {
		g.extent = max(g.extent, either(g.separator == sheet, 0, used(row.cells)))
		valued, repeated, again := g.spans != nil && g.hasValue(row), seen[row.text], i > 0 && row.text == rows[0].text
		for j, c := range row.cells[:min(len(row.cells), g.width)] {
			p := &g.columns[j]
			p.texts[c.Text] += one(!repeated || g.width == 1)
			p.marked += one(j == 0 && g.mark(row) != "" && g.hasValue(row))
			p.blanks += one(c.Text == "" && valued)
			if i >= min(start, end/2+tallestHeader) && i < end && (!again || g.shapeOf(c) != wordShape) {
				p.add(c.Text, g.shapeOf(c))
			}
		}
		seen[row.text] = true
	}
}

func (g *grid) hasValue(row record) bool {
	return slices.ContainsFunc(row.cells, func(c cell) bool { return g.shapeOf(c) > wordShape })
}

func (p *profile) add(text string, s shape) {
	if p.shapes[s]++; s == wordShape {
		p.styles[styleOf(text)] = true
	}
	p.present += one(s != absentShape)
	p.years += one(isYear(text))
	p.fractions += one(s == numberShape && strings.ContainsAny(text, ".,e"))
}

type shape int

const (
	absentShape shape = iota
	wordShape
	numberShape
	dateShape
	answerShape
	shapes
)

func (o *Options) shapeOf(c cell) shape {
	if absence(c, o.Missing) != literal.Present {
		return absentShape
	}
	if _, ok := literal.ParseNumber(c.Text); ok {
		return numberShape
	}
	if _, ok := literal.ParseDate(c.Text); ok {
		return dateShape
	}
	if _, ok := literal.ParseYesNo(c.Text); ok && len(c.Text) > 1 {
		return answerShape
	}
	return wordShape
}

// A style is how a word or phrase is written, which tells Alder from "site" and from "Source: a census".
type style struct{ capitalFirst, capitalLast, small, digit, punctuation bool }

func capital(word string) bool { return strings.IndexFunc(word, unicode.IsUpper) == 0 }

func styleOf(text string) style {
	return style{
		capital(text), capital(text[strings.LastIndexByte(text, ' ')+1:]),
		strings.ContainsFunc(text, unicode.IsLower), strings.ContainsFunc(text, unicode.IsDigit), strings.ContainsAny(text, ":#*(/"),
	}
}

func isYear(text string) bool {
	text = strings.TrimSuffix(text, ".0")
	return len(text) == 4 && text >= "1800" && text <= "2200" && strings.Trim(text, "0123456789") == ""
}

// evidence is how the cells of a line compare with their columns.
type evidence struct {
	values, words   int // that are like the column's
	repeats         int // of those words, the ones that come again in it
	novel           int // words that a column of categories has nowhere else; more so if the line repeats them
	strays, gaps    int
	kinds           int // of stray: a marker is written the same way each time
	markers, units  int
	numbers, filled int
}

func (e evidence) couldBeRow() bool {
	return e.values > 0 && e.values >= e.strays || 2*e.repeats > e.filled
}

var figure = regexp.MustCompile(`^([<>≤≥~≈=] ?[-\d.,]+|[-\d.,]+[*†]+|[^\pL\pN#]+)$`)

func (g *grid) compare(cells []cell) (e evidence) {
	met := map[string]bool{} // of the words that are new to their columns
	for j, c := range cells {
		s := g.shapeOf(c)
		e.filled, e.numbers = e.filled+one(c.Text != ""), e.numbers+one(s == numberShape)
		if j >= g.width {
			continue
		}
		switch p := &g.columns[j]; {
		case s == absentShape:
			e.gaps, e.markers = e.gaps+one(p.shapes[s] == 0), e.markers+one(c.Text != "")
		case s != wordShape && p.holds(s):
			e.values++
		case s == wordShape && p.texts[c.Text] > 1+one(!p.holds(s)) && p.shapes[s] > 0:
			e.words, e.repeats = e.words+1, e.repeats+1
		case p.present > 0:
			e.addNew(c.Text, p, p.holds(s), j == 0 || g.separator == spaces, met)
		}
	}
	return e
}

// addNew counts a cell that its column has nowhere else.
func (e *evidence) addNew(text string, p *profile, rightShape, mayLabel bool, met map[string]bool) {
	styled, unit := rightShape && p.styles[styleOf(text)], literal.IsUnit(text)
	label := mayLabel && !styled && strings.Contains(text+" ", ": ")
	switch {
	case rightShape && !label:
		novel := p.repetitive() || met[text]
		e.words, e.novel, e.units = e.words+one(styled && !novel && !unit), e.novel+one(novel)+3*one(met[text]), e.units+one(unit && !styled)
	case unit:
		e.strays, e.kinds, e.units = e.strays+1, e.kinds+1, e.units+1
	default:
		text = either(label || figure.MatchString(text), "", text)
		e.strays, e.kinds, e.markers = e.strays+1, e.kinds+one(!met[text]), e.markers+one(text == "")
	}
	met[text] = true
}
