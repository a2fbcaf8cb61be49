package gdkit

import (
	"cmp"
	"math"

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
// curvature is turned positive and an [Armijo] search shortens the step. Where the Hessian is
// singular, that search begins at the minimum along d.
//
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
	poles := newPoleCheck(s)
	return func() {
		f.Hess(hess, s.W)
		decoupleActive(hess, s, box)
		singular := m.solve(direction, hess, s)
		switch {
		case m.Pure && singular:
			s.Stuck = "the Hessian is singular, so there is no Newton step"
			return
		case m.Pure:
			s.Size = 1
		case singular:
			s.Size = poles.backtrack(direction, sizeWithoutCurvature(s, direction))
		default:
			s.Size = poles.backtrack(direction, 1)
		}
		kernel.Axpy(s.W, s.Size, direction)
		s.Project(s.W)
	}, nil
}

// sizeWithoutCurvature is the step size to try when a singular Hessian suggests none. It is the
// minimum along the line, since f curves there. Backtracking alone can pass over every place where
// f curves, as it does on a Huber loss with a small δ.
func sizeWithoutCurvature(s *State, direction []float64) float64 {
	slope := kernel.Dot(s.Grad, direction)
	if !(slope < 0) {
		return 1
	}
	const fullStep = 1 // with the least curvature that solve allows, this is already very long
	size := lineMinimum(s, direction, slope, firstStep(s, direction), fullStep)
	return cmp.Or(size, fullStep)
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
// diagonal so that the units of the coordinates do not matter. If the Hessian is singular the step
// only gives a direction, which is −∇f if there is no better.
func (m Newton) solve(direction []float64, hess *mat.SymDense, s *State) (singular bool) {
	n := len(s.W)
	scale := scaleOf(hess, s)
	for i := range n {
		for j := range i + 1 {
			hess.SetSym(j, i, hess.At(j, i)*scale[i]*scale[j])
		}
	}
	var eigen mat.EigenSym
	if kernel.FirstNonFinite(hess.RawSymmetric().Data) >= 0 || !eigen.Factorize(hess, true) {
		steepestStep(direction, s)
		return true
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	clear(direction)
	axis := make([]float64, n)
	for k, curvature := range eigen.Values(nil) {
		singular = singular || math.Abs(curvature) < 4*kernel.Epsilon
		if !m.Pure {
			curvature = max(math.Abs(curvature), 1e-14)
		}
		for i := range axis {
			axis[i] = vectors.At(i, k) * scale[i]
		}
		kernel.Axpy(direction, -kernel.Dot(axis, s.Grad)/curvature, axis)
	}
	if !m.Pure && kernel.FirstNonFinite(direction) >= 0 {
		steepestStep(direction, s)
		return true
	}
	return singular
}

// scaleOf returns a length for each coordinate that makes the Hessian's entries about 1.
func scaleOf(hess *mat.SymDense, s *State) []float64 {
	ofDiagonal := func(i int) float64 { return 1 / math.Sqrt(math.Abs(hess.At(i, i))) }
	scale := vectorLike(s.W)
	for i := range scale {
		scale[i] = ofDiagonal(i)
		if kernel.Finite(scale[i]) {
			continue
		}
		// f is linear in this coordinate, so its ties to the others give its scale.
		for j := range scale {
			if kernel.Finite(ofDiagonal(j)) {
				scale[i] = min(scale[i], 1/math.Abs(hess.At(i, j)*ofDiagonal(j)))
			}
		}
		if !kernel.Finite(scale[i]) { // it has none, so measure how f curves further off
			scale[i] = secantScale(s, i, 1)
		}
	}
	return scale
}

// steepestStep stores in dst a cautious step along −∇f.
func steepestStep(dst []float64, s *State) {
	kernel.Scale(dst, -1, s.Grad)
	kernel.Scale(dst, firstStep(s, dst), dst)
}

// String implements [fmt.Stringer].
func (m Newton) String() string {
	if m.Pure {
		return "pure Newton"
	}
	return "Newton"
}
