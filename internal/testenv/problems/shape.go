package problems

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// A shape is a function of z that tends to mislead a convergence test.
type shape struct {
	name      string
	variables int // how many it needs at least

	// at returns the value, and stores the gradient, which arrives as zeros.
	at func(gradient, z vec) float64
	// start changes z, which arrives as draws from the normal distribution, into a start.
	start func(rng *rand.Rand, z vec)

	hasMinimum bool // its local minima all have the value 0; otherwise it has none
	quartic    bool // its one minimiser is z = 0, where it rises as a fourth power
	saddle     bool // at z = 0, the gradient is 0 and the Hessian has a negative eigenvalue
}

// misleadingShapes are started at, or on the way to, a point that is not a minimum.
var misleadingShapes = []shape{
	{name: "saddle", variables: 2, at: firstAndBowl(power(-1, 2)), start: stable, saddle: true},
	{name: "shallow saddle", variables: 2, at: firstAndBowl(power(-1e-3, 2)), start: stable, saddle: true},
	{name: "maximum", variables: 1, at: every(power(-1, 2)), start: atZero, saddle: true},
	{
		name: "double well", variables: 1, at: firstAndBowl(doubleWell), start: stable,
		saddle: true, hasMinimum: true,
	},
	{name: "product's saddle", variables: 2, at: product, start: atZero, saddle: true, hasMinimum: true},
	{name: "x² − y⁴", variables: 1, at: firstAndBowl(power(-1, 4)), start: stable},
	{name: "x³ at its inflection", variables: 1, at: firstAndBowl(power(1, 3)), start: stable},
	{name: "x³ from above", variables: 1, at: firstAndBowl(power(1, 3)), start: firstNear(0.2)},
	{name: "asymptote of exp(−x)", variables: 1, at: firstAndBowl(decay), start: firstNear(1)},
	{name: "asymptote of 1/x²", variables: 1, at: firstAndBowl(power(1, -2)), start: firstNear(1)},
	{name: "pole of 1/x", variables: 1, at: firstAndBowl(power(1, -1)), start: firstNear(-1)},
	{name: "pole of log|x|", variables: 1, at: firstAndBowl(logarithm), start: firstNear(1)},
	{name: "plateau", variables: 1, at: gaussianWell, start: farOut, hasMinimum: true},
	{name: "constant", variables: 1, at: every(power(1, 0)), start: anywhere},
	{name: "zero", variables: 1, at: every(power(0, 0)), start: anywhere},
}

// degenerateShapes have minima at which the Hessian is singular.
var degenerateShapes = []shape{
	{name: "rank-deficient squares", variables: 2, at: halfRank, start: usuallyAway, hasMinimum: true},
	{name: "(xy − 3)²", variables: 2, at: product, start: anywhere, hasMinimum: true},
	{name: "ring", variables: 2, at: ring, start: anywhere, hasMinimum: true},
	{
		name: "x² + y⁴", variables: 1, at: firstAndBowl(power(1, 4)), start: usuallyAway,
		hasMinimum: true, quartic: true,
	},
	{name: "Σx⁴", variables: 1, at: every(power(1, 4)), start: usuallyAway, hasMinimum: true, quartic: true},
}

// A curve is a function of one variable.
type curve func(t float64) (value, slope float64)

// power returns c·tᵖ.
func power(c, p float64) curve {
	return func(t float64) (value, slope float64) {
		if p == 0 {
			return c, 0
		}
		return c * math.Pow(t, p), c * p * math.Pow(t, p-1)
	}
}

func doubleWell(t float64) (value, slope float64) { return (t*t - 1) * (t*t - 1), 4 * t * (t*t - 1) }

func decay(t float64) (value, slope float64) { return math.Exp(-t), -math.Exp(-t) }

func logarithm(t float64) (value, slope float64) { return math.Log(math.Abs(t)), 1 / t }

// bowl is a quadratic whose curvatures fall from 1 toward 0.1.
func bowl(gradient, z vec) float64 {
	sum := 0.0
	for i, t := range z {
		curvature := 1 - 0.9*float64(i)/float64(len(z))
		sum += curvature * t * t / 2
		gradient[i] = curvature * t
	}
	return sum
}

// firstAndBowl applies c to the first variable, and a bowl to the others.
func firstAndBowl(c curve) func(gradient, z vec) float64 {
	return func(gradient, z vec) float64 {
		value, slope := c(z[0])
		gradient[0] = slope
		return value + bowl(gradient[1:], z[1:])
	}
}

// every sums c over the variables.
func every(c curve) func(gradient, z vec) float64 {
	return func(gradient, z vec) float64 {
		sum := 0.0
		for i, t := range z {
			value, slope := c(t)
			sum += value
			gradient[i] = slope
		}
		return sum
	}
}

// halfRank ignores half the variables. Once rotated, it is least squares with dependent columns.
func halfRank(gradient, z vec) float64 { return bowl(gradient[len(z)/2:], z[len(z)/2:]) }

func product(gradient, z vec) float64 {
	r := z[0]*z[1] - 3
	gradient[0] = 2 * r * z[1]
	gradient[1] = 2 * r * z[0]
	return r*r + bowl(gradient[2:], z[2:])
}

func ring(gradient, z vec) float64 {
	r := z[0]*z[0] + z[1]*z[1] - 1
	gradient[0] = 4 * r * z[0]
	gradient[1] = 4 * r * z[1]
	return r*r + bowl(gradient[2:], z[2:])
}

func gaussianWell(gradient, z vec) float64 {
	exponent := -floats.Dot(z, z) / 2
	floats.ScaleTo(gradient, math.Exp(exponent), z)
	return -math.Expm1(exponent)
}

func anywhere(*rand.Rand, vec) {}

func atZero(_ *rand.Rand, z vec) { clear(z) }

// stable starts at z = 0, or where the gradient leads there because the first variable is 0.
func stable(rng *rand.Rand, z vec) {
	z[0] = 0
	if rng.IntN(2) == 0 {
		clear(z)
	}
}

// usuallyAway sometimes starts a small problem at its minimiser, z = 0.
func usuallyAway(rng *rand.Rand, z vec) {
	if len(z) <= 10 && rng.IntN(4) == 0 {
		clear(z)
	}
}

func firstNear(t float64) func(*rand.Rand, vec) {
	return func(rng *rand.Rand, z vec) { z[0] = t * (0.5 + rng.Float64()) }
}

// farOut starts where a Gaussian is small, below the rounding of 1, or below the least float64.
func farOut(rng *rand.Rand, z vec) { floats.Scale(OneOf(rng, 6.0, 12, 45)/floats.Norm(z, 2), z) }
