// Package problems has optimisation problems whose answers are known without solving them. The
// tests of the convergence test and the comparison with SciPy both use them.
//
// [Random] builds a convex problem around its minimiser, and [Published] lists the problems of
// Moré, Garbow and Hillstrom. [Misleading] has points that are not minima, and [Degenerate] and
// [PerfectFit] have minima that are hard to recognise. A [Transformation] states a problem in other
// units.
package problems
