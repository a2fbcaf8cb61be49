// Package problems has optimisation problems whose answers are known without solving them. The
// tests of the convergence test and the comparison with SciPy both use them.
//
// [Random] builds a convex problem around its minimiser. [Misleading] has points that are not minima,
// and [Degenerate] and [PerfectFit] have minima that are hard to recognise. A [Transformation] states
// a problem in other units.
//
// [MGH] has all the problems of Moré, Garbow and Hillstrom as residuals, and [Published] lists those
// that gonum has as functions.
package problems
