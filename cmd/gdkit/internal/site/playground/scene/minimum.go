package scene

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// findMinimizer returns the end of the first run that converges to a local minimum, and
// the name of its method. Newton's can stall at a kink, where the others may not.
func (f Function) findMinimizer(start []float64) (minimizer []float64, methodName string) {
	for _, m := range []struct {
		name string
		gdkit.Method
	}{
		{"Newton's method", gdkit.Newton{}},
		{"coordinate descent", gdkit.CoordinateDescent{}},
		{"conjugate gradient", gdkit.ConjugateGradient{}},
	} {
		run, err := f.minimize(start, m.Method, 200)
		if err == nil && run.Converged() {
			return run.Last(), m.name
		}
	}
	return nil, ""
}

// chooseMeasure chooses what to plot as the error. The runs' own lowest value would not do for
// the minimum, since on a log axis every run would seem to converge fast as it neared that.
func (s *Scene) chooseMeasure(f Function, best []float64) func(gdkit.Step) float64 {
	s.Measure = "f(w) − min f"
	minimizer := s.Minimizer
	if minimizer == nil && f.formula != nil {
		s.Measure = "f(w) − lowest local minimum found"
		// The best point may be a saddle, so the search starts a little to one side of it.
		minimizer, _ = f.findMinimizer(s.State.View.beside(best))
	}
	if minimizer == nil || s.isClearlyLower(f, best, minimizer) {
		s.Measure = "‖∇f(w)‖, as min f was not found"
		return func(step gdkit.Step) float64 { return step.GradNorm }
	}
	minimum := f.f.Value(minimizer)
	return func(step gdkit.Step) float64 { return step.Value - minimum }
}

// isClearlyLower reports whether f is lower at w than at a minimiser that was found numerically,
// by more than the error of that minimiser could explain.
func (s *Scene) isClearlyLower(f Function, w, minimizer []float64) bool {
	minimum := f.f.Value(minimizer)
	rise := math.Abs(f.f.Value(s.State.View.beside(minimizer)) - minimum)
	return f.f.Value(w) < minimum-rise-rounding.OfUnknown(minimum)
}

// describeEnd says how a run ended and, if it converged, where.
func (s *Scene) describeEnd(run *gdkit.Run, f Function) string {
	if !run.Converged() {
		return run.Reason()
	}
	kind := "a local minimum"
	if f.f.Convex() {
		kind = "the global minimum"
	}
	return fmt.Sprintf("%s. It ends at %s, where f = %s, which is %s.",
		run.Reason(), s.describePoint(run.Last()), text.Short(run.Value()), kind)
}

// describePoint writes "(x, y) ≈ (1, 2)".
func (s *Scene) describePoint(w []float64) string {
	names := s.Variables[0]
	if len(s.Variables) == 2 {
		names = "(" + names + ", " + s.Variables[1] + ")"
	}
	return names + " ≈ " + s.State.View.describe(w)
}

// beside returns a point that is too close to w for the picture to tell them apart.
func (v View) beside(w []float64) []float64 {
	direction := []float64{0.6, 0.8}[:len(w)]
	return floats.AddScaledTo(make([]float64, len(w)), w, v.Radius/1000, direction)
}

// describe writes a point, with 0 for a coordinate that is too small to see.
func (v View) describe(w []float64) string {
	w = slices.Clone(w)
	for i, x := range w {
		if math.Abs(x) < 1e-5*v.Radius {
			w[i] = 0
		}
	}
	return text.VectorDigits(w, 5)
}
