package theory

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/converge"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Optimal checks that 0 ∈ ∂f(w), which for a convex f says that w is a minimiser.
// Left is the distance from 0 to the set, and the witness is its shortest vector.
// On the boundary of a constraint the set includes the normal cone.
//
// A computed minimiser is seldom exact, so the check also holds in these cases:
//
//   - The slope vanishes within 13 digits of w. A coordinate below 1e-15 may be taken for 0.
//   - The slope vanishes within 8 digits of w, and no value is found that is lower by more than
//     rounding. A coordinate below 1e-7 may be taken for 0.
//   - f is a model whose duality gap certifies w. Left is then that gap.
//
// Otherwise it is [Violated] if f can be lowered by more than ten times its rounding and 1e-11
// of its value, and [Unmet] if not. Where the slope vanishes within 8 digits, the fall must also
// exceed 1e-20.
// It is Unmet too if the slope vanishes but f is lower elsewhere, as at a saddle.
func Optimal(f gdkit.Objective, w []float64) Check {
	c := statement("0 ∈ ∂f("+text.Vector(w)+")", "distance from 0 to ∂f(w)", "rounding")
	if reason := cannotEvaluate(f, w); reason != "" {
		return c.unless(reason)
	}
	strict, point := lastDigits.check(c, f, w)
	gap, certified := certifiedGap(f, w)
	switch {
	case certified && strict.Holds():
		return strict
	case certified:
		c.LeftName, c.RightName = "duality gap", "tolerance"
		tolerance := max(gap, converge.ValueTolerance*math.Abs(f.Value(w)))
		return c.compare(gap, tolerance, 0, 0).at("the gap certifies a minimiser")
	case strict.Holds():
		return strict.unless(lowerElsewhere(f, point))
	case strict.Verdict == Unmet:
		return strict
	}

	rough, point := eightDigits.check(c, f, w)
	fall := decreaseFound(f, w, append(downhill(w, strict.Witness[0]), point)...)
	errorAtW := valueError(f, w)
	fall -= errorAtW + valueError(f, point)
	negligible := 10 * (errorAtW + converge.ValueTolerance*math.Abs(f.Value(w)))
	if rough.Holds() {
		if fall <= 0 {
			return rough.unless(lowerElsewhere(f, point))
		}
		negligible += 1e-20 // at a minimum of 0 the value gives no scale
	}
	return strict.unless(reasonIf(fall <= negligible,
		"the slope is not 0, but f can be lowered too little to tell w from a minimiser"))
}

// lowerElsewhere returns a reason if the stationary point w is not a minimiser.
func lowerElsewhere(f gdkit.Objective, w []float64) string {
	lowerPoints := downhill(w, gradient(f, w))
	if !known.Of(f).Convex {
		wide := around(w, func(i int) float64 { return 10 * max(1, math.Abs(w[i])) }) // any will do
		lowerPoints = append(lowerPoints, Subgradient(f, w, make([]float64, len(w)), wide).Witness...)
	}
	decrease := decreaseFound(f, w, lowerPoints...)
	return reasonIf(decrease > worthOfLastDigits(f, w),
		"the slopes at w vanish, yet f is lower elsewhere by %v: "+
			"it is not convex, or its slopes are too coarse to tell", decrease)
}

// worthOfLastDigits returns how much of f(w) may come from the error that w is allowed. Along a
// narrow valley that error can be a hundred times what the slope shows.
func worthOfLastDigits(f gdkit.Objective, w []float64) (worth float64) {
	value := f.Value(w)
	for i, x := range w {
		length := max(100*lastDigits.share*math.Abs(x), lastDigits.zero)
		u := projection(known.Of(f).Set, moved(w, length, axis(len(w), i)))
		if change := math.Abs(f.Value(u) - value); kernel.Finite(change) {
			worth += change
		}
	}
	if worth >= math.Abs(value) { // the minimum may be 0
		return math.Abs(value)
	}
	// Beside a large offset, such as a Unix time, the last digits are worth too much to excuse.
	return min(worth, converge.ValueTolerance*math.Abs(value))
}

// downhill returns points against a gradient, from the last digit of w to the seventh.
func downhill(w, grad []float64) (points [][]float64) {
	unit := floats.ScaleTo(make([]float64, len(w)), 1/floats.Norm(grad, 2), grad)
	if kernel.FirstNonFinite(unit) >= 0 {
		return nil
	}
	size := cmp.Or(sizeAlong(w, unit), eightDigits.zero)
	for share := kernel.Epsilon; share < 1e-7; share *= 2 {
		points = append(points, moved(w, -share*size, unit))
	}
	return points
}

// EpsilonOptimal checks that f(w) ≤ min f + eps, for an objective that knows its minimiser.
func EpsilonOptimal(f gdkit.Objective, w []float64, eps float64) Check {
	c := statement("ε-optimality of "+text.Vector(w), "f(w) − f(w*)", "ε")
	wStar := objective.From(f).Minimizer()
	reason := cmp.Or(cannotEvaluate(f, w), reasonIf(wStar == nil, noMinimizer), notPositive("ε", eps))
	if reason != "" {
		return c.unless(reason)
	}
	decrease := decreaseFound(f, wStar, w)
	excess := f.Value(w) - f.Value(wStar)
	c = c.compare(excess, eps, valueError(f, w, wStar)+decrease, eps).at("", w)
	return c.unless(notMinimizer(decrease, max(eps, excess)))
}

const (
	noMinimizer      = "no minimiser of f is known; declare one with WithMinimizer"
	noMinimizerInSet = "no minimiser of f within the set is known; declare one with WithMinimizer, " +
		"or declare WithConvexity so that one is searched for"
)

// notMinimizer returns a reason if f is lower than at w* by too much for a statement about
// differences of this size.
func notMinimizer(decrease, size float64) string {
	return reasonIf(decrease > 1e-3*size,
		"the declared w* is not a minimiser: f is lower elsewhere by %v", decrease)
}
