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
// [Run.Converged] then promises that the point is a minimum, at least a local one, and [Run.Reason]
// gives the evidence. The best is a certificate, such as the duality gap of a model on data.
// Otherwise a search looks for a lower point: along the axes, on the way the run came, against the
// least subgradient, and where f curves least. A point counts as lower unless the difference is
// rounding, or it agrees to five digits in w and twelve in the value. No tolerance is absolute, so
// the units of f and of w do not matter.
//
// A run that comes to rest on a saddle or a maximum has the status [Saddle]. One that ends on a
// plateau, or follows an asymptote, has [Stalled]. A stopping option such as [GradientBelow] means
// only what it says, and can be deceived by any of these.
//
// # Your own method
//
// A method is a type with a Start function that returns the update. Stopping, recording and
// averaging come for free. Through its [State] it can keep to the set, draw batches, and say that
// it is stuck, just as the built-in methods do. See the examples of [Method].
package gdkit
