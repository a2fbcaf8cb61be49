package problems

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
)

// unixTime is a date in November 2023, in seconds.
const unixTime = 1.7e9

// A Transformation changes a problem's units or its wrapping, and not its answer.
// The zero value changes nothing.
type Transformation struct {
	Name string

	factor, constant float64 // f becomes factor·f + constant
	scale, origin    float64 // the first variable w becomes scale·w + origin
	all              bool    // so does every other variable
	wrapped          bool    // f is passed through the combinators of package objective
	bounded          bool    // a problem with no constraint gets a bound that is not active
}

// Transformations lists those that the tests apply. A transformation's place in the list decides
// which seeds it is given, so add new ones at the end.
var Transformations = []Transformation{
	{Name: "a bound", bounded: true},
	{Name: "in billions", scale: 1e-9},
	{Name: "in millionths", scale: 1e6},
	{Name: "minus 1e9", constant: -1e9},
	{Name: "plus 1e4", constant: 1e4},
	{Name: "times 1e-9", factor: 1e-9},
	{Name: "times 1e9", factor: 1e9},
	{Name: "wrapped", wrapped: true},
	{Name: "times 1e12", factor: 1e12},
	{Name: "times 1e-12", factor: 1e-12},
	{Name: "a variable times 1e12", scale: 1e12},
	{Name: "a variable times 1e-12", scale: 1e-12},
	{Name: "a variable plus a Unix time", origin: unixTime},
	{Name: "every variable plus a Unix time", origin: unixTime, all: true},
}

// farBound is a lower bound on every variable that is far from any answer.
const farBound = -1e3

// inactiveBound returns the set of a problem that has none of its own, which may be nil.
func (t Transformation) inactiveBound() gdkit.Set {
	if !t.bounded {
		return nil
	}
	return gdkit.Box{Lower: vec{farBound}}
}

// Units convert between a problem's own variables w and the solver's variables x.
type Units struct {
	Factor, Constant float64 // the solver sees Factor·f + Constant
	Scale, Origin    vec     // x = Scale·w + Origin
}

// units returns those of n variables. If alike is set, every variable gets the same scale.
func (t Transformation) units(n int, alike bool) Units {
	u := Units{Factor: 1, Constant: t.constant, Scale: slices.Repeat(vec{1}, n), Origin: make(vec, n)}
	if t.factor != 0 {
		u.Factor = t.factor
	}
	for i := range n {
		changes := i == 0 || t.all
		if t.scale != 0 && (changes || alike) {
			u.Scale[i] = t.scale
		}
		if changes {
			u.Origin[i] = t.origin
		}
	}
	return u
}

func (u Units) toSolver(w vec) vec {
	x := floats.MulTo(make(vec, len(w)), w, u.Scale)
	floats.Add(x, u.Origin)
	return x
}

func (u Units) fromSolver(x vec) vec {
	w := floats.SubTo(make(vec, len(x)), x, u.Origin)
	floats.Div(w, u.Scale)
	return w
}

// convertGradient replaces a gradient in the problem's own units by the solver's.
func (u Units) convertGradient(g vec) {
	floats.Scale(u.Factor, g)
	floats.Div(g, u.Scale)
}

func (u Units) shifted() bool { return floats.Norm(u.Origin, 1) > 0 }

// spacing returns the distance in w between the float64 values of variable i near its origin.
func (u Units) spacing(i int) float64 {
	next := math.Nextafter(u.Origin[i], math.Inf(1))
	return (next - u.Origin[i]) / u.Scale[i]
}

// distance returns the largest error in a variable of the solver's point x, beyond the spacing of
// float64 at that variable's origin. It is in the problem's own units.
func (u Units) distance(x, answer vec) float64 {
	largest := 0.0
	for i, w := range u.fromSolver(x) {
		largest = max(largest, math.Abs(w-answer[i])-u.spacing(i))
	}
	return largest
}
