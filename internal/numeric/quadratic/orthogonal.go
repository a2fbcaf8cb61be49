package quadratic

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// orthogonalise makes the factor afresh by Gram-Schmidt on the vectors, if there is room for them.
// It puts the face in the order of the factor.
//
// The Hessian squares their condition number, so its Cholesky factor cannot tell vectors that are
// nearly dependent, such as powers of the year, from vectors that are dependent. This one can.
func (p *Problem) orthogonalise(f face) {
	const mostNumbers = 1 << 25 // 256 MB
	if len(f)*(len(p.Residual.Values)+len(f)) > mostNumbers {
		return
	}
	factor := p.Factor
	*factor = Factor{}
	// Of dependent vectors the last is left out, so that should be the least accurate.
	slices.SortStableFunc(f, func(a, b free) int {
		return cmp.Compare(p.errorFactor(a.ID), p.errorFactor(b.ID))
	})
	basis := make([][]float64, len(f)) // nil for a dependent vector
	errors := make([]float64, len(f))  // of the vectors
	for k, c := range f {
		p.CheckContext()
		v := p.writeOut(f, k)
		row := make([]float64, k+1)
		for range 2 { // the second pass removes what rounding left of the first
			for i, b := range basis[:k] {
				if b != nil {
					along := kernel.Dot(b, v)
					kernel.Axpy(v, -along, b)
					row[i] += along
				}
			}
		}
		length := math.Sqrt(c.diagonal())
		errors[k] = 4 * kernel.Epsilon * length * p.errorFactor(c.ID)
		row[k] = floats.Norm(v, 2)
		switch {
		case row[k] > errors[k]+factor.errorOfCombination(row[:k], errors):
			floats.Scale(1/row[k], v)
			basis[k] = v
		case c.Kink == 0 && c.Linear == 0: // its slope is rounding, so it should stay where it is
			row[k] = length
		default:
			row[k] = math.Sqrt(damping) * length
		}
		factor.rows = append(factor.rows, row)
		factor.ids = append(factor.ids, c.ID)
	}
}

// hasNoisyVector reports whether some vector is so inaccurate that, were it dependent on others,
// a damped step would go far along its error.
func (p *Problem) hasNoisyVector(f face) bool {
	return slices.ContainsFunc(f, func(c free) bool {
		return p.errorFactor(c.ID)*kernel.Epsilon > damping
	})
}

func (p *Problem) errorFactor(id int) float64 {
	if p.ErrorFactor == nil {
		return 1
	}
	return p.ErrorFactor(id)
}

// errorOfCombination returns the error in the combination of the factor's vectors that has these
// components, given the error in each vector.
func (f *Factor) errorOfCombination(components, errors []float64) (sum float64) {
	for k, coefficient := range f.solveTransposed(slices.Clone(components)) {
		sum += math.Abs(coefficient) * errors[k]
	}
	return sum
}

// writeOut returns coordinate k of the face as a plain vector, such that the products of those
// vectors are the Hessian.
func (p *Problem) writeOut(f face, k int) []float64 {
	c := f[k]
	n := len(p.Residual.Values)
	v := make([]float64, n+1+len(f))
	c.AddTo(v[:n], 1)
	if p.ExtraSign < 0 {
		floats.AddConst(-c.Extra/math.Sqrt(p.totalWeight()), v[:n])
	} else {
		v[n] = p.ExtraSign * c.Extra
	}
	for i, weight := range p.Weights {
		v[i] *= math.Sqrt(weight)
	}
	v[n+1+k] = math.Sqrt(c.Curvature)
	return v
}
