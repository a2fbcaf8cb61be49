package glm

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A block of rows is multiplied by w and then, still in cache, added to the gradient.
const (
	blockFloats = 2048
	blockRows   = 256
)

// A blockLoss is given the predictions for a block of rows that begins at row from. It replaces
// each by the slope of its loss, and returns the sum of the losses.
type blockLoss func(z []float64, from int) float64

// partial is what one chunk of rows adds to the loss and its gradient.
type partial struct {
	loss, slopeSum float64
	grad           []float64
	z              [2][blockRows]float64
}

// pass applies the loss to Xβ, and stores Xᵀ·slopes in grad. Either of those slices may be nil, and its
// product is then left out. It returns the sums of the losses and of their slopes.
func (m *Matrix) pass(grad, beta []float64, loss blockLoss) (sum, slopeSum float64) {
	if m.sparse != nil {
		return m.passColumns(grad, beta, loss)
	}
	held, _ := m.scratch.Get().(*[]partial)
	if held == nil {
		parts := make([]partial, kernel.Parts(m.Rows/64, m.entries()))
		for k := range parts {
			// The spare room keeps threads off each other's cache lines.
			parts[k].grad = make([]float64, m.Cols, m.Cols+8)
		}
		held = &parts
	}
	defer m.scratch.Put(held)
	parts := *held
	withGrad := grad != nil
	if len(parts) == 1 {
		m.passRows(&parts[0], 0, m.Rows, withGrad, beta, loss)
	} else {
		kernel.InParallel(len(parts), func(k int) {
			rows := (m.Rows/len(parts) + 4) &^ 3 // the kernels take four at a time
			m.passRows(&parts[k], k*rows, min((k+1)*rows, m.Rows), withGrad, beta, loss)
		})
	}
	clear(grad)
	for k := range parts {
		sum += parts[k].loss
		slopeSum += parts[k].slopeSum
		if withGrad {
			kernel.Axpy(grad, 1, parts[k].grad)
		}
	}
	return sum, slopeSum
}

// passRows reads its rows from memory once, for both products.
func (m *Matrix) passRows(part *partial, from, to int, withGrad bool, beta []float64, loss blockLoss) {
	var sum, slopeSum float64
	clear(part.grad)
	rows := min(max(blockFloats/m.Cols&^3, 4), blockRows)
	var earlier, slopes []float64 // the block before, whose rows are yet to be added
	overlap := withGrad && beta != nil && m.Cols >= 32 && to-from < m.Rows
	for ; from < to; from += rows {
		z := part.z[from/rows%2][:min(rows, to-from)]
		x := m.x[from*m.stride:]
		if overlap {
			kernel.MulVecAddRows(z, x, m.stride, beta, part.grad, earlier, slopes)
		} else {
			kernel.AddRows(part.grad, earlier, m.stride, slopes)
			if beta != nil {
				kernel.MulVec(z, x, m.stride, beta)
			}
		}
		sum += loss(z, from)
		if withGrad {
			slopeSum += floats.Sum(z)
			earlier, slopes = x, z
		}
	}
	kernel.AddRows(part.grad, earlier, m.stride, slopes)
	part.loss, part.slopeSum = sum, slopeSum
}

func (m *Matrix) passColumns(grad, beta []float64, loss blockLoss) (sum, slopeSum float64) {
	z := make([]float64, m.Rows)
	for j, b := range beta {
		if b != 0 {
			m.sparse.Column(j).AddTo(z, b)
		}
	}
	sum = loss(z, 0)
	if grad != nil {
		m.sparse.DotColumns(grad, z)
	}
	return sum, floats.Sum(z)
}

// Times returns intercept + Xβ.
func (m *Matrix) Times(intercept float64, beta []float64) []float64 {
	predictions := make([]float64, m.Rows)
	m.pass(nil, beta, func(z []float64, from int) float64 {
		copy(predictions[from:], z)
		return 0
	})
	floats.AddConst(intercept, predictions)
	return predictions
}

// correlations returns Xᵀ·slopes.
func (m *Matrix) correlations(slopes []float64) []float64 {
	product := make([]float64, m.Cols)
	m.pass(product, nil, func(z []float64, from int) float64 {
		copy(z, slopes[from:])
		return 0
	})
	return product
}
