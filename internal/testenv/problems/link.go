package problems

import "math"

// A link is a convex function of one variable, whose minimiser is 0.
type link struct {
	name string
	at   func(t float64) (value, slope, curvature float64)
}

var links = []link{
	{"square", func(t float64) (value, slope, curvature float64) {
		return t * t / 2, t, 1
	}},
	{"exp", func(t float64) (value, slope, curvature float64) {
		return math.Exp(t) - t - 1, math.Expm1(t), math.Exp(t)
	}},
	{"cosh", func(t float64) (value, slope, curvature float64) {
		return math.Cosh(t), math.Sinh(t), math.Cosh(t)
	}},
	{"root", func(t float64) (value, slope, curvature float64) {
		r := math.Hypot(1, t)
		return r - 1, t / r, 1 / (r * r * r)
	}},
	{"quartic", func(t float64) (value, slope, curvature float64) {
		return t*t*t*t + t*t, 4*t*t*t + 2*t, 12*t*t + 2
	}},
}
