package scene

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/theory"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// farAbove is the ratio of a bound to its run at which the gap needs explaining.
const farAbove = 1e4

// A theorem bounds a run of descent with a constant step.
type theorem struct {
	check     func(run *gdkit.Run) theory.Check
	legend    string // defines what the bound's formula does not
	ofAverage bool   // whether it bounds the error of the average of the iterates
}

// theorems lists the theorems for which f has the constants, the strongest first.
func (f Function) theorems(step float64, minimizer []float64) (list []theorem) {
	if l := f.f.Smoothness(); !math.IsInf(l, 1) {
		if f.strong > 0 {
			q := max(math.Abs(1-step*f.strong), math.Abs(1-step*l))
			list = append(list, theorem{
				check:  func(run *gdkit.Run) theory.Check { return theory.LinearRate(run, f.strong) },
				legend: ", where q = max(|1 − ηm|, |1 − ηL|) = " + text.Number(q),
			})
		}
		if math.Abs(step*l-1) < 1e-9 {
			list = append(list, theorem{check: theory.SmoothRate})
		} else {
			list = append(list, theorem{check: theory.Theorem33})
		}
	}
	if rho := f.f.Lipschitz(); !math.IsInf(rho, 1) {
		list = append(list, theorem{
			check: func(run *gdkit.Run) theory.Check {
				return theory.Note23(run, minimizer, rho)
			},
			ofAverage: true,
		})
	}
	return list
}

// addBound takes the first theorem that applies to the run, and says why those before it do not.
func (r *Result) addBound(run *gdkit.Run, f Function, minimizer []float64) {
	if f.formula != nil {
		// The theorems may assume what the samples suggest, but the run's own verdict may not. So
		// they check a second run, which takes the same steps.
		assumed := f.f.WithConvexity().WithMinimizer(minimizer)
		again, err := gdkit.Minimize(assumed, run.Start(), run.Method(), gdkit.MaxSteps(run.Steps()))
		if err != nil {
			r.Remark = "No bound: " + err.Error() + "."
			return
		}
		run = again
	}
	step, _ := run.ConstantStep()
	var unmet []string // the assumptions that do not hold
	for _, t := range f.theorems(step, minimizer) {
		switch check := t.check(run); check.Verdict {
		case theory.Unmet:
			unmet = append(unmet, check.Note)
		case theory.Violated:
			r.Remark = fmt.Sprintf("No bound: this run refutes the constants, or f is not convex. "+
				"They promise %s ≤ %s %s, but it is %s.",
				check.LeftName, text.Short(check.Right), check.Note, text.Short(check.Left))
			return
		case theory.Holds:
			r.setBound(t, check)
			if unmet != nil {
				r.Remark = "No faster rate is promised: " + unmet[0] + "."
			}
			return
		}
	}
	if unmet != nil {
		r.Remark = "No bound: " + strings.Join(slices.Compact(unmet), "; ") + "."
	}
}

// setBound records the bound of a theorem that holds.
func (r *Result) setBound(t theorem, check theory.Check) {
	r.BoundName = check.Name + ": " + check.LeftName + " ≤ " + check.RightName + t.legend
	for _, sides := range check.Trace {
		r.Bound.add(sides.Right)
		if t.ofAverage {
			r.Averages.add(sides.Left)
		}
		// An error of 0 may be only rounding.
		if sides.Left > 0 && sides.Right > farAbove*sides.Left {
			r.Remark = "The bound is far above this run. It must hold for every function " +
				"with these constants, from every start as far away."
		}
	}
}
