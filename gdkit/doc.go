// Package gdkit minimises functions by gradient descent and its relatives.
//
// An [Objective] is the function, a [Method] is the update rule, and [Minimize]
// repeats the rule from a start and returns a [Run]:
//
//	f := gdkit.Func(func(w []float64) float64 { return (w[0] - 3) * (w[0] - 3) }, nil)
//	run, err := gdkit.Minimize(f, []float64{0}, gdkit.Descent{Step: gdkit.Constant(0.25)})
//
// Methods are plain structs, and a field left out takes the default that its
// comment gives. Most have a [StepRule], which chooses the step size. Package
// objective has ready functions, package theory checks a run, and package show draws it.
//
// # Errors and results
//
// An error means that the question was malformed: NaN in the start, shapes that
// disagree, a negative step. A run that diverges, cycles, stalls or runs out of
// steps is a result, and often the lesson. [Run.Status] names the outcome and
// [Run.Reason] explains it.
//
// # Constraints
//
// A constraint is part of the problem. Add the objective.Indicator of a [Set] to the objective, or
// give the set to [Descent].Within. The method, the convergence test, finite differences and the
// figures then all see it. A method that cannot keep to the set says so before its first step.
//
// # When a run stops
//
// With no stopping [Option], a run ends when it has converged, or after 100,000 steps.
//
// One test decides that, from the objective, the constraint and the point, and takes no scale from
// the start. A duality gap within 1e-12 of the value is a certificate. Otherwise it searches for a
// lower point: on the way the run came, along the axes, where f curves least, and against the
// least subgradient. The run has converged if the search fails. A point counts as lower unless the
// difference is rounding, or it agrees to five digits in w and twelve in the value.
//
// [Run.Reason] gives the evidence, and names a saddle, a plateau, separable classes or a function
// with no minimum. A run that ends on a saddle, or where f is flat, has [Converged] to a stationary
// point, and its reason says "not a minimum". A minimum that is found may be only local.
//
// # Your own method
//
// A method is a type with a Start function that returns the update. Stopping, recording and
// averaging come for free. Through its [State] it can keep to the set, draw batches, and say that
// it is stuck, just as the built-in methods do. See the examples of [Method].
package gdkit
