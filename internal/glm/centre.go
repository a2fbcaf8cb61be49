package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// An offset is worth removing once it is this many times the spread.
const largeOffset = 10

// A centring removes large offsets, such as those of Unix times, from y and from the columns.
// A free intercept absorbs them, so the problem is the same but for the meaning of the intercept,
// and its predictions keep their digits.
type centring struct {
	data      *Data     // without the offsets
	ofColumns []float64 // 0 for a column that is left as it is
	ofY       float64
}

// newCentring returns nil if there is no offset to remove.
func (p *Problem) newCentring() *centring {
	if !p.hasFreeIntercept() {
		return nil
	}
	c := &centring{ofColumns: make([]float64, p.Cols)}
	for j := range c.ofColumns {
		if !p.mayHaveOffset(j) {
			continue
		}
		if stats := p.columns(); math.Abs(stats.mean[j]) > largeOffset*stats.spread[j] {
			c.ofColumns[j] = stats.mean[j]
		}
	}
	if p.Loss.Traits().OfResidual {
		if centre, spread := p.typicalTarget(); math.Abs(centre) > largeOffset*spread {
			c.ofY = centre
		}
	}
	x := p.Matrix
	if floats.Norm(c.ofColumns, 1) > 0 {
		x = x.less(c.ofColumns)
	} else if c.ofY == 0 {
		return nil
	}
	y := slices.Clone(p.y)
	floats.AddConst(-c.ofY, y)
	c.data = givenData{x: x, y: y}.weighted(p.weights)
	return c
}

// mayHaveOffset glances at column j, which for most data saves a pass to measure the columns.
func (d *Data) mayHaveOffset(j int) bool {
	if d.sparse != nil {
		rows := d.sparse.Column(j).At
		// Zeros with more of the weight than this spread a column too widely.
		const mostZeros = 1.0 / (largeOffset * largeOffset)
		return 2*len(rows) > d.Rows && d.shareOfWeight(rows) > 1-mostZeros
	}
	const samples = 16
	first := d.denseRow(0)[j]
	for i := 0; i < d.Rows; i += 1 + d.Rows/samples {
		if !(math.Abs(d.denseRow(i)[j]-first) < math.Abs(first)) {
			return false
		}
	}
	return true
}

func (d *Data) shareOfWeight(rows []int32) float64 {
	sum := 0.0
	for _, i := range rows {
		sum += d.weightOf(int(i))
	}
	return sum / d.total
}

// typicalTarget returns the median of a sample of y, and the median distance from that.
// Outliers change neither.
func (d *Data) typicalTarget() (centre, spread float64) {
	const mostSamples = 1000
	var sample []float64
	for i := 0; i < d.Rows; i += 1 + d.Rows/mostSamples {
		sample = append(sample, d.y[i])
	}
	centre = median(sample)
	for k, y := range sample {
		sample[k] = math.Abs(y - centre)
	}
	return centre, median(sample)
}

// less returns a copy of the matrix with an offset taken from each column. A sparse column that
// has a large offset is nearly full already.
func (m *Matrix) less(offsets []float64) *Matrix {
	if m.sparse == nil {
		return newDense(m.Rows, m.Cols, func(row []float64, i int) {
			kernel.Axpby(row, 1, m.denseRow(i), -1, offsets)
		})
	}
	return newSparse(m.Rows, m.Cols, func(visit func(i, j int, x float64)) {
		m.sparse.Each(visit)
		for j, offset := range offsets {
			for i := 0; offset != 0 && i < m.Rows; i++ {
				visit(i, j, -offset)
			}
		}
	})
}

// centredIntercept returns the intercept that the point w has in the centred problem.
func (c *centring) centredIntercept(w []float64) float64 { return c.moveIntercept(w, 1) }

// givenIntercept is the inverse of [centring.centredIntercept].
func (c *centring) givenIntercept(centred []float64) float64 { return c.moveIntercept(centred, -1) }

// moveIntercept returns w[0] + sign·(offsetsᵀβ − the offset of y). The terms cancel, so it is a
// compensated sum, which keeps the rounding error of each product and each addition.
func (c *centring) moveIntercept(w []float64, sign float64) float64 {
	sum, lost := w[0], 0.0
	add := func(offset, b float64) {
		term := float64(offset * b) // the conversion forbids a fused multiply-add
		next := sum + term
		added := next - sum
		lost += math.FMA(offset, b, -term) + (sum - (next - added)) + (term - added)
		sum = next
	}
	add(c.ofY, -sign)
	for j, offset := range c.ofColumns {
		add(offset, sign*w[1+j])
	}
	return sum + lost
}
