package course

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

type (
	vector   = []float64
	gradient = func(w vector) vector
)

// plus returns a + c·b.
func plus(a vector, c float64, b vector) vector {
	return floats.AddScaledTo(make(vector, len(a)), a, c, b)
}

// times returns c·v.
func times(c float64, v vector) vector { return floats.ScaleTo(make(vector, len(v)), c, v) }

func gradientOf(f gdkit.Objective) gradient {
	return func(w vector) vector {
		g := make(vector, len(w))
		f.Grad(g, w)
		return g
	}
}

// pathOf returns the start and the points to which so many steps lead. They are counted from 0.
func pathOf(start vector, steps int, step func(t int, w vector) vector) []vector {
	path := []vector{slices.Clone(start)}
	for t := range steps {
		path = append(path, step(t, path[t]))
	}
	return path
}

func recordPath(t *exercise.Trial, path []vector) {
	for _, w := range path {
		t.Step(w...)
	}
}

// recordSteps takes the steps itself. It records each point as it is reached, so that a step
// which panics leaves those before it.
func recordSteps(t *exercise.Trial, w vector, steps int, step func(k int, w vector) vector) {
	t.Step(w...)
	for k := range steps {
		w = step(k, w)
		t.Step(w...)
	}
}

// dimension is 2 at first, so that the first mistake can be drawn, but not always, so that a
// function cannot rely on it.
func dimension(t *exercise.Trial) int { return 2 + t.Number/6 }

// coupledProblem poses a convex function whose variables are coupled, and a start. The terms of
// extra are added to it.
func coupledProblem(t *exercise.Trial, extra string) (*objective.Function, vector) {
	xx, xy, yy := t.Between(0.6, 1), t.Between(0.5, 0.9), t.Between(2, 3)
	formula := fmt.Sprintf("%gx² + %gx·y + %gy²%s", xx, xy, yy, extra)
	start := vector{t.Between(-3, -2), t.Between(1, 2)}
	if dimension(t) == 3 {
		formula += " + (z − y/2)²"
		start = append(start, t.Between(1, 2))
	}
	f := objective.Formula(formula)
	t.Problem = formula + " from " + text.Vector(start)
	t.Names = f.Variables()
	if len(start) == 2 {
		t.Figure = coupledContours(f)
	}
	return f, start
}

// coupledContours draws f over the region that runs on a [coupledProblem] cross.
func coupledContours(f gdkit.Objective) *show.Figure { return show.Contours(f, -4, 2, -1.8, 3) }

// sample returns rows of data, and for each a label −1 or 1.
func sample(t *exercise.Trial, n int) (rows []vector, labels vector) {
	for i := range n {
		rows = append(rows, t.Vector(dimension(t), -2, 2))
		labels = append(labels, float64(1-2*(i%2)))
	}
	return rows, labels
}

func matrix(rows []vector) *mat.Dense {
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
}

func vectorList(rows []vector) string {
	var points []string
	for _, row := range rows {
		points = append(points, text.Vector(row))
	}
	return strings.Join(points, ", ")
}

func minimize(f gdkit.Objective, method gdkit.Method, steps int, start ...float64) *gdkit.Run {
	return gdkit.Must(gdkit.Minimize(f, start, method, gdkit.MaxSteps(steps)))
}

func descend(f gdkit.Objective, eta float64, steps int, start ...float64) *gdkit.Run {
	return minimize(f, gdkit.Descent{Step: gdkit.Constant(eta)}, steps, start...)
}

// sentence is like [fmt.Sprintf], with numbers written as they are everywhere else.
func sentence(format string, values ...any) string {
	for i, value := range values {
		switch v := value.(type) {
		case float64:
			values[i] = text.Short(v)
		case int:
			values[i] = text.Int(v)
		case vector:
			values[i] = text.VectorDigits(v, 4)
		}
	}
	return fmt.Sprintf(format, values...)
}

// tryLargest returns the Try of a question that asks for the largest number that works, to
// within one per cent.
func tryLargest(works func(x float64) bool) func(edge float64) (bool, string) {
	return func(edge float64) (bool, string) {
		switch {
		case !(edge > 0) || math.IsInf(edge, 1):
			return false, "The edge is a positive number."
		case !works(0.99 * edge):
			return false, sentence("The run already fails just below %v.", edge)
		case works(1.01 * edge):
			return false, sentence("The run still converges just above %v.", edge)
		}
		return true, sentence("The run converges just below %v, and fails just above.", edge)
	}
}

// tryFewestSteps returns the Try of a question that asks for the fewest steps after which
// an error is within the goal. what names that error.
func tryFewestSteps(
	what string, goal float64, errorAfter func(steps int) float64,
) func(steps int) (bool, string) {
	return func(steps int) (bool, string) {
		if steps < 2 || steps > 100_000 {
			return false, "The answer lies between 2 and 100,000."
		}
		now, before := errorAfter(steps), errorAfter(steps-1)
		outcome := sentence("After %v steps %v is %v, and one step earlier it is %v.",
			steps, what, text.Number(now), text.Number(before))
		return now <= goal && before > goal, outcome
	}
}
