package converge

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

const (
	leastLanczosSteps = 10
	eigenvectorsTried = 3
)

// tryLeastCurvature tries the directions that curve least, or downward, which no gradient need
// point along.
func (s *search) tryLeastCurvature() {
	basis, products := s.lanczos()
	count := len(basis)
	// A run that has come downhill is seldom at a saddle, but one that never moved may well be.
	if isZero(s.travel) && count < min(len(s.W), leastLanczosSteps) && len(s.W) > 1 && !s.F.Convex {
		s.note(Evidence{Finding: Unaffordable})
	}
	if count == 0 {
		s.try(s.randomMove(s.units))
		return
	}
	hessian := mat.NewSymDense(count, nil) // in that basis
	for i := range count {
		for j := range i + 1 {
			hessian.SetSym(i, j, kernel.Dot(basis[i], products[j])+kernel.Dot(basis[j], products[i]))
		}
	}
	var eigen mat.EigenSym
	if kernel.FirstNonFinite(hessian.RawSymmetric().Data) >= 0 || !eigen.Factorize(hessian, true) {
		return
	}
	var eigenvectors mat.Dense
	eigen.VectorsTo(&eigenvectors)
	for k := range min(count, eigenvectorsTried) {
		direction := s.vector()
		for i, v := range basis {
			floats.AddScaled(direction, eigenvectors.At(i, k), v)
		}
		direction = s.times(s.units, direction)
		l := s.try(direction)
		for side, sign := range []float64{1, -1} {
			if !s.finished() && s.rises(l.ends[side]) {
				s.ray(direction, sign).lookBeyond(l.ends[side])
			}
		}
	}
}

// lookBeyond goes on past a rise that is so gentle that the error in an eigenvector could make it.
// That error would hide the fall of −y⁴ beside x².
func (r ray) lookBeyond(p probe) {
	const gentle = 1e-5 // of the rise along a typical line
	for p.t < growth && !r.falls(p) {
		length := p.t / r.unit()
		if p.change > gentle*length*length*typical*r.errorBound {
			return
		}
		p = r.probe(8 * p.t)
	}
	if r.falls(p) {
		r.follow(p)
	}
}

// lanczos returns an orthonormal basis, and the Hessian times each of its vectors.
func (s *search) lanczos() (basis, products [][]float64) {
	for k := 0; k < s.lanczosSteps() && len(s.W) > 1 && s.affords(1, searchEnd); k++ {
		// The random part carries on where the iteration would end.
		v := s.vector()
		for i := range v {
			v[i] = s.rng.NormFloat64()
		}
		if k > 0 && usable(products[k-1]) {
			floats.AddScaled(v, 1e6/floats.Norm(products[k-1], 2), products[k-1])
		}
		for j := range 2 * k { // twice over, since the first pass cancels most of v
			floats.AddScaled(v, -kernel.Dot(v, basis[j%k]), basis[j%k])
		}
		floats.Scale(1/floats.Norm(v, 2), v)
		basis = append(basis, v)
		products = append(products, s.hessianTimes(v))
	}
	return basis, products
}

// lanczosSteps returns the most directions in which curvature is measured.
func (s *search) lanczosSteps() int {
	if len(s.W) > manyVariables {
		return roundsForMany
	}
	return len(s.W)
}

// hessianTimes returns a multiple of the Hessian times v, with both measured in units.
// It is a difference of gradients.
func (s *search) hessianTimes(v []float64) []float64 {
	step := min(1e-5*s.typicalSpan, 1e6) // in units
	if s.F.Differenced {
		step = kernel.Clamp(1e-3*s.typicalSpan, 100, 1e8)
	}
	for i, x := range s.W { // the move must survive rounding
		step = max(step, 1e4*kernel.Epsilon*math.Abs(x)/s.units[i])
	}
	move := s.times(s.units, v)
	before := s.slope
	if s.prox != nil { // a bound acts on one side only
		before = s.reducedGradient(s.moved(s.W, -step, move))
	}
	difference := s.reducedGradient(s.moved(s.W, step, move))
	floats.Sub(difference, before)
	return s.scaled(1/s.errorBound, s.times(s.units, difference))
}
