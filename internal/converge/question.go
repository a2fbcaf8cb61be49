// Package converge says whether a point is a minimiser, from the function, the constraint
// and the point. It takes no scale from the way that a run came.
//
// A duality gap within the tolerance, or within the rounding of the value, is a certificate, and settles it. Otherwise the judge
// tries to refute the claim by looking along lines through the point: the way the run came,
// the axes, the directions that curve least, and the least subgradient, which it renews after
// each failure so that it finds valleys and ridges. If on some line f falls one way, the point
// is no minimiser. If f falls both ways, it is a saddle. If it does neither for a long
// way, it is flat there. If f rises both ways on every line, the point passes.
//
// hearing.go tries one line, and ray.go one way along it. compare.go says what counts as a
// rise or a fall. lines.go and bundle.go choose the lines.
package converge

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/known"
)

// A Set is a gdkit.Set.
type Set interface{ Project(w []float64) }

// A Question asks whether W minimises F. Nothing in it is changed.
type Question struct {
	F       *known.Form
	Set     Set // nil if every point is feasible
	W, Grad []float64
	Value   float64

	Certifier  glm.Certifier           // nil if there is no duality gap
	Earlier    [][]float64             // points that led here, which give directions and nothing else
	Strict     bool                    // the run could still improve, so a point is near only within the precision of f
	Thorough   bool                    // look on after a refutation, for a better account of it
	Evaluating func(values, grads int) // called before each evaluation, if not nil
}

// A Finding is what a point is. Of several that apply, the last in this list is given.
type Finding int

// The findings. The first five are stationary points.
const (
	SmallGap     Finding = iota // the duality gap certifies a minimiser
	KnownMinimum                // the value is the known minimum of a convex function
	Unrefuted                   // no lower point was found
	Flat                        // nor was one, but f is constant along a line
	Saddle                      // f falls both ways along a line
	Undecided                   // no lower point was found, but the slope is not small
	Lower                       // f falls one way along a line
	Plateau                     // it does so only after a flat stretch
	Endless                     // it does so, and never rises again
	Separable                   // a plane separates the classes of a logistic loss, though some rows may lie on it
	OneClass                    // its labels are all the same
)

// Stationary reports whether a run may be said to have converged at such a point.
func (f Finding) Stationary() bool { return f <= Saddle }

// NoMinimum reports whether going on could lead to no minimiser.
func (f Finding) NoMinimum() bool { return f >= Endless }

// A Verdict is a finding, and the lowest point of the line that gave it, if f falls along that.
type Verdict struct {
	Finding
	Point []float64
	Value float64
	Least bool // the point is the known minimiser
}

// Judge answers the question.
func (q Question) Judge() Verdict {
	gap := math.Inf(1)
	if q.Certifier != nil {
		gap = q.Certifier(q.W, q.Value, q.Grad)
	}
	if gap <= ValueTolerance*q.Value {
		return Verdict{Finding: SmallGap}
	}
	if finding, ok := q.lacksMinimum(); ok {
		return Verdict{Finding: finding}
	}
	h := newHearing(q)
	if gap <= h.slack {
		return Verdict{Finding: SmallGap}
	}
	atLeast := false
	if least := h.knownMinimizer(); least != nil {
		seen := h.compare(least)
		if seen.trend == falls && !h.mirage(seen) {
			return Verdict{Finding: Lower, Point: least, Value: seen.value, Least: true}
		}
		atLeast = seen.trend == level // the search still follows, since what a user declares may be wrong
	}
	for _, search := range []func(){h.tryTheWayItCame, h.tryAxes, h.tryStepsOfData, h.tryLeastSubgradients, h.tryBends} {
		if !h.closed() {
			search()
		}
	}
	if atLeast && h.verdict.Finding <= Flat {
		return Verdict{Finding: KnownMinimum}
	}
	return h.verdict
}

// CurvesDown reports whether f falls below its tangent plane both ways along some line, so that W is
// no minimiser whatever its gradient. That does not follow against a set or a penalty, so there it is false.
func (q Question) CurvesDown() bool {
	if q.F.Convex || q.Set != nil || q.F.Penalised() {
		return false
	}
	f, slope, offset := q.F, q.Grad, make([]float64, len(q.W))
	q.Grad, q.Thorough, q.F = make([]float64, len(q.W)), true, &known.Form{
		Value:       func(u []float64) float64 { return f.Value(u) - floats.Dot(slope, floats.SubTo(offset, u, q.W)) },
		Grad:        func(dst, u []float64) { f.Grad(dst, u); floats.Sub(dst, slope) },
		Differenced: f.Differenced,
	}
	h := newHearing(q)
	h.tryAxes()
	h.tryBends()
	return h.curvesDown
}

// lacksMinimum looks for a proof, in the data, that there is no minimiser.
func (q Question) lacksMinimum() (Finding, bool) {
	data := q.F.Model
	if data == nil || q.Set != nil {
		return 0, false
	}
	if data.OneClass() {
		return OneClass, true
	}
	separates := data.Separates(q.W)
	for _, earlier := range q.Earlier {
		separates = separates || data.Separates(floats.SubTo(make([]float64, len(q.W)), q.W, earlier))
	}
	return Separable, separates
}
