package problems

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
)

// A Rotated problem is a shape, such as a saddle, at a random place and under a random rotation Q:
//
//	f(w) = shape(z),  z = Q(w − centre)
//
// Its methods take and return points in the solver's units.
type Rotated struct {
	Set           gdkit.Set
	NoDerivatives bool
	Units

	shape         shape
	rotation      []vec // the rows of Q
	centre, start vec   // in the solver's units, so that a run can start exactly at z = 0
	wrapped       bool
}

// Misleading returns a problem that starts at, or leads to, a point that is not a minimum: a saddle,
// a maximum, an inflection, an asymptote, a pole, a plateau or a constant function.
func Misleading(seed uint64, t Transformation) Rotated { return rotate(misleadingShapes, seed, t) }

// Degenerate returns a problem whose minima form a valley, or are quartic.
func Degenerate(seed uint64, t Transformation) Rotated { return rotate(degenerateShapes, seed, t) }

func rotate(shapes []shape, seed uint64, t Transformation) Rotated {
	rng := rand.New(rand.NewPCG(seed, 13))
	s := shapes[seed%uint64(len(shapes))]
	n := max(s.variables, OneOf(rng, 1, 2, 2, 3, 5, 10, 20, 50))
	p := Rotated{
		Set:           t.inactiveBound(),
		NoDerivatives: rng.IntN(3) == 0,
		Units:         t.units(n, false),
		shape:         s,
		rotation:      randomRotation(rng, n),
		wrapped:       t.wrapped,
	}
	p.centre = p.toSolver(Normal(rng, n))
	if rng.IntN(4) == 0 {
		p.centre = p.toSolver(make(vec, n))
	}
	z := Normal(rng, n)
	s.start(rng, z)
	p.start = p.unrotate(z)
	floats.Mul(p.start, p.Scale)
	floats.Add(p.start, p.centre)
	return p
}

// randomRotation returns the rows of an orthogonal matrix, by Gram and Schmidt's process.
func randomRotation(rng *rand.Rand, n int) []vec {
	var rows []vec
	for range n {
		row := Normal(rng, n)
		for range 2 { // the second pass removes the rounding errors of the first
			for _, earlier := range rows {
				floats.AddScaled(row, -floats.Dot(row, earlier), earlier)
			}
		}
		floats.Scale(1/floats.Norm(row, 2), row)
		rows = append(rows, row)
	}
	return rows
}

// coordinates returns z at the solver's point x.
func (p Rotated) coordinates(x vec) vec {
	d := floats.SubTo(make(vec, len(x)), x, p.centre)
	floats.Div(d, p.Scale)
	z := make(vec, len(x))
	for i, row := range p.rotation {
		z[i] = floats.Dot(row, d)
	}
	return z
}

// unrotate returns Qᵀz.
func (p Rotated) unrotate(z vec) vec {
	d := make(vec, len(z))
	for i, row := range p.rotation {
		floats.AddScaled(d, z[i], row)
	}
	return d
}

// height returns f in the problem's own units.
func (p Rotated) height(x vec) float64 { return p.shape.at(make(vec, len(x)), p.coordinates(x)) }

func (p Rotated) value(x vec) float64 { return p.Factor*p.height(x) + p.Constant }

func (p Rotated) grad(dst, x vec) {
	gradient := make(vec, len(x))
	p.shape.at(gradient, p.coordinates(x))
	copy(dst, p.unrotate(gradient))
	p.convertGradient(dst)
}

func (p Rotated) String() string {
	return fmt.Sprintf("%s, %d variables, derivatives %v", p.shape.name, len(p.start), !p.NoDerivatives)
}

// Start returns the starting point.
func (p Rotated) Start() []float64 { return p.start }

// Objective returns f as a plain function, which declares nothing about itself.
func (p Rotated) Objective() gdkit.Objective {
	f := gdkit.Func(p.value, p.grad)
	if p.NoDerivatives {
		f = gdkit.Func(p.value, nil)
	}
	if p.wrapped {
		f = wrap(f, len(p.start))
	}
	return f
}

// Distance returns the square root of the height of x above the minimum, in the problem's own units
// and beyond the spacing of float64. For a quadratic, that is about the distance to a minimiser.
// It is +Inf if f has no minimum.
func (p Rotated) Distance(x vec) float64 {
	if !p.shape.hasMinimum {
		return math.Inf(1)
	}
	return max(0, math.Sqrt(p.height(x))-p.spacing(0))
}

// Solved reports whether x is within about 1e-8 of a minimiser.
func (p Rotated) Solved(x vec) bool {
	if p.shape.quartic { // its height is tiny long before that
		return floats.Norm(p.coordinates(x), math.Inf(1)) <= 1e-8+p.spacing(0)
	}
	return p.Distance(x) <= 1e-8
}

// AtSaddle reports whether x is within 1e-8 of a stationary point with negative curvature.
func (p Rotated) AtSaddle(x vec) bool {
	return p.shape.saddle && floats.Norm(p.coordinates(x), 2) <= 1e-8
}

// FarAlongAsymptote reports whether x has followed a valley with no minimum until f has all but
// reached its infimum.
func (p Rotated) FarAlongAsymptote(x vec) bool {
	slight := max(1e-6, 1e-12*math.Abs(p.Constant))
	return !p.shape.hasMinimum && p.coordinates(x)[0] > 5 && math.Abs(p.height(x)) < slight
}

// BesidePole reports whether x has come within 1e-4 of the plane on which f has a pole.
func (p Rotated) BesidePole(x vec) bool {
	return math.Abs(p.coordinates(x)[0]) < 1e-4 && p.height(x) < -5
}

// NearOrigin reports whether x is near z = 0, where the shapes have their saddles and inflections.
func (p Rotated) NearOrigin(x vec) bool { return floats.Norm(p.coordinates(x), 2) <= 1e-3 }

// AtBound reports whether x has reached the bound of the Set, where any shape may have a minimum.
func (p Rotated) AtBound(x vec) bool { return p.Set != nil && floats.Min(x) <= farBound*(1-1e-6) }
