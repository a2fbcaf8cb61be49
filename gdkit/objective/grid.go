package objective

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// lambdas returns the given penalties, or else the usual ones, from the largest down.
func (m *Model) lambdas(lambdas []float64, ridge bool) []float64 {
	const count = 100
	if lambdas == nil {
		var top float64
		span := 1e3
		switch {
		case ridge:
			top, span = 10*m.p.RidgeScale(), 1e5
		case m.p.SmoothLoss() == nil:
			top = m.p.LambdaMaxBound()
		default:
			top = m.LambdaMax()
		}
		top = cmp.Or(top, 1) // zero data have the same solution for every λ
		lambdas = floats.LogSpan(make([]float64, count), top/span, top)
		lambdas[count-1] = top
	}
	return slices.SortedFunc(slices.Values(lambdas), func(a, b float64) int { return cmp.Compare(b, a) })
}

// extendGrid tries penalties beyond the usual ones, a factor of 10 at a time.
func (c *crossValidation) extendGrid() error {
	v := c.result
	smallest := func() float64 { return slices.Min(v.Lambdas) }

	// The usual penalties suit the largest column. They hold a far smaller one at 0 throughout, so
	// the error may seem to be least, or level, before that column has had any effect.
	needed := smallest() * c.smallestColumnFactor()
	for smallest() > 10*needed {
		if err := c.try(decadeBelow(smallest())); err != nil {
			return err
		}
	}

	// The error of a perfect fit falls for ever, so there must be a limit.
	const maxDecades = 8
	for decade := range maxDecades {
		if decade > 0 && v.hasLevelledOff() {
			break
		}
		var more []float64
		switch v.Best {
		case smallest():
			more = decadeBelow(v.Best)
		case v.Lambdas[0]:
			more = decadeAbove(v.Best)
		default:
			return nil
		}
		if err := c.try(more); err != nil {
			return err
		}
	}
	return nil
}

// smallestColumnFactor returns the factor by which a penalty must fall to have the effect on the
// smallest column that it had on the largest. It is 1 if the columns outnumber the rows, since
// a small penalty then fits the noise whatever their sizes.
func (c *crossValidation) smallestColumnFactor() float64 {
	p := &c.model.p
	if p.Cols >= p.Rows {
		return 1
	}
	factor := max(p.ColumnSizeRatio(), 1e-30)
	if c.Ridge {
		return factor * factor
	}
	return factor
}

// So many penalties are added for each factor of 10.
const perDecade = 10

func decadeBelow(lambda float64) (lambdas []float64) {
	for i := 1.0; i <= perDecade; i++ {
		lambdas = append(lambdas, lambda*math.Pow(10, -i/perDecade))
	}
	return lambdas
}

func decadeAbove(lambda float64) (lambdas []float64) {
	for i := float64(perDecade); i >= 1; i-- {
		lambdas = append(lambdas, lambda*math.Pow(10, i/perDecade))
	}
	return lambdas
}
