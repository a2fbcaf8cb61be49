package tabular

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"
)

// A grid is one way to split the sample into columns, and what they would then hold.
type grid struct {
	*Options
	separator rune
	width     int      // a row has nothing beyond this many cells
	minWidth  int      // a row has at least this many cells
	lines     []record // the lines of the sample that are not empty
	lastRow   int      // the index of the last line that is not a footer
	shortRows bool     // some rows lack one cell
	columns   []profile

	comparisons []comparison // of each line with the columns
	alignment
}

// fits reports whether a line has as many cells as a row.
func (g *grid) fits(row record) bool {
	return len(row.cells) >= g.minWidth && usedWidth(row.cells) <= g.width
}

// errStop ends a source early.
var errStop = errors.New("enough has been read")

// sample returns the top of a file, far enough down to be past a long preamble: 64 kB of lines
// that are not prose, or 512 kB that are not comments, and more if the lines are very long.
func sample(from source) (lines []record, err error) {
	const perLine = 32 // added to each line's size, so that short lines are not too many
	var uncommentedSize, tabularSize int
	err = from(func(row record) error {
		lines = append(lines, row)
		size := len(row.text) + perLine
		if !strings.HasPrefix(row.text+" ", "# ") {
			uncommentedSize += size
		}
		prose := unsplitCost(row.text) < float64(unsplitMark) && strings.Contains(row.text, " ")
		if !prose && !commentPattern.MatchString(row.text) {
			tabularSize += size
		}
		if len(lines) >= 30 && tabularSize > 1<<16 || len(lines) >= 10 && uncommentedSize > 1<<19 {
			return errStop
		}
		return nil
	})
	if errors.Is(err, errStop) {
		return lines, nil
	}
	return lines, err
}

// grids returns the ways to split lines of text. The separators that are least likely to occur
// by chance come first, and so win a tie.
func (r *reader) grids(lines []record) (all []*grid) {
	separators := []rune{'\t', ';', ',', '|', spaces, oneColumn}
	if r.Separator != 0 {
		separators = []rune{r.Separator}
	}
	for _, separator := range separators {
		all = append(all, r.gridsOf(splitSample(lines, separator), separator)...)
	}
	return all
}

// splitSample splits whole lines into records. A line that cannot be split ends in a cell of one
// quote. That is no error yet, since the line may be outside the table.
func splitSample(lines []record, separator rune) (records []record) {
	next := 0 // the index of the line that the splitter takes next
	s := splitter{separator: separator, next: func() (string, bool) {
		if next == len(lines) {
			return "", false
		}
		next++
		return lines[next-1].text, true
	}}
	for next < len(lines) {
		first := next
		s.line = lines[first].line - 1
		s.scan()
		row, err := s.record()
		if err != nil {
			next = first + 1
			row.cells = append(s.cells, cell{Text: `"`})
		}
		row.cells = slices.Clone(row.cells)
		records = append(records, row)
	}
	return records
}

// gridsOf returns a grid for each of the likeliest widths.
func (r *reader) gridsOf(lines []record, separator rune) (all []*grid) {
	const maxGrids, maxPlausible = 6, 3
	lines = slices.DeleteFunc(slices.Clone(lines), func(row record) bool {
		return usedWidth(row.cells) == 0
	})
	widths, byWidth := r.widths(lines, separator)
	plausible := 0
	for _, width := range widths[:min(len(widths), maxGrids)] {
		g := &grid{Options: &r.Options, separator: separator, width: width, lastRow: len(lines) - 1}
		if separator == spaces {
			g.findSpans(fromMainRun(byWidth[width]))
		}
		for _, row := range lines {
			g.lines = append(g.lines, g.regroup(row))
		}
		g.buildProfiles()
		all = append(all, g)
		if g.fragmentColumn() < 0 {
			plausible++
		}
		if plausible == maxPlausible {
			break
		}
	}
	return all
}

// widths returns the numbers of cells that lines have, the likeliest first, and the lines of each.
func (r *reader) widths(lines []record, separator rune) ([]int, map[int][]record) {
	if separator == sheetCells && len(lines) > 0 {
		// A sheet does not store the empty cells at the end of a row.
		widest := slices.MaxFunc(lines, func(a, b record) int { return len(a.cells) - len(b.cells) })
		return []int{len(widest.cells)}, nil
	}
	const (
		repeatVotes = 3  // for a line as wide as the one above it
		lastLines   = 10 // the sample ends in the table or just below it, so these decide
	)
	byWidth := map[int][]record{}
	votes := map[int]int{}
	for i, row := range lines {
		for _, split := range r.waysToCount(row, separator) {
			n := len(split.cells)
			earlier := byWidth[n]
			repeats := earlier != nil && earlier[len(earlier)-1].line == lines[i-1].line
			votes[n]++
			if repeats {
				votes[n] += repeatVotes
			}
			if repeats && i > len(lines)-lastLines {
				votes[n] += len(lines)
			}
			byWidth[n] = append(earlier, split)
		}
	}
	byVotes := func(a, b int) int { return cmp.Or(votes[b]-votes[a], b-a) }
	return slices.SortedFunc(maps.Keys(votes), byVotes), byWidth
}

// waysToCount returns the ways in which a line may be a row: as it was split, and for aligned
// columns also with its phrases joined. A line that a guessed separator leaves whole is no row.
func (r *reader) waysToCount(row record, separator rune) []record {
	if r.isObviousComment(row) {
		return nil
	}
	ways := []record{row}
	if r.Separator != 0 || separator == oneColumn {
		return ways
	}
	if separator == spaces {
		if joined := joinPhrases(row); len(joined.cells) != len(row.cells) {
			ways = append(ways, joined)
		}
	}
	return slices.DeleteFunc(ways, func(way record) bool { return len(way.cells) <= 1 })
}

// fromMainRun leaves out the lines above the main run of adjacent ones, but keeps at least three.
func fromMainRun(rows []record) []record {
	from, _ := mainRun(len(rows)-1, func(i int) bool { return adjacent(rows[i], rows[i+1]) })
	return rows[max(0, min(from, len(rows)-3)):]
}

// mainRun looks at the runs of indices below n at which in holds. It returns the last that is at
// least half as long as any before it.
func mainRun(n int, in func(int) bool) (from, to int) {
	var start, longest int
	for i := range n {
		if !in(i) {
			start = i + 1
			continue
		}
		length := i + 1 - start
		longest = max(longest, length)
		if 2*length >= longest {
			from, to = start, i+1
		}
	}
	return from, to
}
