package converge

// The searches of a run share a budget, which is most of the calls of f and its gradient that the
// run itself has made. A short run has a few hundred, and no search has fewer than leastBudget.
const (
	shortRunBudget = 310
	leastBudget    = 180
)

// The shares of its budget by which the parts of a search must end.
const (
	axesEnd    = 0.35
	smoothEnd  = 0.5 // the subgradients, unless there is a kink
	lanczosEnd = 0.85
	searchEnd  = 0.95
)

// So many axes are tried whatever they cost, since the other parts need their units.
const leastAxes = 6

// With many variables the arithmetic of a round costs more than its evaluations, so there are few.
const manyVariables, roundsForMany = 100, 40

// cost returns the calls that so many values and gradients make, at points of this length.
func (p Problem) cost(values, grads, dim int) int {
	if p.F.Differenced {
		return values + grads*(2*dim+1)
	}
	return values + grads
}

// budget returns the calls that the run's searches may make in all.
func (t *test) budget(x *Iterate) int {
	ofRun := t.cost(x.Values, x.Grads, len(x.W)) - t.spent
	return max(shortRunBudget, ofRun*7/10)
}

// affordable reports whether a search now would leave enough of the budget for the last one.
// That of an idle run may well be the last.
func (t *test) affordable(x *Iterate, o occasion) bool {
	return t.spent <= t.budget(x)/3 || o != nearEnd && t.spent <= t.budget(x)/2
}

// lanczosCost returns the steps that the measure of curvature would take, and the calls in each.
func (e *evaluator) lanczosCost() (steps, calls int) {
	n := len(e.W)
	steps, calls = n, e.cost(0, 1, n)
	if n > manyVariables {
		steps = roundsForMany
	}
	if e.F.Differenced && e.prox == nil {
		calls = n + 1
	}
	return steps, calls
}

// leavesRoom reports whether the curvature could still be measured after so many more gradients.
// If it never could be, it reports whether they stay within a share of the budget.
func (e *evaluator) leavesRoom(grads int, share float64) bool {
	steps, calls := e.lanczosCost()
	reserve := (steps + 1) * calls
	if float64(reserve) > (lanczosEnd-axesEnd/2)*e.allowance() {
		return e.affords(grads, share)
	}
	return e.affordsCalls(e.cost(0, grads, len(e.W))+reserve, lanczosEnd)
}

// affordsAxis gives the axes their share, and what the rest of the search does not need.
func (e *evaluator) affordsAxis() bool {
	_, calls := e.lanczosCost()
	if !e.affordsCalls(2*calls, lanczosEnd) { // they are all that can be tried
		return e.affords(0, lanczosEnd)
	}
	return e.affords(0, axesEnd) && e.leavesRoom(0, axesEnd) || e.leavesRoom(3*len(e.W), axesEnd)
}

func (e *evaluator) allowance() float64 { return float64(max(e.Budget, leastBudget)) }

// affords reports whether so many more gradients would stay within a share of the budget.
func (e *evaluator) affords(grads int, share float64) bool {
	return e.affordsCalls(e.cost(0, grads, len(e.W)), share)
}

func (e *evaluator) affordsCalls(calls int, share float64) bool {
	return float64(e.calls+calls) < share*e.allowance()
}
