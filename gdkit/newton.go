package gdkit

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Newton jumps to the stationary point of the quadratic that matches f at w:
//
//	solve ∇²f(w) d = −∇f(w)
//	w ← w + d
//
// That alone can run away, or end on a maximum. So unless Pure is set, negative
// curvature is turned positive and an [Armijo] search shortens the step.
// It needs an objective with a [Hessian]. In a [Box] it is Bertsekas's projected Newton method.
type Newton struct {
	Pure bool // take the full step whatever happens, as in Xambó's appendix
}

// Start implements [Method].
func (m Newton) Start(s *State) (Update, error) {
	f := known.Of(s.Objective)
	box, err := needBox("Newton", s)
	err = cmp.Or(err, f.CheckDense("Newton", len(s.W), len(s.W)))
	if err != nil {
		return nil, err
	}
	hess := mat.NewSymDense(len(s.W), nil)
	direction := vectorLike(s.W)
	if !f.Hess(hess, s.W) {
		return nil, lacks("Newton", "a Hessian (gdkit.Hessian), such as an objective.Formula")
	}
	var step StepRule = newPoleCheck(s)
	if m.Pure {
		step = Constant(1)
	}
	return func() {
		f.Hess(hess, s.W)
		decoupleActive(hess, s, box)
		solved := m.solve(direction, hess, s)
		if !solved {
			if m.Pure {
				s.Stuck = "the Hessian is singular, so there is no Newton step"
				return
			}
			kernel.Scale(direction, -1, s.Grad)
			floats.Scale(firstStep(s, direction), direction)
		}
		kernel.Axpy(s.W, s.StepSize(step, direction), direction)
		s.Project(s.W)
	}, nil
}

// decoupleActive keeps only the diagonal of the Hessian for each coordinate whose own Newton step
// would reach a bound. The others then do not count on a move that it cannot make.
func decoupleActive(hess *mat.SymDense, s *State, box Bounded) {
	for i, slope := range s.Grad {
		room := math.Abs(boundAgainst(box, i, slope) - s.W[i])
		if room == 0 && !kernel.Finite(hess.At(i, i)) {
			hess.SetSym(i, i, 1) // the bound holds the coordinate, so any curvature will do
		}
		active := math.Abs(slope) >= room*math.Abs(hess.At(i, i))
		if !active {
			continue
		}
		for j := range s.Grad {
			if j != i {
				hess.SetSym(i, j, 0)
			}
		}
	}
}

// solve finds the step through the eigenvectors of the Hessian, scaled to a unit
// diagonal so that the units of the coordinates do not matter.
func (m Newton) solve(direction []float64, hess *mat.SymDense, s *State) bool {
	n := len(s.W)
	scale := make([]float64, n)
	for i := range n {
		scale[i] = 1 / math.Sqrt(math.Abs(hess.At(i, i)))
		if !kernel.Finite(scale[i]) {
			scale[i] = scaleWithoutCurvature(s, i)
		}
		for j := range i + 1 {
			hess.SetSym(j, i, hess.At(j, i)*scale[i]*scale[j])
		}
	}
	var eigen mat.EigenSym
	if kernel.FirstNonFinite(hess.RawSymmetric().Data) >= 0 || !eigen.Factorize(hess, true) {
		return false
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	clear(direction)
	axis := make([]float64, n)
	for k, curvature := range eigen.Values(nil) {
		if !m.Pure {
			curvature = max(math.Abs(curvature), 1e-14)
		} else if math.Abs(curvature) < 4*kernel.Epsilon {
			return false
		}
		for i := range axis {
			axis[i] = vectors.At(i, k) * scale[i]
		}
		kernel.Axpy(direction, -kernel.Dot(axis, s.Grad)/curvature, axis)
	}
	return m.Pure || kernel.FirstNonFinite(direction) < 0
}

// scaleWithoutCurvature stands in for 1/√curvature along a coordinate in which f is linear here,
// and has the same units.
func scaleWithoutCurvature(s *State, i int) float64 {
	byValue := math.Sqrt(math.Abs(s.Value)) / math.Abs(s.Grad[i])
	byPoint := math.Sqrt(math.Abs(s.W[i] / s.Grad[i]))
	for _, scale := range []float64{byValue, byPoint} {
		if scale > 0 && kernel.Finite(scale) {
			return scale
		}
	}
	return 1
}

// String implements [fmt.Stringer].
func (m Newton) String() string {
	if m.Pure {
		return "pure Newton"
	}
	return "Newton"
}
