package problems

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// A Fit is a curve with data that lie exactly on it. The curve is one of these:
//
//	exponential:  y = baseline + amplitude·exp(−(t − t₀)/duration), where t₀ is the first t
//	Gaussian:     y = baseline + amplitude·exp(−((t − peakTime)/duration)²/2)
type Fit struct {
	gaussian, noJacobian bool
	units                Units
	answer, start        vec
	t, y                 vec
}

// The places of a Fit's parameters. An exponential lacks the last.
const (
	baseline = iota
	amplitude
	duration
	peakTime
)

// PerfectFit returns the fit of a seed. Every 48 seeds in a row cover both curves, with and without
// a Jacobian, with y and t in units of 1, 1e12 and 1e-12, and with t as a Unix time.
func PerfectFit(seed uint64) Fit {
	rng := rand.New(rand.NewPCG(seed, 14))
	yUnit := vec{1, 1e12, 1e-12}[seed/4%3]
	tUnit := vec{1, 1e12, 1e-12, 1}[seed/12%4]
	tOrigin := vec{0, 0, 0, unixTime}[seed/12%4]
	p := Fit{
		gaussian:   seed%2 == 0,
		noJacobian: seed/2%2 == 0,
		units:      Units{Scale: vec{yUnit, yUnit, tUnit}, Origin: make(vec, 3)},
		answer:     vec{OneOf(rng, 0, rng.NormFloat64()), 1 + 2*rng.Float64(), 1 + rng.Float64()},
	}
	if p.gaussian {
		p.units.Scale = append(p.units.Scale, tUnit)
		p.units.Origin = append(p.units.Origin, tOrigin)
		p.answer = append(p.answer, 4+2*rng.Float64())
	}
	for _, w := range p.answer {
		p.start = append(p.start, w+0.8*(rng.Float64()-0.5))
	}
	for i := range 41 {
		p.t = append(p.t, tOrigin+tUnit*float64(i)/4)
	}
	truth := p.units.toSolver(p.answer)
	for _, t := range p.t {
		p.y = append(p.y, p.curve(make(vec, len(truth)), truth, t))
	}
	return p
}

// curve returns y at t, and stores its gradient with respect to the parameters x.
func (p Fit) curve(gradient, x vec, t float64) float64 {
	var height float64
	if p.gaussian {
		u := (t - x[peakTime]) / x[duration]
		height = math.Exp(-u * u / 2)
		gradient[peakTime] = x[amplitude] * height * u / x[duration]
		gradient[duration] = gradient[peakTime] * u
	} else {
		u := (t - p.t[0]) / x[duration]
		height = math.Exp(-u)
		gradient[duration] = x[amplitude] * height * u / x[duration]
	}
	gradient[baseline] = 1
	gradient[amplitude] = height
	return x[baseline] + x[amplitude]*height
}

// Objective returns half the sum of the squared residuals.
func (p Fit) Objective() gdkit.Objective {
	f := objective.Residuals(len(p.t), func(dst, x vec) {
		unused := make(vec, len(x))
		for i, t := range p.t {
			dst[i] = p.curve(unused, x, t)
		}
		floats.Sub(dst, p.y)
	})
	if p.noJacobian {
		return f
	}
	return f.WithJacobian(func(dst *mat.Dense, x vec) {
		for i, t := range p.t {
			p.curve(dst.RawRowView(i), x, t)
		}
	})
}

// Start returns the starting point.
func (p Fit) Start() []float64 { return p.units.toSolver(p.start) }

// Distance returns the largest error in a parameter, in units in which each is about 1.
func (p Fit) Distance(x vec) float64 { return p.units.distance(x, p.answer) }

func (p Fit) String() string {
	name := "exponential"
	if p.gaussian {
		name = "Gaussian"
	}
	return fmt.Sprintf("%s, y in units of %g, t in units of %g from %g, Jacobian %v",
		name, p.units.Scale[baseline], p.units.Scale[duration], p.t[0], !p.noJacobian)
}
