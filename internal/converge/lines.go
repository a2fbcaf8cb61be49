package converge

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Limits on the work, where there are many variables.
const (
	maxAxes           = 32 // with more, none is tried, unless each gradient takes differences anyway
	lanczosSteps      = 40 // directions in which curvature is measured
	eigenvectorsTried = 3
)

// knownMinimizer returns that of a convex function, if it is feasible. It does
// not ask one that may start a run to find it, since that run would come back here.
func (s *search) knownMinimizer() []float64 {
	if !s.F.Convex || s.F.Minimizer == nil || s.F.MinimizerSolves {
		return nil
	}
	w := s.F.Minimizer()
	if len(w) != len(s.W) || !slices.Equal(s.project(slices.Clone(w)), w) {
		return nil
	}
	return w
}

func (s *search) tryEarlierDirections() {
	for _, earlier := range s.Earlier {
		if !s.finished() {
			s.try(s.from(earlier))
		}
	}
}

// firstUnits guesses at the units: a share of each coordinate.
func (s *search) firstUnits() []float64 {
	if s.F.Model != nil {
		return s.unitsOfData()
	}
	units := s.vector()
	for i, x := range s.W {
		units[i] = nearness * size(x)
	}
	return units
}

// tryAxes needs no gradient, and so is not misled by a wrong one. It also measures the units.
func (s *search) tryAxes() {
	if len(s.W) > maxAxes && !s.F.Differenced || !s.mayLackMinimum() {
		return
	}
	for i := 0; i < len(s.W) && !s.finished(); i++ {
		axis := s.vector()
		axis[i] = 1
		unit := 0.0
		for _, p := range s.try(axis) {
			if p.trend != level && p.distance < 1 {
				unit = max(unit, math.Abs(p.point[i]-s.W[i]))
			}
		}
		s.units[i] = cmp.Or(unit, s.units[i])
	}
}

// tryLeastCurvature tries the directions that curve least, or downward, which no gradient need
// point along.
func (s *search) tryLeastCurvature() {
	if !s.mayLackMinimum() {
		return
	}
	basis, products := s.lanczos()
	count, _ := basis.Dims()
	var hessian mat.Dense // in that basis
	hessian.Mul(basis, products.T())
	hessian.Add(&hessian, hessian.T())
	entries := hessian.RawMatrix().Data
	var eigen mat.EigenSym
	if kernel.FirstNonFinite(entries) >= 0 || !eigen.Factorize(mat.NewSymDense(count, entries), true) {
		return
	}
	var eigenvectors mat.Dense
	eigen.VectorsTo(&eigenvectors)
	for k := 0; k < min(count, eigenvectorsTried) && !s.finished(); k++ {
		var direction mat.VecDense
		direction.MulVec(basis.T(), eigenvectors.ColView(k))
		s.try(s.times(s.units, direction.RawVector().Data))
	}
}

// lanczos returns the rows of an orthonormal basis, and the Hessian times each.
func (s *search) lanczos() (basis, products *mat.Dense) {
	count := min(len(s.W), lanczosSteps)
	basis = mat.NewDense(count, len(s.W), nil)
	products = mat.NewDense(count, len(s.W), nil)
	for k := range count {
		// The random part carries on where the iteration would end.
		v := basis.RawRowView(k)
		for i := range v {
			v[i] = s.rng.NormFloat64()
		}
		if k > 0 && usable(products.RawRowView(k-1)) {
			last := products.RawRowView(k - 1)
			floats.AddScaled(v, 1e6/floats.Norm(last, 2), last)
		}
		for j := range 2 * k { // twice over, since the first pass cancels most of v
			earlier := basis.RawRowView(j % k)
			floats.AddScaled(v, -kernel.Dot(v, earlier), earlier)
		}
		floats.Scale(1/floats.Norm(v, 2), v)
		products.SetRow(k, s.hessianTimes(v))
	}
	return basis, products
}

// hessianTimes returns a multiple of the Hessian times v, with both measured in units.
// It is a difference of gradients.
func (s *search) hessianTimes(v []float64) []float64 {
	const step = 10 // units
	gradientAt := func(t float64) []float64 {
		u := floats.AddScaledTo(s.vector(), s.W, t, s.times(s.units, v))
		return s.reducedGradient(s.project(u))
	}
	difference := gradientAt(step)
	floats.Sub(difference, gradientAt(-step))
	return s.times(s.units, difference)
}
