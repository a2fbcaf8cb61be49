package gdkit

import (
	"fmt"
	"strings"

	"github.com/gdkit-go/gdkit/internal/converge"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// advise adds to the bare reason what is known to cause such an end, and what would help.
// TestAdviceWorks follows each piece.
func (r *Run) advise(why string, finding converge.Finding, hadGoal bool) string {
	missedOnlyTolerance := r.status == Stalled && finding.Minimum()
	switch {
	case finding == converge.Separable:
		return why + "; add a ridge penalty"
	case r.leftSet:
		return why + "; a method keeps to it by calling State.Project"
	case r.status == Converged || r.status == Cancelled || r.status == Saddle:
		return why
	case finding.NoMinimum() || missedOnlyTolerance:
		return why
	}
	parts := []string{why}
	if r.status == OutOfSteps && hadGoal {
		parts = append(parts, "the stopping test was not met")
	}
	if cause := r.stepTooLong(); cause != "" {
		parts = []string{cause, why}
	} else if advice := r.adviceOnStep(hadGoal); advice != "" {
		parts = append(parts, advice)
	}
	if fault := r.f.ScalingFault(); fault != "" {
		parts = append(parts, fault+", so standardise the data")
	}
	_, plain := r.method.(Descent)
	if plain && hadGoal && r.f.Penalised() && r.f.ModelInSet() != nil {
		parts = append(parts, "CoordinateDescent and FISTA handle an L1 penalty exactly")
	}
	return strings.Join(parts, "; ")
}

// adviceOnStep speaks only of settings that the method has.
func (r *Run) adviceOnStep(hadGoal bool) string {
	overshot := r.status == Cycling || r.status == Diverged && r.last.Value > r.startValue
	if r.status == Diverged && r.last.Value < r.startValue { // it was going downhill
		return ""
	}
	switch m := r.method.(type) {
	case Newton:
		if m.Pure && r.status != OutOfSteps {
			return "leave Pure out, so that each step goes downhill"
		}
		return ""
	case CoordinateDescent, LevenbergMarquardt, Gonum:
		return ""
	case Descent:
		armijo, ok := m.Step.(Armijo)
		if ok && hadGoal && !overshot && r.constant && r.firstSize == armijo.withDefaults().Initial {
			return "Armijo's first try always passed, so give it a larger Initial or leave Step out"
		}
	}
	switch {
	case !overshot:
		return ""
	case r.status == Cycling:
		return "try a smaller or a decreasing step"
	}
	return "try a smaller step"
}

// stepTooLong names a constant step beyond the edge of stability.
func (r *Run) stepTooLong() string {
	size, constant := r.ConstantStep()
	if !constant || r.status == OutOfSteps && r.last.Value < r.startValue {
		return ""
	}
	edge, formula := 2.0, "2/L"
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
	l := r.f.Smoothness()
	if r.f.Penalised() {
		l = r.f.Split.Smooth().Smoothness()
	}
	edge /= l
	if !kernel.Finite(l) || size < edge*(1-1e-12) {
		return ""
	}
	if size <= edge*(1+1e-12) {
		return fmt.Sprintf("the step %s is exactly %s", text.Short(size), formula)
	}
	digits := 2
	for text.Digits(edge, digits) == text.Digits(size, digits) {
		digits++
	}
	return fmt.Sprintf("the step %s is above %s = %s",
		text.Digits(size, max(4, digits)), formula, text.Digits(edge, digits))
}
