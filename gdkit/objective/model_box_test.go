package objective_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

var (
	firstBoxSeed = flag.Uint64("box.seed", 1, "the first seed of the random models in a box")
	boxCount     = flag.Uint64("box.count", 200, "how many random models in a box to solve")
)

// A lossByFormula is a model's constructor, with its loss written out afresh.
type lossByFormula struct {
	model    func(x mat.Matrix, y []float64) *objective.Model
	labelled bool
	at       func(z, y float64) (value, slope float64)
}

var lossesByFormula = map[string]lossByFormula{
	"squared": {objective.SquaredLoss, false, func(z, y float64) (float64, float64) {
		return (z - y) * (z - y), 2 * (z - y)
	}},
	"logistic": {objective.LogisticLoss, true, func(z, y float64) (float64, float64) {
		return max(0, -y*z) + math.Log1p(math.Exp(-math.Abs(z))), -y / (1 + math.Exp(y*z))
	}},
	"Huber": {
		func(x mat.Matrix, y []float64) *objective.Model { return objective.HuberLoss(x, y, 0.5) },
		false,
		func(z, y float64) (float64, float64) {
			if math.Abs(z-y) <= 0.5 {
				return (z - y) * (z - y) / 2, z - y
			}
			return math.Abs(z-y)/2 - 0.125, math.Copysign(0.5, z-y)
		},
	},
}

// A boxedModel is a random model in a box. Its methods do not use the library.
type boxedModel struct {
	description string
	loss        lossByFormula
	x           *mat.Dense
	y, weights  []float64
	l1, ridge   float64
	offset      int // 1 if there is an intercept
	box         gdkit.Box
	f           gdkit.Objective
}

func newBoxedModel(rng *rand.Rand) *boxedModel {
	name := []string{"squared", "logistic", "Huber"}[rng.IntN(3)]
	m := &boxedModel{loss: lossesByFormula[name], offset: rng.IntN(2)}
	isSparse := rng.IntN(2) == 0
	m.drawData(rng, isSparse)
	m.l1 = []float64{0, 0.01, 0.2}[rng.IntN(3)]
	m.ridge = []float64{0, 0, 0.1}[rng.IntN(3)]
	m.drawBox(rng)

	var x mat.Matrix = m.x
	if isSparse {
		x = sparseFromDense(m.x)
	}
	model := m.loss.model(x, m.y).WithL1(m.l1).WithRidge(m.ridge)
	if rng.IntN(2) == 0 {
		for i := 1; i < len(m.weights); i++ {
			m.weights[i] = []float64{0, 0.3, 1, 4}[rng.IntN(4)]
		}
		model = model.WithWeights(m.weights)
	}
	if m.offset == 1 {
		model = model.WithIntercept()
	}
	m.f = objective.Sum(model, objective.Indicator(m.box))
	rows, cols := m.x.Dims()
	const format = "%s, %d × %d, sparse %t, %d intercept"
	m.description = fmt.Sprintf(format, model, rows, cols, isSparse, m.offset)
	return m
}

func sparseFromDense(x *mat.Dense) *datasets.Sparse {
	rows, cols := x.Dims()
	var entries []datasets.Entry
	for i := range rows {
		for j, value := range x.RawRowView(i) {
			if value != 0 {
				entries = append(entries, datasets.Entry{Row: i, Column: j, Value: value})
			}
		}
	}
	return gdkit.Must(datasets.NewSparse(rows, cols, entries))
}

func (m *boxedModel) drawData(rng *rand.Rand, isSparse bool) {
	shape := [][2]int{{30, 1}, {40, 6}, {10, 16}}[rng.IntN(3)]
	rows, cols := shape[0], shape[1]
	repeated := rng.IntN(3) == 0
	m.x = mat.NewDense(rows, cols, nil)
	for i := range rows {
		row := m.x.RawRowView(i)
		for j := range row {
			if !isSparse || rng.IntN(2) == 0 {
				row[j] = 0.3 + rng.NormFloat64()
			}
		}
		if repeated {
			row[cols-1] = row[0]
		}
		y := 0.5 + row[0] - row[cols/2]/2 + rng.NormFloat64()
		if m.loss.labelled {
			y = math.Copysign(1, y)
		}
		m.y = append(m.y, y)
	}
	m.weights = slices.Repeat([]float64{1}, rows)
}

func (m *boxedModel) drawBox(rng *rand.Rand) {
	inf := math.Inf(1)
	free := [2]float64{-inf, inf}
	kinds := [][2]float64{
		{-0.3, 0.4}, {-5, 5}, {0.2, 1.5}, {-2, -0.1}, {0.7, 0.7}, {0, 0},
		{0, inf}, {-inf, 0}, {0.1, inf}, {-inf, 0.3}, free,
	}
	switch rng.IntN(3) {
	case 0: // the same for every coordinate
		kinds = kinds[rng.IntN(len(kinds)):][:1]
	case 1: // all finite
		kinds = kinds[:6]
	}
	_, cols := m.x.Dims()
	for i := range m.offset + cols {
		bounds := kinds[rng.IntN(len(kinds))]
		if i < m.offset && rng.IntN(2) == 0 {
			bounds = free
		}
		m.box.Lower = append(m.box.Lower, bounds[0])
		m.box.Upper = append(m.box.Upper, bounds[1])
	}
}

// evaluate returns the value, and the gradient of all but the L1 penalty.
func (m *boxedModel) evaluate(w []float64) (value float64, grad []float64) {
	grad = make([]float64, len(w))
	total := floats.Sum(m.weights)
	for i, y := range m.y {
		row := append([]float64{1}[:m.offset], m.x.RawRowView(i)...)
		loss, slope := m.loss.at(floats.Dot(row, w), y)
		value += m.weights[i] / total * loss
		floats.AddScaled(grad, m.weights[i]/total*slope, row)
	}
	for j := m.offset; j < len(w); j++ {
		value += m.l1*math.Abs(w[j]) + m.ridge/2*w[j]*w[j]
		grad[j] += m.ridge * w[j]
	}
	return value, grad
}

// kktViolation returns the move of a proximal gradient step of size 1. It is 0 exactly where the
// KKT conditions hold.
func (m *boxedModel) kktViolation(w []float64) (largest float64) {
	_, grad := m.evaluate(w)
	for j := range w {
		next := w[j] - grad[j]
		if j >= m.offset {
			next = math.Copysign(max(0, math.Abs(next)-m.l1), next)
		}
		next = min(max(next, m.box.Lower[j]), m.box.Upper[j])
		largest = max(largest, math.Abs(next-w[j]))
	}
	return largest
}

func (m *boxedModel) feasible(w []float64) bool {
	for j := range w {
		if !(m.box.Lower[j] <= w[j] && w[j] <= m.box.Upper[j]) {
			return false
		}
	}
	return true
}

// coercive reports whether a penalty or the box keeps every coefficient finite.
func (m *boxedModel) coercive() bool {
	width := floats.Distance(m.box.Lower[m.offset:], m.box.Upper[m.offset:], 1)
	return m.l1 > 0 || m.ridge > 0 || !math.IsInf(width, 1)
}

// mayLackMinimum reports whether the labels may be separable along a direction that nothing bounds.
func (m *boxedModel) mayLackMinimum() bool {
	var labels []float64
	for i, y := range m.y {
		if m.weights[i] > 0 {
			labels = append(labels, y)
		}
	}
	oneClass := slices.Min(labels) == slices.Max(labels)
	return m.loss.labelled && (!m.coercive() || oneClass)
}

// pointNear returns a feasible point. Half of its coordinates are those of w.
func (m *boxedModel) pointNear(rng *rand.Rand, w []float64, distance float64) []float64 {
	point := slices.Clone(w)
	for j := range point {
		point[j] += float64(rng.IntN(2)) * distance * rng.NormFloat64()
	}
	m.box.Project(point)
	return point
}

func TestRandomModelsInABox(t *testing.T) {
	for seed := *firstBoxSeed; seed < *firstBoxSeed+*boxCount; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 0))
			m := newBoxedModel(rng)
			start := m.pointNear(rng, make([]float64, len(m.box.Lower)), float64(rng.IntN(3)))
			best := m.solve(t, start, gdkit.CoordinateDescent{})
			if m.mayLackMinimum() || t.Failed() {
				return
			}
			m.solve(t, start, gdkit.CoordinateDescent{Textbook: true})
			m.solve(t, start, gdkit.FISTA{Restart: true})
			m.checkGapBoundsError(t, rng, best)
			m.checkFurtherSteps(t, best)
		})
	}
}

func (m *boxedModel) solve(t *testing.T, start []float64, method gdkit.Method) []float64 {
	t.Helper()
	limit := gdkit.MaxSteps(50_000)
	if m.mayLackMinimum() {
		limit = gdkit.MaxSteps(50)
	}
	run := gdkit.Must(gdkit.Minimize(m.f, start, method, gdkit.UntilConverged(), limit))
	w := run.Last()
	value, _ := m.evaluate(w)
	switch {
	case !m.feasible(w):
		t.Errorf("%s by %#v: %v is outside the box", m.description, method, w)
	case !run.Converged() && m.mayLackMinimum():
	case !run.Converged():
		t.Errorf("%s by %#v: %s", m.description, method, run)
	case !(m.kktViolation(w) <= 1e-5):
		t.Errorf("%s by %#v: KKT fails by %g: %s", m.description, method, m.kktViolation(w), run)
	case m.coercive() && !m.mayLackMinimum() && !(run.Gap() <= 1e-5*value+1e-12):
		t.Errorf("%s by %#v: the gap is %g: %s", m.description, method, run.Gap(), run)
	}
	return w
}

func (m *boxedModel) checkGapBoundsError(t *testing.T, rng *rand.Rand, best []float64) {
	t.Helper()
	minimum, _ := m.evaluate(best)
	for _, distance := range []float64{0, 1e-6, 1e-3, 0.03, 0.3, 1, 30} {
		w := m.pointNear(rng, best, distance)
		value, _ := m.evaluate(w)
		for _, method := range []gdkit.Method{gdkit.CoordinateDescent{}, gdkit.FISTA{}} {
			gap := gdkit.Must(gdkit.Minimize(m.f, w, method, gdkit.MaxSteps(0))).Gap()
			if !(gap >= 0 && gap >= value-minimum-1e-13*(1+value)) {
				t.Errorf("%s: the gap is %g where the error is %g", m.description, gap, value-minimum)
			}
		}
	}
}

// checkFurtherSteps takes steps from a minimiser, where the gap may be exactly 0.
func (m *boxedModel) checkFurtherSteps(t *testing.T, best []float64) {
	t.Helper()
	minimum, _ := m.evaluate(best)
	run := gdkit.Must(gdkit.Minimize(m.f, best, gdkit.CoordinateDescent{}, gdkit.MaxSteps(5)))
	value, _ := m.evaluate(run.Last())
	if !(value <= minimum+1e-13*(1+minimum)) {
		t.Errorf("%s: more steps raise the value from %g to %g", m.description, minimum, value)
	}
}

// Descent may get stuck at a kink, and must then say so. The minima have errors of about 1e-16.
func TestKinkedLossesInABoxGiveTrueVerdicts(t *testing.T) {
	x, y := dataWithOutliers()
	var labels []float64
	for _, target := range y {
		labels = append(labels, math.Copysign(1, target-1))
	}
	box := gdkit.Box{Lower: []float64{-0.5, 0, -0.5, 0.1, -1}, Upper: []float64{0.5, 1.5, 2, 1, 1}}
	for model, minimum := range map[*objective.Model]float64{ // from linprog of SciPy 1.17.1
		objective.AbsoluteLoss(x, y):   1.5805243561509277,
		objective.HingeLoss(x, labels): 0.27589385043637055,
	} {
		f := objective.Sum(model.WithIntercept(), objective.Indicator(box))
		for _, method := range []gdkit.Method{gdkit.CoordinateDescent{}, gdkit.Descent{}} {
			run := gdkit.Must(gdkit.Minimize(f, make([]float64, 5), method))
			excess := run.Value() - minimum
			if !(excess >= -1e-12 && excess <= 0.05 && run.Gap() >= excess-1e-15) {
				t.Errorf("%s by %s: the error is %g and the gap %g", model, method, excess, run.Gap())
			}
			mustConverge := method == gdkit.Method(gdkit.CoordinateDescent{})
			if run.Converged() && excess > 1e-11 || mustConverge && !run.Converged() {
				t.Errorf("%s by %s: the error is %g: %s", model, method, excess, run)
			}
		}
	}
}

func TestSeparableLabelsHaveAMinimumOnlyWhereTheBoxBoundsIt(t *testing.T) {
	x := mat.NewDense(4, 1, []float64{-2, -1, 1, 2})
	separable := objective.LogisticLoss(x, []float64{-1, -1, 1, 1})
	oneClass := objective.LogisticLoss(x, []float64{1, 1, 1, 1}).WithIntercept().WithRidge(1)
	for _, test := range []struct {
		model *objective.Model
		box   gdkit.Box
		want  []float64 // nil if there is no minimiser
	}{
		{separable, gdkit.Box{Lower: []float64{-3}, Upper: []float64{3}}, []float64{3}},
		{separable, gdkit.Box{Lower: []float64{0}, Upper: []float64{50}}, []float64{50}},
		{separable, gdkit.Box{Upper: []float64{3}}, []float64{3}},
		{separable, gdkit.Box{Upper: []float64{50}}, []float64{50}},
		{separable.WithIntercept(), gdkit.Box{Upper: []float64{math.Inf(1), 5}}, []float64{0, 5}},
		{oneClass, gdkit.Box{Upper: []float64{4}}, []float64{4, 0}},
		{separable, gdkit.Box{Lower: []float64{0}}, nil},
		{oneClass, gdkit.Box{Lower: []float64{-1}}, nil},
	} {
		f := objective.Sum(test.model, objective.Indicator(test.box))
		run := gdkit.Must(gdkit.Minimize(f, test.model.Zero(), gdkit.CoordinateDescent{}))
		if run.Converged() != (test.want != nil) {
			t.Errorf("%s in %v: %s", test.model, test.box, run)
		}
		if test.want != nil && !floats.EqualApprox(run.Last(), test.want, 1e-6) {
			t.Errorf("%s in %v: got %v, want %v", test.model, test.box, run.Last(), test.want)
		}
	}
}
