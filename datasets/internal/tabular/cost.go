package tabular

import (
	"math"
	"strings"
	"unicode"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A layout gives each line a role: a note, a line of the header, or a row. Whatever is
// unusual in that role weighs against the layout, by about the bits of surprise that it is.
const (
	clearly = 2 // one layout must be lighter than every other by this much

	// Against a row.
	stray  = 5.5 // a word among numbers, or the like
	misfit = 5   // too few or too many cells
	gap    = 1   // a missing value in a column that has no other, or an empty line above
	// Against a note, or a line of the header.
	aside   = 1   // being a note at all
	rowLike = 4   // a cell like those below it
	unnamed = 5   // a column of data without a name
	marker  = 8   // a name such as NA, ** or <0.5
	further = 7.5 // a second line of header; a third weighs half
	// Against the whole.
	noHeader  = 4
	oddHeader = 2   // it is behind a comment's mark, or R has left out its first name
	badHeader = 6   // it has too few or too many names
	ruledOut  = 100 // unless the options leave nothing else
	// Against a separator, for what it leaves uncut in a cell.
	uncutTab, uncutMark, uncutNumbers = 6, 3, 4

	witnesses = 4 // to a separator, however many lines there are: they repeat each other
)

// several discounts an objection that is made many times in a line, since its cells are not independent witnesses.
func several(n int) float64 { return math.Log2(float64(1 + n)) }

func when(holds bool, weight float64) float64 { return either(holds, weight, 0) }

// unsplit weighs the strongest sign that a text is several cells.
func unsplit(text string) (weight float64) {
	const separators = " \t;,|\""
	for previous := false; text != ""; {
		rest := strings.TrimLeft(text, separators)
		between, word := text[:len(text)-len(rest)], rest
		if end := strings.IndexAny(rest, separators); end >= 0 {
			word = rest[:end]
		}
		numeric := literal.LooksNumeric(word)
		sign := when(between != "" && numeric && previous, uncutNumbers) + when(between != "" && numeric != previous, aside)
		switch {
		case strings.Contains(between, "\t"):
			sign += uncutTab
		case len(between) == 2 && between[0] != ' ' && between[1] == ' ': // as in prose
			sign += aside
		case between != "" && between != " ":
			sign += uncutMark
		}
		weight, text, previous = max(weight, sign), rest[len(word):], numeric
	}
	return weight
}

func (g *grid) unsplitCells(cells []cell) (weight float64) {
	for _, c := range cells {
		if w := unsplit(either(c.quoted, "", c.Text)); w > weight && (strings.HasSuffix(c.Text, ",") || g.shapeOf(c) == wordShape) {
			weight = w
		}
	}
	return weight
}

// asText weighs a line that is not cut at all.
func (g *grid) asText(row record) float64 {
	return when(!g.isRemark(row), aside+unsplit(strings.Trim(row.text, " \t;,|\""))+when(!strings.ContainsFunc(row.text, unicode.IsLetter), rowLike))
}

// asNote weighs a line as a title or remark.
func (g *grid) asNote(row record, e evidence) float64 {
	switch {
	case !g.fits(row) || g.isAside(row):
		return g.asText(row)
	case e.couldBeRow(): // so it is never lighter as a note
		return g.asCells(row, e) + aside + when(e.strays == 0, rowLike*several(e.values)+uncutMark)
	}
	return aside + g.unsplitCells(row.cells) + when(g.separator != spaces && !g.isProse(row), when(e.filled > 1, uncutMark)+further*several(max(0, e.filled-2)))
}

// asRow weighs a line among the rows, where a comment is passed over.
func (g *grid) asRow(row record, e evidence) float64 {
	switch {
	case g.isAside(row):
		return g.asText(row)
	case !g.fits(row): // the more of it is like a row, the likelier that it is a damaged one
		return g.asText(row) + misfit*(1-2*float64(e.values+e.words)/float64(max(g.width, len(row.cells))))
	}
	return g.asCells(row, e)
}

func (g *grid) asCells(row record, e evidence) float64 {
	weight := stray*float64(e.kinds) + gap*(several(e.gaps)+float64(max(0, e.novel-e.repeats))) +
		when(e.words == 0, rowLike*several(e.strays-e.kinds)) + // with nothing like a row, a repeated word is no marker
		when(e.strays > 0, rowLike*several(e.units)) +
		when(e.gaps > 0 && e.filled == max(e.strays, e.markers), rowLike) // it has nothing that a row has
	if e.repeats > 4*max(e.strays, 10) { // a wide row has some odd cells by chance
		weight = min(weight, stray)
	}
	return weight + g.unsplitCells(row.cells) + when(g.separator == oneColumn && e.values+e.strays == 0, aside/2.0)
}

// asCut weighs a grid against the others, by its best layout. Only how the lines are cut counts here,
// and only as much as a few lines would: a table with odd cells is still better cut than not.
func (l *layout) asCut(seen []evidence) float64 {
	var ofNotes, ofRows float64
	var notes, misfits, values int
	var rows []record
	for i, row := range l.lines {
		switch {
		case i >= l.top && i < l.first:
		case i < l.top || i > l.last || l.isAside(row):
			ofNotes, notes = ofNotes+l.asText(row), notes+one(!l.isRemark(row))
		case l.fits(row) || l.PadRows && len(row.cells) < l.width:
			ofRows += l.unsplitCells(row.cells) + when(seen[i].strays > 0 || l.separator == oneColumn && seen[i].values == 0, aside/2.0)
			rows, values = append(rows, row), values+seen[i].values
		default:
			ofRows, misfits = ofRows+misfit+clearly, misfits+1
		}
	}
	chance := values == 0 && (notes > len(rows) || l.separator == spaces && l.top+misfits > 0) // some lines of any prose agree in length
	return witnesses*(ofNotes/float64(max(witnesses, len(l.lines)))+ofRows/float64(max(1, len(rows)+misfits))) +
		min(l.ofHeader, 2*noHeader) + when(l.top > 0 && len(rows) < 2, badHeader) + when(chance, 2*badHeader) + l.asLastResort(rows)
}

// asLastResort weighs against leaving whole what could be cut, and against cutting at single
// spaces where tabs or wider gaps would do, unless the columns line up.
func (l *layout) asLastResort(rows []record) (weight float64) {
	needless, narrow, straight := false, false, true
	switch l.separator {
	case oneColumn:
		for _, row := range l.lines[l.top:l.first] {
			weight = max(weight, witnesses*unsplit(either(row.cells[0].quoted, "", row.cells[0].Text)))
		}
		for _, row := range rows {
			c := row.cells[0]
			weight = max(weight, witnesses*l.unsplitCells(row.cells))
			needless = needless || strings.ContainsAny(c.Text, " ,") && !c.quoted && (l.names == nil || l.shapeOf(c) == wordShape)
		}
	case spaces:
		if j := l.fragment(); j >= 0 { // only a name of its own makes it a column
			weight = either[float64](j < len(l.names) && l.names[j] != "" && l.columns[j].present > 0, 2*clearly, ruledOut)
		}
		for _, row := range rows[:min(len(rows), 50)] {
			wide := len(phrases(row).cells)
			needless, narrow, straight = needless || strings.Contains(row.text, "\t"), narrow || wide > 1 && wide < l.width, straight && l.standsOver(row, 0)
		}
	}
	return weight + when(needless || narrow && !straight, clearly)
}
