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

// A claim is a constant that a reader may give for a typed formula.
type claim struct {
	key          string // in the link
	name, symbol string
	check        func(f gdkit.Objective, value float64, r theory.Region) theory.Check
	declare      func(f *Function, value float64)
}

var claims = []claim{
	{
		key: "L", name: "smoothness", symbol: "L",
		check:   theory.Smoothness,
		declare: func(f *Function, l float64) { f.f = f.f.WithSmoothness(l) },
	},
	{
		key: "strong", name: "strong convexity", symbol: "m",
		check:   theory.StrongConvexity,
		declare: func(f *Function, m float64) { f.strong = m },
	},
	{
		key: "rho", name: "Lipschitz constant", symbol: "ρ",
		check:   theory.Lipschitz,
		declare: func(f *Function, rho float64) { f.f = f.f.WithLipschitz(rho) },
	},
}

func (s *Scene) note(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

// testClaims returns f with the constants that hold on samples. If they can give a
// bound, it also sets the scene's minimiser. The notes say what became of each.
func (s *Scene) testClaims(f Function) Function {
	if len(s.State.Constants) == 0 {
		s.note("Give L or ρ for a bound on descent with a constant step. " +
			"L and m together give the linear rate.")
		return f
	}
	minimizer, methodName := f.findMinimizer(s.State.Start)
	regions := s.State.regions(minimizer)
	var accepted []string
	for _, c := range claims {
		value, given := s.State.Constants[c.key]
		if !given {
			continue
		}
		holds := s.testClaim(c, value, f.f, regions)
		if holds {
			c.declare(&f, value)
			accepted = append(accepted, c.symbol+" = "+text.Number(value))
		}
	}
	if accepted != nil {
		s.note("Samples across the view found nothing against %s. That is evidence, not proof.",
			strings.Join(accepted, " and "))
	}
	switch convexity := f.testConvexity(regions[0]); {
	case convexity.Verdict == theory.Violated:
		s.note("No bound: f is not convex. A chord passes below it %s.", convexity.Note)
	case !f.hasRate():
		s.note("No bound: it needs a true L or ρ.")
	case minimizer == nil:
		s.note("No bound: it needs a minimiser, and the solver converged to none.")
	case convexity.Verdict == theory.Unmet:
		s.note("No bound: the samples cannot tell whether f is convex, since %s.", convexity.Note)
	default:
		s.note("The minimiser w* ≈ %s was found numerically, by %s.",
			s.State.View.describe(minimizer), methodName)
		s.Minimizer = minimizer
	}
	return f
}

// testConvexity samples chords of a typed formula. A violation counts only if it is beyond the
// formula's own rounding error, which values alone may not show: log(1 + eˣ) − x is a staircase
// near x = 32, and looks exact on each stair.
func (f Function) testConvexity(region theory.Region) theory.Check {
	check := theory.Convexity(f.f, region)
	errorBound := 0.0
	for _, w := range check.Witness {
		errorBound += f.formula.RoundingError(w)
	}
	excess := check.Left - check.Right
	if check.Verdict == theory.Violated && excess <= errorBound && !math.IsInf(excess, 1) {
		check.Verdict = theory.Unmet
		check.Note = "rounding hides its curvature"
	}
	return check
}

// testClaim reports whether a constant holds on samples, and adds a note if it does not.
func (s *Scene) testClaim(c claim, value float64, f gdkit.Objective, regions []theory.Region) bool {
	if value <= 0 {
		s.Refuted = append(s.Refuted, c.key)
		s.note("%s must be above 0.", c.symbol)
		return false
	}
	check := c.check(f, value, regions[0])
	for _, closer := range regions[1:] {
		// In so small a region rounding often hides the answer, so only a violation counts.
		again := c.check(f, value, closer)
		if again.Verdict == theory.Violated && check.Verdict != theory.Violated {
			check = again
		}
	}
	switch check.Verdict {
	case theory.Violated:
		s.Refuted = append(s.Refuted, c.key)
		s.note("%s = %s is false: %s, %s is %s, which is above %s = %s.",
			c.symbol, text.Number(value), check.Note,
			check.LeftName, text.Number(check.Left), check.RightName, text.Number(check.Right))
	case theory.Unmet:
		s.note("%s = %s is not used, since %s.", c.symbol, text.Number(value), check.Note)
	}
	return check.Holds()
}

// regions returns the view, widened to hold the start and the minimiser. If there is a
// minimiser, a small region around it follows, since wide samples miss a kink or a flat spot.
func (s State) regions(minimizer []float64) []theory.Region {
	const samples = 500 // they are drawn again at each move of a slider
	wide := theory.Region{Samples: samples}
	near := theory.Region{Samples: samples / 5}
	for i, x := range s.Start {
		centre := []float64{s.View.X, s.View.Y}[i]
		ends := []float64{x, centre - s.View.Radius, centre + s.View.Radius}
		if minimizer != nil {
			ends = append(ends, minimizer[i])
			near.Lower = append(near.Lower, minimizer[i]-s.View.Radius/1000)
			near.Upper = append(near.Upper, minimizer[i]+s.View.Radius/1000)
		}
		wide.Lower = append(wide.Lower, slices.Min(ends))
		wide.Upper = append(wide.Upper, slices.Max(ends))
	}
	if minimizer == nil {
		return []theory.Region{wide}
	}
	return []theory.Region{wide, near}
}

// hasRate reports whether f has one of the constants that a rate of convergence needs.
func (f Function) hasRate() bool {
	return !math.IsInf(min(f.f.Smoothness(), f.f.Lipschitz()), 1)
}

// describeConstants says what is known of a listed function.
func (f Function) describeConstants() string {
	switch {
	case !f.f.Convex():
		return "No bound: this function is not convex."
	case f.f.Minimizer() == nil:
		return "No bound: this function has no minimiser."
	}
	var known []string
	for i, value := range []float64{f.f.Smoothness(), f.strong, f.f.Lipschitz()} {
		if value > 0 && !math.IsInf(value, 1) {
			known = append(known, claims[i].name+" "+claims[i].symbol+" = "+text.Short(value))
		}
	}
	return "This function is convex, with " + strings.Join(known, " and ") +
		". The bounds are for descent with a constant step."
}
