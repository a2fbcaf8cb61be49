package tabular

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A layout is one reading of where the table lies: notes, a header of some lines, and then rows.
type layout struct {
	*grid
	top, first int // the places, among the grid's lines, of the header and of the first row
	names      []string
	weight     float64 // of the objections to it
	ofHeader   float64 // that part of the weight
}

const tallestHeader = 4

// starts returns a layout for each place at which the table may begin, weighed but for its header.
func (g *grid) starts(seen []evidence) (all []layout) {
	n := len(g.lines)
	notes, rows := make([]float64, n+1), make([]float64, n+1) // of the lines above a place, and from it on
	for i, row := range g.lines {
		notes[i+1] = notes[i] + g.asNote(row, seen[i])
	}
	for g.last >= 0 && !g.fits(g.lines[g.last]) && g.mayBeFooter(g.lines[g.last], true) {
		g.last--
	}
	gaps := 0
	for i, row := range slices.Backward(g.lines) {
		if i > g.last {
			rows[i] = rows[i+1] + (notes[i+1] - notes[i])
		} else {
			rows[i] = rows[i+1] + g.asRow(row, seen[i])
		}
		if i+1 < n && !adjoins(row, g.lines[i+1]) && g.fits(g.lines[i+1]) {
			gaps++
			rows[i] += rowLike / float64(gaps) // an empty line, unless they are many
		}
	}
	for top := range either(g.HeaderLines == nil, n, 1) {
		for first := top; first <= either(g.HeaderLines == nil, min(n, top+tallestHeader), n); first++ {
			rowless := first > g.last && (top > 0 || first < n)
			all = append(all, layout{grid: g, top: top, first: first, weight: notes[top] + rows[first] + when(rowless, misfit)})
		}
	}
	return all
}

// layouts returns the grid's lightest layouts that the options allow, weighed to compare with other grids'.
func (g *grid) layouts() []layout {
	seen := make([]evidence, len(g.lines))
	for i, row := range g.lines {
		seen[i] = g.compare(row.cells)
	}
	all := g.starts(seen)
	slices.SortStableFunc(all, lighter)
	best, near := layout{weight: math.Inf(1)}, all[:0]
	for _, l := range all {
		if l.weight < best.weight+clearly+noHeader && l.allowed() && l.weighHeader(seen) { // no header takes off more
			if g.headless() && g.HeaderLines == nil { // what looks like a header is then a row
				l.first, l.names = l.top, nil
			}
			l.weight += l.ofHeader
			near, best = append(near, l), either(l.weight < best.weight, l, best)
		}
	}
	if len(near) == 0 {
		return nil
	}
	shift := best.asCut(seen) - best.weight
	for i := range near {
		near[i].weight += shift
	}
	return near
}

func lighter(a, b layout) int { return cmp.Compare(a.weight, b.weight) }

func (o *Options) headless() bool { return o.Header != nil && !*o.Header }

func (l *layout) allowed() bool {
	height := l.first - l.top
	switch top := l.lines[l.top]; {
	case l.HeaderLines != nil:
		return height == *l.HeaderLines
	case height == 0:
		return (l.Header == nil || l.headless()) && !l.isAside(top)
	}
	return true
}

// sameTable reports that two layouts differ only in how they account for what is left out.
func sameTable(a, b layout) bool {
	rows := func(l layout) []record {
		return slices.DeleteFunc(slices.Clone(l.lines[l.first:]), func(row record) bool { return !l.fits(row) || l.isAside(row) })
	}
	sameCut := a.separator == b.separator && a.separator != spaces && a.top == b.top && a.first == b.first
	return sameCut || slices.Equal(a.names, b.names) && slices.EqualFunc(rows(a), rows(b), func(p, q record) bool {
		return slices.Equal(texts(p.cells[:used(p.cells)]), texts(q.cells[:used(q.cells)]))
	})
}

// lightest takes the layout that the file agrees with best, if no other comes close.
func lightest(grids []*grid) (layout, error) {
	var all, rivals []layout
	for _, g := range grids {
		all = append(all, g.layouts()...)
	}
	if all == nil {
		return layout{}, errors.New("the file holds no data")
	}
	slices.SortStableFunc(all, lighter)
	for _, l := range all {
		if l.weight < all[0].weight+clearly-1e-9 && len(rivals) < 4 && !slices.ContainsFunc(rivals, func(other layout) bool { return sameTable(l, other) }) {
			rivals = append(rivals, l)
		}
	}
	if len(rivals) == 1 {
		return rivals[0], nil
	}
	var readings []string
	for _, l := range rivals {
		readings = append(readings, l.describe(rivals))
	}
	return layout{}, errors.New("the layout is unclear; give " + strings.Join(readings, "; or "))
}

// describe says what the layout is, after the options that would set it apart from its rivals.
func (l layout) describe(rivals []layout) string {
	height, begins, alike := l.first-l.top, l.lines[l.top], 0
	separator, wider := "", false
	for _, other := range rivals {
		alike += one(other.separator == l.separator && (other.names == nil) == (height == 0))
		respaced := l.separator == spaces && other.separator == spaces && other.width != l.width && other.top == l.top
		if other.separator != l.separator || respaced {
			separator, wider = fmt.Sprintf("datasets.Separator(%q) and ", either(l.separator == oneColumn, '\t', l.separator)), wider || respaced && other.width > l.width
		}
	}
	options := fmt.Sprintf("%sdatasets.SkipLines(%d) and datasets.HeaderLines(%d)", separator, begins.line-1, height)
	options = either(alike == 1, fmt.Sprintf("%sdatasets.Header(%v)", separator, height > 0), options)
	options = either(wider, "quotes to the cells that hold spaces", options)
	role := either(height > 1, "begins a header of "+text.Count(height, "line"), either(height == 1, "is the header", "is the first row"))
	return fmt.Sprintf("%s if line %d, %s, %s of %s", options, begins.line, quoteRecord(begins), role, text.Count(l.width, "column"))
}

var separatorNames = map[rune]string{'\t': "tabs", ';': "semicolons", ',': "commas", spaces: "spaces"}

func (r *reader) findLayout(grids []*grid, by func(separator rune, skip int) source) error {
	l, err := lightest(grids)
	if err != nil {
		return err
	}
	if r.separator, r.names = l.separator, l.names; l.separator > 0 {
		r.note("Columns are separated by %s.", cmp.Or(separatorNames[l.separator], strconv.QuoteRune(l.separator)))
	}
	skip := l.lines[l.top].line - 1
	switch height := l.first - l.top; height {
	case 0:
		r.note("There is no header, so the columns are numbered.")
	case 1:
		r.note("The header is line %d.", skip+1)
	default:
		r.note("The header is lines %d to %d, the last being %s.", skip+1, l.lines[l.first-1].line, quoteRecord(l.lines[l.first-1]))
	}
	if l.top > 0 {
		r.note("Skipped above the table: %s, from line %d: %s.", text.Count(l.top, "line"), l.lines[0].line, quoteRecord(l.lines[0]))
	}
	r.rows = func(visit func(record) error) error { return r.walk(&l, by(l.separator, skip), visit) }
	return nil
}

func quoteRecord(row record) string {
	line := []rune(strings.TrimSpace(strings.Join(texts(row.cells[:min(used(row.cells), 30)]), " ")))
	if len(line) > 60 {
		line = append(line[:59], '…')
	}
	return strconv.Quote(string(line))
}
