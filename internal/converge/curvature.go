package converge

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

const eigenvectorsTried = 3

// tryLeastCurvature tries the directions that curve least, or downward, which no gradient need
// point along.
func (s *search) tryLeastCurvature() {
	if len(s.W) == 1 {
		return
	}
	s.tryEigenvectors(s.curvatureStep(min(1e-7*s.typicalSpan, 1e6)))
	// With no way that it came, a point's span is only its size, and that may be an offset.
	if isZero(s.travel) && !s.F.Differenced && !s.finished() && s.affords(len(s.W), smoothEnd) {
		s.tryEigenvectors(s.curvatureStep(typical))
	}
}

// tryEigenvectors compares slopes that are so many units apart.
func (s *search) tryEigenvectors(step float64) {
	basis, products := s.lanczos(step)
	count := len(basis)
	if count == 0 {
		return
	}
	hessian := mat.NewSymDense(count, nil) // in that basis
	for i := range count {
		for j := range i + 1 {
			hessian.SetSym(i, j, kernel.Dot(basis[i], products[j])+kernel.Dot(basis[j], products[i]))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(hessian, true) {
		return
	}
	var eigenvectors mat.Dense
	eigen.VectorsTo(&eigenvectors)
	for k := range min(count, eigenvectorsTried) {
		if k > 0 && !s.affords(0, searchEnd) {
			break
		}
		direction := s.vector()
		for i, v := range basis {
			floats.AddScaled(direction, eigenvectors.At(i, k), v)
		}
		s.lookBeyond(s.try(s.times(s.units, direction)))
	}
}

// lookBeyond goes on past rises that are so gentle that the error in an eigenvector could make
// them. That error would hide the fall of −y⁴ beside x², or the tail of an exponential.
func (s *search) lookBeyond(l line) {
	const gentle, withinRounding = 1e-5, 1e-10 // of the rise along a typical line
	if s.finished() || !s.rises(l.ends[0]) || !s.rises(l.ends[1]) {
		return
	}
	for k, r := range l.rays {
		if least := s.leastResolved() * r.unit(); l.ends[k].t < least {
			l.ends[k] = r.probe(least)
		}
	}
	veryGentle := l.rays[0].steepness(l.ends[0]) < withinRounding
	for k, r := range l.rays {
		for l.ends[k].t < 1e3 && !s.falls(l.ends[k]) && r.steepness(l.ends[k]) < gentle {
			l.ends[k] = r.probe(8 * l.ends[k].t)
		}
	}
	s.followFalls(&l)
	if veryGentle {
		s.noteIfLevelsOff(l)
	}
}

// steepness returns the rise at a probe, as a share of that along a typical line.
func (r ray) steepness(p probe) float64 {
	length := p.t / r.unit()
	return p.change / (typical * r.errorBound) / length / length
}

// lanczos returns an orthonormal basis, and a multiple of the Hessian times each of its vectors, all
// measured in units.
func (s *search) lanczos(step float64) (basis, products [][]float64) {
	steps, cost := s.lanczosCost()
	slopeAt := s.slopesForCurvature(step)
	var atW []float64
	for range steps {
		if !s.affordsCalls(cost, lanczosEnd) {
			break
		}
		if atW == nil {
			atW = slopeAt(s.W)
		}
		// Rounding and the set change the move, so the basis is made of the moves as they were.
		u := s.moved(s.W, step, s.times(s.units, s.nextDirection(basis, products)))
		v := floats.DivTo(s.vector(), s.toward(u), s.units)
		product := s.times(s.units, floats.SubTo(s.vector(), slopeAt(u), atW))
		floats.Scale(1/s.errorBound, product)
		for j, earlier := range basis {
			part := kernel.Dot(v, earlier)
			floats.AddScaled(v, -part, earlier)
			floats.AddScaled(product, -part, products[j])
		}
		length := floats.Norm(v, 2)
		if length > step/100 && kernel.FirstNonFinite(product) < 0 {
			basis = append(basis, s.scaled(1/length, v))
			products = append(products, s.scaled(1/length, product))
		}
	}
	return basis, products
}

// nextDirection returns the last product, made orthogonal to the basis and of length 1.
func (s *search) nextDirection(basis, products [][]float64) []float64 {
	v := s.vector()
	for i := range v {
		v[i] = s.rng.NormFloat64() // this carries on where the iteration would end
	}
	if k := len(products) - 1; k >= 0 && usable(products[k]) {
		floats.AddScaled(v, 1e6/floats.Norm(products[k], 2), products[k])
	}
	for range 2 { // twice over, since the first pass cancels most of v
		for i := range v {
			if s.held(i) && !s.euclidean() {
				v[i] = 0
			}
		}
		for _, earlier := range basis {
			floats.AddScaled(v, -kernel.Dot(v, earlier), earlier)
		}
	}
	if usable(v) {
		floats.Scale(1/floats.Norm(v, 2), v)
	}
	return v
}

// curvatureStep returns the length, in units, over which slopes are compared. It is step if that is
// long enough for their errors.
func (s *search) curvatureStep(step float64) float64 {
	if s.F.Differenced {
		step = kernel.Clamp(1e-4*s.typicalSpan, 10, 1e8)
	}
	return max(step, s.leastResolved())
}

// slopesForCurvature returns a reduced gradient. Forward differences
// are enough here, since their errors cancel between two points.
func (s *search) slopesForCurvature(step float64) func(u []float64) []float64 {
	if !s.F.Differenced || s.prox != nil {
		return s.reducedGradient
	}
	return func(u []float64) []float64 {
		here := s.value(u)
		slope := s.vector()
		x := append(s.vector()[:0], u...)
		for i, centre := range u {
			x[i] = centre + step*s.units[i]
			slope[i] = (s.value(x) - here) / (x[i] - centre)
			x[i] = centre
		}
		return slope
	}
}
