package tabular

import (
	"slices"
)

// A profile is what a column of the sample holds.
type profile struct {
	// These count only the lower half of the rows, which is surely below the header.
	present   int // cells that are not missing
	types     [numCellTypes]int
	styles    map[wordStyle]bool
	years     int
	fractions int

	// These count all the rows.
	commentMarks int // rows of values that begin like a comment; only the first column has any
	blanks       int // empty cells in rows of values, if spaces line the columns up
	texts        map[string]int
}

// isCategorical reports whether the column repeats a few texts, so that a new one is unlikely.
func (p *profile) isCategorical() bool { return p.present >= 4*len(p.texts) }

// countsRows reports whether the column looks like 1, 2, 3 and so on.
func (p *profile) countsRows() bool {
	return p.texts["1"] == 1 && p.texts["2"] == 1 && p.fractions == 0
}

// holds reports whether a type is common among the column's cells.
func (p *profile) holds(t cellType) bool {
	return p.types[t] > 0 && 4*p.types[t] >= p.present
}

func (p profile) holdsValues() bool { return p.present > 0 && !p.holds(wordCell) }

func (p *profile) add(text string, t cellType) {
	p.types[t]++
	if t == wordCell {
		p.styles[styleOf(text)] = true
	}
	if t != missingCell {
		p.present++
	}
	if isYear(text) {
		p.years++
	}
	if t == numberCell && hasFraction(text) {
		p.fractions++
	}
}

// buildProfiles sets the grid's columns, minWidth and shortRows.
func (g *grid) buildProfiles() {
	g.minWidth = g.width
	if g.separator == sheetCells {
		g.minWidth = 0
	}
	rows := slices.DeleteFunc(slices.Clone(g.lines), g.isObviousComment)
	rows = g.withoutKey(rows)
	lowerHalf := rows[min(len(rows), len(rows)/2+1):]
	g.shortRows = slices.ContainsFunc(lowerHalf, func(row record) bool {
		return len(row.cells) == g.width-1 && g.hasValue(row)
	})

	// Start at the main run of lines that fit, since a line of the preamble may fit by chance.
	from, to := mainRun(len(rows), func(i int) bool { return g.fits(rows[i]) })
	if to-from > 1 {
		rows = rows[from:]
	}
	rows = slices.DeleteFunc(rows, func(row record) bool { return !g.fits(row) })

	g.minWidth = 0
	if g.separator != sheetCells {
		for _, row := range rows {
			g.minWidth = max(g.minWidth, usedWidth(row.cells))
		}
	}
	g.profileRows(rows)
}

// profileRows makes the columns' profiles from lines that fit.
func (g *grid) profileRows(rows []record) {
	g.columns = make([]profile, g.width)
	for j := range g.columns {
		g.columns[j].styles = map[wordStyle]bool{}
		g.columns[j].texts = map[string]int{}
	}
	start, end := g.certainRows(rows)
	seen := map[string]bool{} // so that a repeated header is not taken for data
	for i, row := range rows {
		alignedValues := g.spans != nil && g.hasValue(row) && !g.looksLikeTotal(row)
		duplicate := seen[row.text] && g.width > 1
		repeatsFirst := i > 0 && row.text == rows[0].text
		for j, c := range row.cells[:min(len(row.cells), g.width)] {
			p := &g.columns[j]
			p.texts[c.Text] += boolToInt(!duplicate)
			if j == 0 && g.commentMark(row) != "" && g.hasValue(row) {
				p.commentMarks++
			}
			if c.Text == "" && alignedValues {
				p.blanks++
			}
			if i < start || i >= end {
				continue
			}
			if t := g.typeOf(c); !repeatsFirst || t != wordCell {
				p.add(c.Text, t)
			}
		}
		seen[row.text] = true
	}
}

// certainRows returns the range of lines that are surely below the header and above any footer.
func (g *grid) certainRows(rows []record) (start, end int) {
	const lastLines = 4 // in which a footer is looked for
	end = len(rows)
	for i := len(rows) - 1; i > len(rows)/2 && i >= len(rows)-lastLines; i-- {
		first, _ := firstNonEmpty(rows[i].cells)
		detached := !adjacent(rows[i-1], rows[i]) && !g.hasValue(rows[i])
		likeFooter := footnotePattern.MatchString(first.Text) || isJustTotal(first.Text)
		if detached || likeFooter {
			end = i
		}
	}
	middle := end / 2
	firstValue := max(0, slices.IndexFunc(rows[middle:end], g.hasValue))
	return middle + min(firstValue, maxHeaderLines), end
}
