package gdkit_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

var modelCount = flag.Uint64("models", 0, "how many random models to solve, if not the usual number")

// entryList can be read only by its entries. They come out of order, and each in two halves.
type entryList struct{ x *mat.Dense }

func (l entryList) Dims() (int, int)  { return l.x.Dims() }
func (l entryList) T() mat.Matrix     { return mat.Transpose{Matrix: l} }
func (entryList) At(_, _ int) float64 { panic("a sparse matrix was read cell by cell") }
func (l entryList) DoNonZero(visit func(i, j int, v float64)) {
	rows, _ := l.Dims()
	for i := 2*rows - 1; i >= 0; i-- {
		for j, v := range l.x.RawRowView(i % rows) {
			if v != 0 {
				visit(i%rows, j, v/2)
			}
		}
	}
}

// A textbookModel is a model as the textbook writes it, with no code of gdkit's.
type textbookModel struct {
	loss       string
	x          *mat.Dense // with a first column of ones for an intercept
	y, weights vec        // a weight multiplies a row's loss
	l1, ridge  float64
	first      int // the first coefficient that is penalised
}

// row returns a row's loss, its slope in the prediction, and how far the prediction is from a kink.
func (m textbookModel) row(i int, w vec) (loss, slope, fromKink float64) {
	z := floats.Dot(m.x.RawRowView(i), w)
	y := m.y[i]
	switch m.loss {
	case "squared":
		return (z - y) * (z - y) / 2, z - y, math.Inf(1)
	case "logistic":
		loss = max(0, -y*z) + math.Log1p(math.Exp(-math.Abs(z)))
		return loss, -y / (1 + math.Exp(y*z)), math.Inf(1)
	case "absolute":
		return math.Abs(z - y), math.Copysign(1, z-y), math.Abs(z - y)
	}
	return max(0, 1-y*z), -y * max(0, math.Copysign(1, 1-y*z)), math.Abs(z - y)
}

func (m textbookModel) value(w vec) float64 {
	penalised := w[m.first:]
	sum := m.l1*floats.Norm(penalised, 1) + m.ridge/2*floats.Dot(penalised, penalised)
	for i, weight := range m.weights {
		loss, _, _ := m.row(i, w)
		sum += weight * loss
	}
	return sum
}

// kktResidual returns the worst coordinate of the least subgradient, relative to the terms that
// make it up. It is NaN if the slopes of the rows at their kinks are not unique.
func (m textbookModel) kktResidual(w vec) (worst float64) {
	grad := make(vec, len(w))
	size := slices.Repeat(vec{1e-300 + math.Sqrt(m.ridge*m.value(w))}, len(w))
	var atKinks []int
	for i, weight := range m.weights {
		_, slope, fromKink := m.row(i, w)
		if fromKink < 1e-5 && weight > 0 {
			atKinks = append(atKinks, i)
			slope = 1
		} else {
			floats.AddScaled(grad, weight*slope, m.x.RawRowView(i))
		}
		for j, x := range m.x.RawRowView(i) {
			size[j] += math.Abs(weight*x) * (math.Abs(slope) + 1e-3)
		}
	}
	floats.AddScaled(grad[m.first:], m.ridge, w[m.first:])
	if len(atKinks) > 0 && !m.addKinkedRows(grad, size, atKinks) {
		return math.NaN()
	}
	for j, g := range grad {
		if j >= m.first && w[j] == 0 {
			g = max(0, math.Abs(g)-m.l1)
		} else if j >= m.first {
			g += math.Copysign(m.l1, w[j])
		}
		worst = max(worst, math.Abs(g)/size[j])
	}
	return worst
}

// addKinkedRows adds those rows to grad, with the slopes that come nearest to cancelling it.
// It reports whether the slopes are unique.
func (m textbookModel) addKinkedRows(grad, size vec, atKinks []int) bool {
	n := len(grad)
	a := mat.NewDense(n, len(atKinks), nil)
	a.Apply(func(j, k int, _ float64) float64 {
		// The 1e-100 is there because gonum's QR goes wrong on columns that end in 0.
		return 1e-100 - m.weights[atKinks[k]]*m.x.At(atKinks[k], j)/size[j]
	}, a)
	if len(atKinks) > n || mat.Cond(a, 2) > 1e9 {
		return false
	}
	scaledGrad := mat.NewVecDense(n, floats.DivTo(make(vec, n), grad, size))
	var slopes mat.VecDense
	if err := slopes.SolveVec(a, scaledGrad); err != nil {
		return false
	}
	for k, i := range atKinks {
		low, high := -1.0, 1.0
		if m.loss == "hinge" {
			low, high = min(0, -m.y[i]), max(0, -m.y[i])
		}
		slope := max(low, min(slopes.AtVec(k), high))
		floats.AddScaled(grad, m.weights[i]*slope, m.x.RawRowView(i))
	}
	return true
}

var lossByName = map[string]func(mat.Matrix, []float64) *objective.Model{
	"squared":  objective.LeastSquares,
	"logistic": objective.LogisticLoss,
	"hinge":    objective.HingeLoss,
	"absolute": objective.AbsoluteLoss,
}

// randomModel varies all that a model has: shape, correlation, scales, offsets, repeated columns,
// zeros, weights and penalties.
func randomModel(seed uint64) (f *objective.Model, textbook textbookModel, description string) {
	rng := rand.New(rand.NewPCG(seed, 16))
	rows := oneOf(rng, 4, 25, 90, 400)
	cols := oneOf(rng, 1, 3, 20, 70, 300)
	common := oneOf(rng, 0, 0, 1, 5.0) // the size of a factor that all the columns share
	density := oneOf(rng, 1, 1, 0.3, 0.05)
	scales := oneOf(rng, 0, 0, 1.5)
	offset := oneOf(rng, 0, 0, 4.0)
	truth := normal(rng, cols)
	clear(truth[min(cols, 8):])
	units := normal(rng, cols)
	loss := oneOf(rng, "squared", "logistic", "hinge", "absolute")
	first := rng.IntN(2)

	x := mat.NewDense(rows, cols, nil)
	y := make(vec, rows)
	for i := range rows {
		row := x.RawRowView(i)
		shared := common * rng.NormFloat64()
		for j := range row {
			if rng.Float64() < density {
				row[j] = (rng.NormFloat64() + shared) / math.Hypot(1, common)
				y[i] += row[j] * truth[j]
				row[j] = (row[j] + offset) * math.Exp(scales*units[j])
			}
		}
		y[i] += 1 + rng.NormFloat64()/2
		if seed%5 == 0 {
			row[cols-1] = row[0]
		}
	}
	if loss == "logistic" || loss == "hinge" {
		for i := range y {
			y[i] = math.Copysign(1, y[i])
		}
		y[0], y[1] = -1, 1 // so that both classes occur
	}

	var given mat.Matrix = x
	if rng.IntN(2) == 0 {
		given = entryList{x}
	}
	f = lossByName[loss](given, y)
	textbook = textbookModel{loss: loss, x: x, y: y, first: first}

	textbook.weights = slices.Repeat(vec{1}, rows)
	weighted := rng.IntN(3) == 0
	if weighted {
		for i := 2; i < rows; i++ {
			textbook.weights[i] = oneOf(rng, 0, 0.1, 1, 7)
		}
		f = f.WithWeights(textbook.weights)
	}
	if loss != "squared" {
		floats.Scale(1/floats.Sum(textbook.weights), textbook.weights)
	}

	if first == 1 {
		f = f.WithIntercept()
		textbook.x = &mat.Dense{}
		textbook.x.Augment(mat.NewDense(rows, 1, slices.Repeat(vec{1}, rows)), x)
	}

	textbook.ridge = oneOf(rng, 10, 0.1, 1e-3, 1e-6)
	if lambdaMax := f.LambdaMax(); lambdaMax > 0 && rng.IntN(4) > 0 {
		textbook.l1 = lambdaMax * oneOf(rng, 0.5, 0.05, 1e-3, 1e-6)
		textbook.ridge *= oneOf(rng, 0, 0, 1.0)
	}
	f = f.WithL1(textbook.l1).WithRidge(textbook.ridge)

	description = fmt.Sprintf("seed %d: %v on %d × %d %T, "+
		"common %v, density %v, scales %v, offset %v, intercept %d, weighted %v",
		seed, f, rows, cols, given, common, density, scales, offset, first, weighted)
	return f, textbook, description
}

func TestEveryModelIsSolvedToItsGap(t *testing.T) {
	var certified, checked, mostSteps int
	count := cmp.Or(*modelCount, sweepSize(400))
	for seed := range count {
		f, textbook, description := randomModel(seed)
		rng := rand.New(rand.NewPCG(seed, 1))
		start := f.Zero()
		if seed%4 == 0 {
			start = normal(rng, len(start))
		}
		run := minimize(t, f, start, gdkit.CoordinateDescent{})
		w := run.Last()
		minimum := textbook.value(w)
		residual := textbook.kktResidual(w)
		// The value can be far less than the rounding of a prediction, which is about 1e-12 at worst.
		gapIsSmall := run.Gap() <= 1e-7*minimum+1e-12
		valueDiffers := math.Abs(run.Value()-minimum) > 1e-9*minimum+1e-12
		if !run.Converged() || !gapIsSmall || valueDiffers || residual > 2e-6 {
			t.Errorf("%s\n\t%v; the value is %v, and is said to be %v; the KKT residual is %.2g",
				description, run, minimum, run.Value(), residual)
		}
		mostSteps = max(mostSteps, run.Steps())
		if !strings.Contains(run.Reason(), "search") {
			certified++
		}
		if !math.IsNaN(residual) {
			checked++
		}

		// A gap is never less than the error, at the points of a run or anywhere else.
		checkGap := func(gap float64, point vec) {
			excess := textbook.value(point) - minimum
			if !(gap >= excess*(1-1e-9)-1e-10*minimum) {
				t.Errorf("%s\n\ta gap is %v where the error is %v", description, gap, excess)
			}
		}
		early := minimize(t, f, start, gdkit.CoordinateDescent{}, gdkit.MaxSteps(int(seed%3)))
		checkGap(early.Gap(), early.Last())
		nearby := floats.AddScaledTo(f.Zero(), w, oneOf(rng, 1, 1e-3), normal(rng, len(w)))
		checkGap(f.Gap(nearby), nearby)
	}
	t.Logf("of %d models, %d end on a gap of 1e-12 and %d have their conditions checked; "+
		"the most steps are %d", count, certified, checked, mostSteps)
	if min(certified, checked) < int(count)*85/100 {
		t.Error("too few")
	}
}
