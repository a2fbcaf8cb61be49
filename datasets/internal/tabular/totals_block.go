package tabular

import (
	"math"
	"slices"
	"strings"
)

// An addend is a column of numbers, in one way of reading them.
type addend struct {
	values []float64 // NaN where missing; it may end before the table does
	texts  []string  // as written, in each row that may be a total
}

func (a *addend) at(row int) float64 {
	if row >= len(a.values) {
		return math.NaN()
	}
	return a.values[row]
}

// addendsOf returns a column's numbers, and their texts in some rows, which are in order. If the
// decimal mark is still in doubt, it returns both readings.
func addendsOf(c *Column, rows []int) []addend {
	s := &c.stats
	if s.numbers.count == 0 || 2*s.numbers.count < s.present() {
		return nil
	}
	texts := make([]string, 0, len(rows))
	for row, from := range c.written.all(c.file.rows()) {
		if len(texts) < len(rows) && rows[len(texts)] == row {
			texts = append(texts, strings.Clone(from.Text))
		}
	}
	withPoint := addend{values: c.Values, texts: texts}
	if s.eitherMark.count == 0 || s.pointOnly.count > 0 {
		return []addend{withPoint}
	}
	withComma := addend{values: slices.Clone(c.Values), texts: texts}
	for row, from := range c.written.all(len(c.Values)) {
		if n, _ := parseNumber(from); n.IsComma {
			withComma.values[row] = n.Comma
		}
	}
	if s.commaOnly.count > 0 {
		return []addend{withComma}
	}
	return []addend{withPoint, withComma}
}

// A tally sums up the numbers of one addend in some rows.
type tally struct {
	extent
	sum float64
}

func (t *tally) add(x float64) {
	t.extent.add(x)
	t.sum += x
}

func (t *tally) merge(other tally) {
	t.extent.merge(other.extent)
	t.sum += other.sum
}

// A block sums up some consecutive rows of data.
type block struct {
	rows    int
	tallies [][2]tally // of each column's addends
}

func newBlock(columns [][]addend) *block { return &block{tallies: make([][2]tally, len(columns))} }

func (b *block) add(columns [][]addend, row int) {
	b.rows++
	for j, addends := range columns {
		for k := range addends {
			if x := addends[k].at(row); !math.IsNaN(x) {
				b.tallies[j][k].add(x)
			}
		}
	}
}

func (b *block) merge(other *block) {
	b.rows += other.rows
	for j := range b.tallies {
		b.tallies[j][0].merge(other.tallies[j][0])
		b.tallies[j][1].merge(other.tallies[j][1])
	}
}

// An agreement says how well the numbers of a row are the sums, or the means, of a block.
type agreement struct {
	rows   int // of the block
	misses int // numbers that are neither

	// Some columns may be rates, which do not add up. So a number that agrees outweighs more
	// misses the more digits it has: one for one digit, four for two, and so on.
	weight float64

	// The numbers would agree by chance about once in 10 to the power of this.
	digits float64
}

// holds reports whether the numbers that agree outweigh the others, or there are none to compare.
func (a agreement) holds() bool { return a.misses == 0 || a.weight > float64(a.misses) }

// isEvidence is false if nothing was added up, as in a row of zeros or below a single row.
func (a agreement) isEvidence() bool { return a.rows > 1 && a.weight > 0 }

// agreement compares a candidate's numbers with a statistic of the block.
func (b *block) agreement(columns [][]addend, c *candidate, s statistic) agreement {
	total := agreement{rows: b.rows}
	var shapes []float64 // proportional columns agree together, so only one of them is evidence
	for j, addends := range columns {
		best, shape := agreement{misses: 1}, 0.0
		for k := range addends {
			t, x := b.tallies[j][k], addends[k].at(c.row)
			a := t.agreement(x, addends[k].texts[c.index], s)
			if a.misses < best.misses || a.weight > best.weight {
				best, shape = a, t.high/x
			}
		}
		total.misses += best.misses
		total.weight += best.weight
		if total.misses > 0 && c.statistic == noStatistic {
			break
		}
		sameShape := func(other float64) bool { return math.Abs(other-shape) < 1e-4 }
		doubles := c.statistic == noStatistic && math.Abs(shape-0.5) < 0.005 // as 1, 1, 2, 4, 8 does
		if best.digits > 0 && total.digits < ampleDigits && !doubles &&
			!slices.ContainsFunc(shapes, sameShape) {
			total.digits += best.digits
			shapes = append(shapes, shape)
		}
	}
	return total
}

// agreement compares one number, which is written as text, with a statistic of the tally.
func (t tally) agreement(x float64, text string, s statistic) agreement {
	if math.IsNaN(x) || x == 0 {
		return agreement{}
	}
	if t.count == 0 {
		return agreement{misses: 1}
	}
	written, meaningful := significantDigits(text)
	size := math.Abs(x)
	firstPlace := math.Pow10(int(math.Floor(math.Log10(size))))
	lastPlace := firstPlace / math.Pow10(written-1)
	resolution := firstPlace / math.Pow10(meaningful-1)

	// The number is rounded to its last place, and so were the terms.
	n := float64(t.count)
	sumError := math.Abs(t.sum - x)
	meanError := math.Abs(t.sum/n - x)
	isSum := sumError <= lastPlace/2+size*min(0.01, math.Sqrt(n)/math.Pow10(written-1))
	isMean := meanError <= lastPlace/2+min(0.01*size, lastPlace/2)
	isKey := x == t.low && x == t.high // such as the year of a subtotal
	countsOn := t.width() == n-1 && (x == t.high+1 || x == t.low-1)

	weight := math.Pow(4, float64(written-1))
	switch {
	case t.count == 1 && x == t.sum:
		return agreement{weight: weight}
	case t.count > 1 && isSum && s != mean:
		return agreement{weight: weight, digits: math.Log10(size / max(resolution, 2*sumError))}
	case isMean && s != sum && t.low < t.high:
		digits := math.Log10(t.width() / max(resolution, 2*meanError))
		return agreement{weight: weight, digits: digits}
	case isSum || isMean || isKey || countsOn:
		return agreement{}
	}
	return agreement{misses: 1}
}

// significantDigits counts the digits of a number from the first that is not 0, with and without
// the zeros at its end. It stops where the rounding of a long sum would show.
func significantDigits(number string) (written, meaningful int) {
	const maxDigits = 12
	for _, r := range strings.TrimLeft(number, "EURe") { // a currency is no exponent
		switch {
		case written == maxDigits || r == 'e' || r == 'E':
			return max(1, written), max(1, meaningful)
		case r >= '1' && r <= '9':
			written++
			meaningful = written
		case r == '0' && written > 0:
			written++
		}
	}
	return max(1, written), max(1, meaningful)
}
