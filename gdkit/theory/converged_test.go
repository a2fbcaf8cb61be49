package theory_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
	"github.com/gdkit-go/gdkit/internal/testenv/problems"
)

var defaultMethods = []gdkit.Method{gdkit.Descent{}, gdkit.Gonum{}, gdkit.Newton{}}

func TestOptimalIsNotViolatedWhereARunHasConverged(t *testing.T) {
	t.Parallel()
	transformations := append([]problems.Transformation{{}}, problems.Transformations...)
	converged := 0
	for seed := range uint64(180) {
		transformation := transformations[int(seed+seed/36)%len(transformations)]
		p := problems.Random(seed, []int{1, 2, 3}, transformation)
		for _, method := range defaultMethods {
			f := p.Objective()
			run, err := gdkit.Minimize(f, p.Start(), method, gdkit.MaxSteps(1000), gdkit.UntilConverged())
			if err != nil || !run.Converged() { // not every method takes every kind of problem
				continue
			}
			converged++
			if c := theory.Optimal(f, run.Last()); c.Verdict == theory.Violated {
				t.Errorf("seed %d, %v, %v: %v", seed, p, method, c)
			}
		}
	}
	if converged < 100 {
		t.Errorf("only %d runs converged", converged)
	}
}

func TestOptimalHoldsAtTheEndOfARunOnAFormula(t *testing.T) {
	for _, source := range []string{
		"x^2 + 10y^2",
		"x^2 + 10y^2 + 1",
		"(x-1)^2 + 3(y-2)^2",
		"(1-x)^2 + 100(y-x^2)^2",
	} {
		f := objective.Formula(source)
		for _, method := range defaultMethods {
			run := gdkit.Must(gdkit.Minimize(f, vec{-1.2, 1}, method))
			if c := theory.Optimal(f, run.Last()); !c.Holds() {
				t.Errorf("%s, %v: %v", source, method, c)
			}
		}
	}
}

func TestOptimalUsesTheCertificateOfAModel(t *testing.T) {
	t.Parallel()
	const rows, columns = 40, 4
	for seed := range uint64(3) {
		rng := rand.New(rand.NewPCG(seed, 1))
		x := mat.NewDense(rows, columns, normalVector(rng, rows*columns))
		y, labels := normalVector(rng, rows), make(vec, rows)
		for i := range y {
			labels[i] = math.Copysign(1, y[i])
		}
		for _, f := range []*objective.Model{
			objective.AbsoluteLoss(x, y).WithIntercept(),
			objective.HingeLoss(x, labels).WithIntercept().WithL1(0.01),
		} {
			run := gdkit.Must(gdkit.Minimize(f, f.Zero(), gdkit.CoordinateDescent{}))
			expect(t, theory.Holds, theory.Optimal(f, run.Last()), theory.Optimal(f, f.Minimizer()))
			away := append(vec{run.Last()[0] + 0.01}, run.Last()[1:]...)
			expect(t, theory.Violated, theory.Optimal(f, away))
		}
	}
}

func TestASmallCoordinateIsTakenForZeroOnlyIfThatIsOptimal(t *testing.T) {
	expect(t, theory.Holds,
		theory.Optimal(objective.Formula("x^2 + 10y^2"), vec{0, -1.9e-22}),
		theory.Optimal(objective.Formula("1 + x^2"), vec{1e-9}),
		theory.Optimal(objective.Formula("(x - 0.1 - 0.2 + 0.3)^2"), zero),
	)
	expect(t, theory.Violated,
		theory.Optimal(objective.Formula("(1e12 x)^2"), vec{1e-14}),
		theory.Optimal(objective.Formula("1 + (1e12 x)^2"), vec{1e-14}),
		theory.Optimal(objective.Formula("(x - 1e-12)^2"), vec{1e-20}),
		theory.Optimal(objective.Formula("(x - 1.7e9)^2"), vec{1.7e9 + 1}),
		theory.Optimal(objective.Formula("(x - 1.7e9)^2 + y^2"), vec{1.7e9, 0.01}),
	)
}
