package gdkit

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/known"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// advise adds to the bare reason what is known to cause such an end.
func (r *Run) advise(why string, hadGoal bool) string {
	if r.status == Converged {
		if r.curvesDown() {
			why += "; the point is a maximum or a saddle, not a minimum"
		}
		return why
	}
	if r.status == Cancelled {
		return why
	}
	if blame := r.stepTooLong(); blame != "" {
		why = blame + "; " + why
	} else if r.status == Diverged && r.last.Value > r.startValue {
		why += "; try a smaller step"
	} else if r.status == Cycling {
		why += "; try a smaller or a decreasing step"
	} else if r.status == OutOfSteps && hadGoal {
		why += "; the stopping test was not met"
		if m, ok := r.method.(Descent); ok && m.Step == nil && r.constant && r.firstSize == 1 {
			why += "; Armijo's first try always passed, so give it a larger Initial, or use Exact"
		}
	}
	form := known.Of(r.objective)
	if fault := form.ScalingFault(); fault != "" {
		why += "; " + fault + ", so standardise the data"
	}
	if _, plain := r.method.(Descent); plain && hadGoal && form.Model != nil && form.Penalised() {
		why += "; CoordinateDescent and FISTA handle an L1 penalty exactly"
	}
	return why
}

// stepTooLong names a constant step beyond the edge of stability.
func (r *Run) stepTooLong() string {
	size, constant := r.ConstantStep()
	if !constant || r.status == OutOfSteps && r.last.Value < r.startValue {
		return ""
	}
	f, edge, formula := r.objective, 2.0, "2/L"
	switch m := r.method.(type) {
	case Descent:
		if m.Direction != nil {
			return ""
		}
	case ProximalGradient:
	case Nesterov, FISTA:
		edge, formula = 1, "1/L"
	case HeavyBall:
		if m.MomentumAt != nil {
			return ""
		}
		edge, formula = 2*(1+m.Momentum), "2(1+μ)/L"
	default:
		return ""
	}
	if smooth := smoothPart(f); smooth != nil {
		f = smooth
	}
	l := smoothness(f)
	if edge /= l; !kernel.Finite(l) || size < edge*(1-1e-12) {
		return ""
	}
	if size <= edge*(1+1e-12) {
		return fmt.Sprintf("the step %s is exactly %s", text.Short(size), formula)
	}
	digits := 2
	for text.Digits(edge, digits) == text.Digits(size, digits) {
		digits++
	}
	return fmt.Sprintf("the step %s is above %s = %s", text.Digits(size, max(4, digits)), formula, text.Digits(edge, digits))
}

// curvesDown reports whether the Hessian at an unconstrained end has a negative eigenvalue.
func (r *Run) curvesDown() bool {
	h, ok := r.objective.(Hessian)
	descent, _ := r.method.(Descent)
	convex, declared := r.objective.(Convex)
	if !ok || len(r.start) > 100 || descent.Within != nil || declared && convex.Convex() || r.last.GradNorm > 1e-6 {
		return false
	}
	hess := mat.NewSymDense(len(r.start), nil)
	var eigen mat.EigenSym
	if !h.Hess(hess, r.last.W) || kernel.FirstNonFinite(hess.RawSymmetric().Data) >= 0 || !eigen.Factorize(hess, false) {
		return false
	}
	values := eigen.Values(nil)
	return values[0] < -1e-6*max(1, values[len(values)-1])
}
