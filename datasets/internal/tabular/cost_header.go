package tabular

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// weighHeader names the columns, and reports whether the layout's lines can be a header at all.
func (l *layout) weighHeader(seen []evidence) bool {
	told, top := l.HeaderLines != nil, l.lines[l.top]
	var lines [][]string
	for i, row := range l.lines[l.top:l.first] {
		cells := l.heading(row)
		if lacks, surely := l.lacksFirstName(cells); lacks && !l.isRemark(row) {
			cells, l.ofHeader = append([]cell{{}}, cells...), l.ofHeader+oddHeader+when(!surely, oddHeader)
		}
		switch fits := l.fits(record{cells: cells}); {
		case i == 0 && (told || l.couldHead(row, cells) && (fits || !l.headless())):
			l.ofHeader += l.asFirstLine(row, cells, fits)
		case told || i > 0 && fits && l.mark(row) == l.mark(top) && adjoins(l.lines[l.top+i-1], row):
			l.weight += l.asFurtherLine(cells, lines)
		default:
			return false
		}
		lines = append(lines, texts(cells))
	}
	if l.ofHeader += l.asOverlooked(seen) + when(lines == nil, noHeader); lines != nil {
		l.names = namesOf(lines)
		l.ofHeader = max(0, l.ofHeader+l.asHeading())
	}
	return true
}

var particle = regexp.MustCompile(` (an?|the|of|for|by|from|in|and|with|to) `)

func (l *layout) asFirstLine(row record, cells []cell, fits bool) float64 {
	e := l.compare(cells)
	sentence := l.separator == spaces && (l.isProse(row) || l.isRemark(row)) && particle.MatchString(row.text) && strings.Contains(strings.Join(texts(cells), ""), " ")
	return l.asNames(cells, e) + when(!fits || sentence, badHeader) + when(l.isRemark(row), oddHeader) +
		when(2*e.units >= e.filled && l.top > 0, stray*several(e.units)) // the names are then further up
}

// asFurtherLine weighs a line such as that of units. What it has below a name that spans columns is a name, whatever it looks like.
func (l *layout) asFurtherLine(cells []cell, lines [][]string) float64 {
	above := lines[0]
	grouped := slices.Contains(above, "") || len(slices.Compact(slices.Clone(above))) < len(above)
	if e := l.compare(cells); grouped && e.numbers > 1 && isYear(cells[used(cells)-1].Text) && l.asSeries(cells, e) <= 0 {
		return -noHeader // years under what they are the years of
	}
	cells, dashes := slices.Clone(cells), 0
	for j, c := range cells {
		dashes += one(c.Text == "-" && j < l.width && l.columns[j].texts["-"] == 1)
		if c.Text == "-" || j > 0 && j < len(above) && slices.Contains(above[j:min(j+2, len(above))], "") && l.shapeOf(c) == wordShape {
			cells[j].Text = ""
		}
	}
	e := l.compare(cells)
	weight := further/float64(len(lines)) + (rowLike+aside)*several(e.words) + l.asNames(cells, e) - rowLike*several(e.units)
	return when(dashes < 2 || e.filled > 0, max(0, weight)) // a line of dashes says that there are no units
}

// asHeading weighs how well the header as a whole belongs to the rows.
func (l *layout) asHeading() float64 {
	nameless := 0
	for j, p := range l.columns {
		nameless += one(j > 0 && p.present > 0 && (j < len(l.names) && l.names[j] == "" || j >= len(l.names) && l.separator == sheet))
	}
	last, below := l.lines[l.first-1], l.lines[l.first:]
	apart := len(below) == 0 || !adjoins(last, below[0])
	amongComments := len(below) > 0 && l.isRemark(last) && l.isRemark(below[0]) && !strings.Contains(below[0].text, "--") && !strings.Contains(below[0].text, "==")
	return when(nameless > 0, unnamed*max(1, several(nameless)*float64(nameless)/float64(l.width-1))) +
		when(apart, gap) + when(amongComments || apart && (l.isProse(last) || l.separator == spaces && l.hasValue(last) && l.mark(last) == ""), badHeader+clearly)
}

// asOverlooked weighs against passing over lines that adjoin the table and are as wide as it.
func (l *layout) asOverlooked(seen []evidence) (weight float64) {
	headless := l.first == l.top
	for i := l.top - 1; i >= max(0, l.top-tallestHeader) && adjoins(l.lines[i], l.lines[i+1]); i-- {
		row, e := l.lines[i], seen[i]
		full := l.fits(row) && !l.isRemark(row)
		uncut := !l.fits(record{cells: l.heading(row)}) && l.isUncutHeader(row) && (!l.isRemark(row) || seen[l.top].values > 0)
		title := l.isProse(row) && (l.width > 1 || e.strays > 0)
		damaged := headless && !l.fits(row) && !l.isRemark(row) && e.numbers > max(2, e.filled/2)
		weight = max(weight, when((full && 2*e.filled > l.width || uncut || damaged) && !title, further+clearly)+when(full && headless && e.strays == 0, rowLike*several(e.words)))
		if !full && l.separator != spaces {
			break
		}
	}
	return weight + when(l.SkipLines > 0 && l.top > 0 && l.fits(l.lines[0]) && !l.isRemark(l.lines[0]), badHeader) // the user has said where to begin
}

// asNames weighs the cells of a line as names.
func (l *layout) asNames(cells []cell, e evidence) float64 {
	weight := marker*several(e.markers) + 2*rowLike*several(e.repeats) + l.unsplitCells(cells)/2
	if e.numbers+e.values == 0 {
		return weight
	}
	return weight + min(rowLike*(1+several(max(e.numbers, e.values))), l.asSeries(cells, e))
}

// asSeries weighs numbers as names if they are in order: years, pandas' 0, 1, 2, or doses
// after a word. They weigh less for each that is unlike its column, and for equal steps.
func (l *layout) asSeries(cells []cell, e evidence) float64 {
	var numbers []float64
	var years, unlikeYears, unlike, steps, timeSteps int
	for j, c := range cells[:min(len(cells), l.width)] {
		if n, ok := number(c); ok {
			p, stepping := &l.columns[j], continues(n.Value(), j, l.lines[l.first:])
			years, unlikeYears = years+one(isYear(c.Text)), unlikeYears+one(2*p.years < p.present)
			steps, timeSteps = steps+one(stepping), timeSteps+one(stepping && p.fractions > 0)
			unlike += one(p.fractions > 0 && !strings.ContainsAny(c.Text, ".,e"))
			numbers = append(numbers, n.Value())
		}
	}
	n, rises, even := len(numbers), 0, 0
	for k := 1; k < n; k++ {
		rises += cmp.Compare(numbers[k], numbers[k-1])
		even += one(k > 1 && isMidway(numbers[k-2], numbers[k-1], numbers[k]))
	}
	weight := 2*rowLike + when(e.words > 0, clearly)
	switch {
	case steps == n:
	case years == n && max(rises, -rises) == n-1:
		return weight - stray*several(unlikeYears) - clearly*float64(max(0, unlikeYears-1)) - when(unlike == n && n < e.filled, aside)
	case rises == n-1 && numbers[0] == 0 && numbers[n-1] == float64(n-1):
		return max(weight-rowLike*several(unlike)-clearly*float64(n-1), when(timeSteps > 0, noHeader)) - when(cells[0].Text == "", rowLike)
	case rises == n-1 && n > 2 && n < e.filled && !literal.LooksNumeric(cells[0].Text):
		return weight - when(unlike == n, rowLike*several(n)+aside) - clearly*float64(max(0, even-2))
	}
	return math.Inf(1)
}

// continues reports that column j goes on from x in equal steps, as one of times does.
func continues(x float64, j int, below []record) bool {
	if len(below) < 2 || j >= min(len(below[0].cells), len(below[1].cells)) {
		return false
	}
	a, _ := number(below[0].cells[j])
	b, ok := number(below[1].cells[j])
	return ok && isMidway(x, a.Value(), b.Value())
}

func isMidway(x, y, z float64) bool { return math.Abs(z-2*y+x) <= 1e-3*math.Abs(y-x) }
