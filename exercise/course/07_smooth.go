package course

import (
	"math"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// CheckEdge checks the longest step with which descent converges on log(exp(3w) + exp(−3w)).
func CheckEdge(edge float64) bool {
	return exercise.Question[float64]{
		Starter: 0.1,
		Try: tryLargest(func(eta float64) bool {
			run := descend(objective.Formula("log(exp(3w) + exp(-3w))"), eta, 5000, 1)
			return math.Abs(run.Last()[0]) < 1e-6
		}),
		Hint: "Differentiate twice. Where is the curvature greatest, and what is it there?",
	}.Check(edge)
}

// CheckEnoughSteps checks the least number of steps that gives an error of 0.01 on every convex
// function with L = 3 and B = 1.
func CheckEnoughSteps(steps int) bool {
	return exercise.Question[int]{
		Starter: 150,
		Try: tryFewestSteps("the worst error", 0.01, func(steps int) float64 {
			worst := objective.Huber(3, 1/float64(2*steps+1))
			return descend(worst, 1.0/3, steps, 1).Value()
		}),
		Hint: "It must be enough for the worst function, and one step fewer must not be.",
	}.Check(steps)
}

// CheckPlan checks the best constant step for a smooth, strongly convex function, and the least
// number of such steps for which the linear rate promises an error of eps from the distance b.
func CheckPlan(plan func(l, m, b, eps float64) (eta float64, steps int)) bool {
	type planner = func(l, m, b, eps float64) (eta float64, steps int)
	// planOf makes an answer that counts the steps for the bound initial(l, b)·q^(power·T).
	planOf := func(
		step func(l, m float64) float64,
		initial func(l, b float64) float64,
		power float64,
		round func(float64) float64,
	) planner {
		return func(l, m, b, eps float64) (float64, int) {
			eta := step(l, m)
			q := max(math.Abs(1-eta*m), math.Abs(1-eta*l))
			steps := math.Log(eps/initial(l, b)) / (power * math.Log(q))
			return eta, int(round(steps))
		}
	}
	best := func(l, m float64) float64 { return 2 / (l + m) }
	initial := func(l, b float64) float64 { return l / 2 * b * b }

	inverseL := planOf(func(l, _ float64) float64 { return 1 / l }, initial, 2, math.Ceil)
	qNotSquared := planOf(best, initial, 1, math.Ceil)
	roundsDown := planOf(best, initial, 2, math.Floor)
	noFactor := planOf(best, func(_, b float64) float64 { return b * b }, 2, math.Ceil)
	noHalf := planOf(best, func(l, b float64) float64 { return l * b * b }, 2, math.Ceil)
	bNotSquared := planOf(best, func(l, b float64) float64 { return l / 2 * b }, 2, math.Ceil)
	return exercise.Function[planner]{
		Name:  "the theorem",
		Right: planOf(best, initial, 2, math.Ceil),
		Run: func(t *exercise.Trial, plan planner) {
			l, m, b := t.Between(10, 90), t.Between(0.5, 2), t.Between(2, 9)
			t.Problem = sentence("L = %v, m = %v, B = %v and ε = 10⁻ᵏ", l, m, b)
			t.Names = []string{"step size", "steps"}
			for k := 1; k <= 10; k++ {
				eta, steps := plan(l, m, b, math.Pow10(-k))
				t.At("k", float64(k), eta, float64(steps))
			}
		},
		Mistakes: map[string]planner{
			"The step 1/L is safe, but it is not the best. Make the two sizes in q equal.": inverseL,
			"A factor 2 is missing: q shrinks the distance, " +
				"and q² the bound on the value.": qNotSquared,
			"You are one step short. Round the count up: int(x) rounds down.": roundsDown,
			"The factor L/2 is missing from the bound.":                       noFactor,
			"The 1/2 is missing from the bound.":                              noHalf,
			"The distance B is squared in the bound.":                         bNotSquared,
		},
		Hint: "Find η and then q. " +
			"Take logarithms of the bound, or multiply it by q² in a loop and count. " +
			"Mind that 1/2 is 0 in Go.",
	}.Check(plan)
}
