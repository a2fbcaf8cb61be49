package tabular

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"
)

// A grid is one way to cut the sample into columns, and what they would then hold.
type grid struct {
	*Options
	separator rune
	width     int // a row has nothing beyond this many cells
	extent    int // and has at least this many
	lines     []record
	last      int  // the place of the last line that is no footer
	shortRows bool // some rows lack one cell
	columns   []profile
	alignment
}

var errEnough = errors.New("enough has been read")

// sample returns the top of a file, far enough down to be past a long preamble: 64 kB of
// lines that are not prose, or 512 kB that are not comments, and more if the lines are very long.
func sample(from source) (lines []record, err error) {
	size, tabular := 0, 0
	err = from(func(row record) error {
		lines = append(lines, row)
		if !strings.HasPrefix(row.text+" ", "# ") {
			size += len(row.text) + 32
		}
		if (unsplit(row.text) >= uncutMark || !strings.Contains(row.text, " ")) && !marked.MatchString(row.text) {
			tabular += len(row.text) + 32
		}
		return either(len(lines) >= 30 && tabular > 1<<16 || len(lines) >= 10 && size > 1<<19, errEnough, nil)
	})
	return lines, either(errors.Is(err, errEnough), nil, err)
}

// grids returns the ways to cut lines of text, with the separators that are least likely to occur by chance first.
func (r *reader) grids(lines []record) (all []*grid) {
	for _, separator := range either(r.Separator == 0, []rune{'\t', ';', ',', '|', spaces, oneColumn}, []rune{r.Separator}) {
		var records []record
		next := 0
		s := splitter{separator: separator, next: func() (string, bool) {
			next++
			return lines[min(next, len(lines))-1].text, next <= len(lines)
		}}
		for i := 0; i < len(lines); i = next {
			next, s.line = i, lines[i].line-1
			s.scan()
			row, err := s.record()
			if err != nil { // if the table includes this line, reading it will say so
				next, row.cells = i+1, append(s.cells, cell{Text: `"`})
			}
			records = append(records, record{row.line, row.text, slices.Clone(row.cells)})
		}
		all = append(all, r.gridsOf(records, separator)...)
	}
	return all
}

// gridsOf returns a grid for each of the likeliest widths.
func (r *reader) gridsOf(lines []record, separator rune) (all []*grid) {
	lines = slices.DeleteFunc(slices.Clone(lines), func(row record) bool { return used(row.cells) == 0 })
	widths, byWidth := r.widths(lines, separator)
	sound := 0
	for _, width := range widths[:min(len(widths), 6)] {
		g := &grid{Options: &r.Options, separator: separator, width: width, last: len(lines) - 1}
		if rows := byWidth[width]; separator == spaces {
			from, _ := mainRun(len(rows)-1, func(i int) bool { return adjoins(rows[i], rows[i+1]) })
			g.findSpans(rows[max(0, min(from, len(rows)-3)):])
		}
		for _, row := range lines {
			g.lines = append(g.lines, g.recut(row))
		}
		g.learn()
		if all, sound = append(all, g), sound+one(g.fragment() < 0); sound == 3 {
			break
		}
	}
	return all
}

// widths returns the numbers of cells that lines have, those of long runs first, and the lines of each.
func (r *reader) widths(lines []record, separator rune) ([]int, map[int][]record) {
	if separator == sheet && len(lines) > 0 { // which does not store the empty cells at the end of a row
		return []int{len(slices.MaxFunc(lines, func(a, b record) int { return len(a.cells) - len(b.cells) }).cells)}, nil
	}
	byWidth, votes := map[int][]record{}, map[int]int{}
	for i, row := range lines {
		cuts := []record{row}
		if separator == spaces && r.Separator == 0 {
			cuts = slices.CompactFunc(append(cuts, phrases(row)), func(a, b record) bool { return len(a.cells) == len(b.cells) })
		}
		for _, cut := range cuts {
			if n, before := len(cut.cells), byWidth[len(cut.cells)]; !r.isRemark(row) && (n > 1 || separator == oneColumn || r.Separator != 0) {
				inRun := before != nil && before[len(before)-1].line == lines[i-1].line
				votes[n] += 1 + 3*one(inRun) + len(lines)*one(inRun && i > len(lines)-10) // the sample ends in the table, or just below it
				byWidth[n] = append(before, cut)
			}
		}
	}
	return slices.SortedFunc(maps.Keys(votes), func(a, b int) int { return cmp.Or(votes[b]-votes[a], b-a) }), byWidth
}

// mainRun returns the last stretch of places at which in holds, of those at least half as long as any before.
func mainRun(n int, in func(int) bool) (from, to int) {
	for start, longest, i := 0, 0, 0; i < n; i++ {
		if !in(i) {
			start = i + 1
		} else if longest = max(longest, i+1-start); 2*(i+1-start) >= longest {
			from, to = start, i+1
		}
	}
	return from, to
}

func (g *grid) fits(row record) bool { return len(row.cells) >= g.extent && used(row.cells) <= g.width }
