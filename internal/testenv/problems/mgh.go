package problems

import "slices"

// MGH lists the 35 problems of J. J. Moré, B. S. Garbow and K. E. Hillstrom, "Testing unconstrained
// optimization software", ACM Transactions on Mathematical Software 7 (1981), in the paper's order.
// Where the paper leaves a size open, it is one for which the paper gives the minimum.
var MGH = []Squares{
	{"Rosenbrock", 2, vec{-1.2, 1}, 0, rosenbrock},
	{"Freudenstein and Roth", 2, vec{0.5, -2}, 0, freudensteinRoth},
	{"Powell badly scaled", 2, vec{0, 1}, 0, powellBadlyScaled},
	{"Brown badly scaled", 3, vec{1, 1}, 0, brownBadlyScaled},
	{"Beale", 3, vec{1, 1}, 0, beale},
	{"Jennrich and Sampson", 10, vec{0.3, 0.4}, 124.362, jennrichSampson},
	{"helical valley", 3, vec{-1, 0, 0}, 0, helicalValley},
	{"Bard", 15, vec{1, 1, 1}, 8.21487e-3, bard},
	{"Gaussian", 15, vec{0.4, 1, 0}, 1.12793e-8, gaussian},
	{"Meyer", 16, vec{0.02, 4000, 250}, 87.9458, meyer},
	{"Gulf research and development", 10, vec{5, 2.5, 0.15}, 0, gulf},
	{"Box three-dimensional", 10, vec{0, 10, 20}, 0, box3D},
	{"Powell singular", 4, vec{3, -1, 0, 1}, 0, powellSingular},
	{"Wood", 6, vec{-3, -1, -3, -1}, 0, wood},
	{"Kowalik and Osborne", 11, vec{0.25, 0.39, 0.415, 0.39}, 3.07505e-4, kowalikOsborne},
	{"Brown and Dennis", 20, vec{25, 5, -5, -1}, 85822.2, brownDennis},
	{"Osborne 1", 33, vec{0.5, 1.5, -1, 0.01, 0.02}, 5.46489e-5, osborne1},
	{"Biggs EXP6", 13, vec{1, 2, 1, 1, 1, 1}, 0, biggsEXP6},
	{"Osborne 2", 65, vec{1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5}, 4.01377e-2, osborne2},
	{"Watson", 31, make(vec, 6), 2.28767e-3, watson},
	{"extended Rosenbrock", 10, slices.Repeat(vec{-1.2, 1}, 5), 0, rosenbrock},
	{"extended Powell singular", 12, slices.Repeat(vec{3, -1, 0, 1}, 3), 0, powellSingular},
	{"penalty I", 5, vec{1, 2, 3, 4}, 2.24997e-5, penaltyI},
	{"penalty II", 8, filled(4, 0.5), 9.37629e-6, penaltyII},
	{"variably dimensioned", 12, tabulate(10, func(j float64) float64 { return 1 - j/10 }), 0, variablyDimensioned},
	{"trigonometric", 10, filled(10, 0.1), 0, trigonometric},
	{"Brown almost-linear", 10, filled(10, 0.5), 0, brownAlmostLinear},
	{"discrete boundary value", 10, tabulate(10, parabola), 0, boundaryValue},
	{"discrete integral equation", 10, tabulate(10, parabola), 0, integralEquation},
	{"Broyden tridiagonal", 10, filled(10, -1), 0, broydenTridiagonal},
	{"Broyden banded", 10, filled(10, -1), 0, broydenBanded},
	// With m residuals and n variables, the minima of the linear problems are m − n,
	// m(m − 1)/(2(2m + 1)), and (m² + 3m − 6)/(2(2m − 3)).
	{"linear, full rank", 10, filled(5, 1), 5, linearFullRank},
	{"linear, rank 1", 10, filled(5, 1), 90.0 / 42, linearRank1},
	{"linear, rank 1 with zero columns and rows", 10, filled(5, 1), 124.0 / 34, linearRank1WithZeros},
	{"Chebyquad", 8, tabulate(8, func(j float64) float64 { return j / 9 }), 3.51687e-3, chebyquad},
}

func filled(n int, value float64) vec { return slices.Repeat(vec{value}, n) }

// tabulate returns f(1), …, f(n).
func tabulate(n int, f func(j float64) float64) vec {
	v := make(vec, n)
	for j := range v {
		v[j] = f(float64(j + 1))
	}
	return v
}

// parabola is t(t − 1) at the j-th of 10 points that divide [0, 1] evenly.
func parabola(j float64) float64 { return j / 11 * (j/11 - 1) }
