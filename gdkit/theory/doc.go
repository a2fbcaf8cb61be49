// Package theory turns each statement of the lectures into a check that can fail.
//
// A check computes both sides of an inequality, Left ≤ Right, and returns a
// [Check] with one of three verdicts. It [Holds]; it is [Violated], and the check
// names a witness; or an assumption of the statement is [Unmet], and the check
// says which, with both sides still computed where they can be. A Check prints
// itself, and show.Display draws it as a table.
//
// Each check estimates its own error, from rounding, finite differences and sampling.
// It is violated only beyond that [Check].Uncertainty. Where the sides are closer than
// that, it holds only if the uncertainty is within a millionth of the quantities compared,
// so that it could have failed. Otherwise it is [Unmet], and says that it cannot tell.
//
// Checks of a function, such as [Convexity], sample a [Region]. One counterexample
// settles the matter, but finding none is evidence and not proof. Checks of a
// run, such as [SmoothRate], look at what the run really did, so they work for a
// method of your own. Constants that the objective declares are taken on trust;
// a false one shows as a violation. A declared minimiser is tested, by a search for a lower point.
//
// A run with a constraint is measured against the minimiser within its set. L, ρ and convexity are
// then those of the function without the set. A check of a function takes an objective.Indicator
// as it stands, which is +Inf outside its set.
//
// [Subdifferential] returns ∂f(w) as a [Set] that can be computed with.
package theory
