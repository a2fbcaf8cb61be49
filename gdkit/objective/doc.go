// Package objective has the functions to minimise: those of the lectures, losses
// on data, and formulas typed as text.
//
// There are two types. A [Function] is given by a formula, and a [Model] is a
// loss of a linear model on data. Both carry what is known about them (convexity,
// the constants L and ρ, a minimiser), which the step rules, the theorems and
// the figures use.
//
// [From], [Sum], [Scale] and [Max] wrap any objective, and carry over what is known
// of it as far as the rules of calculus go.
//
// Every constructor returns one value, so that it reads inline. What is wrong
// with its arguments comes back as the error of [gdkit.Minimize]; until then the
// objective's value is NaN. Objectives never change: a With method returns a new one.
package objective
