package problems

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize/functions"
)

// A GonumFunction is one of the test functions of gonum.
type GonumFunction interface {
	Func([]float64) float64
	Grad(dst, w []float64)
	Minima() []functions.Minimum
}

// Published lists the problems of Moré, Garbow and Hillstrom (1981) that gonum has, with their
// usual starts.
var Published = []struct {
	F     GonumFunction
	Start vec
}{
	{functions.Beale{}, vec{1, 1}},
	{functions.BiggsEXP6{}, vec{1, 2, 1, 1, 1, 1}},
	{functions.Box3D{}, vec{0, 10, 20}},
	{functions.BrownBadlyScaled{}, vec{1, 1}},
	{functions.BrownAndDennis{}, vec{25, 5, -5, -1}},
	{functions.ExtendedPowellSingular{}, vec{3, -1, 0, 1}},
	{functions.ExtendedRosenbrock{}, vec{-1.2, 1}},
	{functions.Gaussian{}, vec{0.4, 1, 0}},
	{functions.GulfResearchAndDevelopment{}, vec{5, 2.5, 0.15}},
	{functions.HelicalValley{}, vec{-1, 0, 0}},
	{functions.PenaltyI{}, vec{1, 2, 3, 4}},
	{functions.PenaltyII{}, vec{0.5, 0.5, 0.5, 0.5}},
	{functions.PowellBadlyScaled{}, vec{0, 1}},
	{functions.Trigonometric{}, slices.Repeat(vec{0.1}, 10)},
	{functions.VariablyDimensioned{}, vec{0.75, 0.5, 0.25, 0}},
	{functions.Watson{}, make(vec, 6)},
	{functions.Wood{}, vec{-3, -1, -3, -1}},
}

// ScaledStart returns a multiple of a usual start, which makes a published problem harder.
func ScaledStart(usual vec, times float64) []float64 {
	start := floats.ScaleTo(make(vec, len(usual)), times, usual)
	if times > 1 && floats.Norm(start, 1) == 0 {
		floats.AddConst(times, start) // Watson's start is 0, which no factor moves
	}
	return start
}
