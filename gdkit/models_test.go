package gdkit_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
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

func TestAHardPenaltyNeedsNoPath(t *testing.T) {
	for _, shape := range []struct{ rows, cols int }{{20, 60}, {100, 1000}} {
		d := regression(shape.rows, shape.cols, 7)
		f := objective.LeastSquares(d.X, d.Y)
		textbook := textbookModel{
			loss:    "squared",
			x:       d.X,
			y:       d.Y,
			weights: slices.Repeat(vec{1}, shape.rows),
			l1:      f.LambdaMax() / 1e8,
		}
		run := minimize(t, f.WithL1(textbook.l1), f.Zero(), gdkit.CoordinateDescent{})
		ends(t, run, gdkit.Converged, "duality gap")
		// In general position a LASSO uses no more columns than there are rows.
		used := floats.Count(func(x float64) bool { return x != 0 }, run.Last())
		if used != shape.rows || run.Gap() > 1e-5*run.Value() || textbook.kktResidual(run.Last()) > 1e-9 {
			t.Errorf("%v: %d columns are in use; %v", shape, used, run)
		}
	}
}

// The minima are liblinear's, a linear program's, and one on which two solvers agree.
func TestKnownMinimaOfModels(t *testing.T) {
	d := datasets.BreastCancer().Standardize()
	logistic := objective.LogisticLoss(d.X, d.Y).WithIntercept()
	path := gdkit.Must(logistic.LassoPath(nil))
	for _, point := range path {
		ends(t, point.Run, gdkit.Converged, "duality gap")
	}
	near(t, "the end of the logistic path", vec{path[99].Run.Value()}, vec{0.05320771}, 1e-8)

	x := mat.NewDense(5, 1, vec{4, 6, 7, 6, 8})
	median := objective.AbsoluteLoss(x, vec{-1, -2, 3, 3, 2}).WithIntercept()
	w := median.Minimizer()
	near(t, "median regression", append(w, median.Value(w)), vec{-4, 0.75, 1.35}, 1e-9)

	hinge := objective.HingeLoss(d.X, d.Y).WithRidge(0.01)
	w = hinge.Minimizer()
	near(t, "hinge", vec{hinge.Value(w), hinge.Gap(w)}, vec{0.067557706, 0}, 1e-9)

	subgradient := gdkit.Descent{Step: gdkit.Decay{C: 100, Power: 1}}
	run := minimize(t, hinge, hinge.Zero(), subgradient, gdkit.GapBelow(0.01))
	ends(t, run, gdkit.Converged, "duality gap")
	near(t, "the gap of another method", vec{run.Gap()}, vec{run.Value() - 0.067557706}, 1e-8)
}

func TestLambdaMaxSelectsNoColumn(t *testing.T) {
	for seed := range uint64(200) {
		f, textbook, description := randomModel(seed)
		lambdaMax := f.LambdaMax()
		if !(lambdaMax > 1e-9) {
			continue
		}
		path := gdkit.Must(f.LassoPath(vec{lambdaMax, 0.999 * lambdaMax}, gdkit.MaxSteps(3)))
		at := floats.Norm(path[0].Run.Last()[textbook.first:], 1)
		below := floats.Norm(path[1].Run.Last()[textbook.first:], 1)
		if at != 0 || below == 0 {
			t.Errorf("%s: the coefficients sum to %v at λ_max, and to %v just below",
				description, at, below)
		}
	}
}

// allOutputs returns, in one vector, all that a model with three coefficients computes at a point.
func allOutputs(t *testing.T, f *objective.Model) vec {
	w := vec{0.3, -1, 2}
	grad := make(vec, 3)
	value := f.ValueGrad(grad, w)
	hess := mat.NewSymDense(3, nil)
	f.Hess(hess, w)
	oneSided := make(vec, 3)
	f.GradToward(oneSided, w, w)
	term, meanOfTerms := make(vec, 3), make(vec, 3)
	for i := range f.Terms() {
		f.TermGrad(term, w, i)
		floats.AddScaled(meanOfTerms, 1/float64(f.Terms()), term)
	}
	ridge := f.WithRidge(0.5)
	var fitted vec
	if f.NumResiduals() > 0 {
		fitted = minimize(t, ridge, w, gdkit.LevenbergMarquardt{}).Last()
	}
	numbers := vec{
		value,
		min(f.Smoothness(), 1e9),
		min(f.Lipschitz(), 1e9),
		ridge.WithL1(0.01).Value(w),
		min(f.WithL1(0.1).Gap(w), 1e9),
	}
	return slices.Concat(
		numbers, grad, oneSided, meanOfTerms, hess.RawSymmetric().Data, ridge.Minimizer(), fitted)
}

func TestAWeightOfTwoIsTheRowTwiceForEveryMethod(t *testing.T) {
	d := gdkit.Must(datasets.TwoClasses(4, 2, 1, 3))
	repeated := mat.NewDense(6, 2, nil)
	var y vec
	for k, i := range []int{0, 0, 0, 1, 1, 3} {
		repeated.SetRow(k, d.X.RawRowView(i))
		y = append(y, d.Y[i])
	}
	for _, loss := range []func(mat.Matrix, []float64) *objective.Model{
		objective.LeastSquares, objective.SquaredLoss, objective.LogisticLoss,
		objective.HingeLoss, objective.AbsoluteLoss,
	} {
		want := allOutputs(t, loss(repeated, y).WithIntercept())
		for _, x := range []mat.Matrix{d.X, entryList{d.X}, entryList{mat.DenseCopyOf(d.X.T())}.T()} {
			f := loss(x, d.Y).WithWeights(vec{3, 2, 0, 1}).WithIntercept()
			near(t, fmt.Sprintf("%v on %T", f, x), allOutputs(t, f), want, 1e-6)
		}
	}
	for cause, weights := range map[string]vec{
		"3 weights":   {1, 1, 1},
		"row 1":       {1, -1, 1, 1},
		"NaN":         {1, 1, math.NaN(), 1},
		"add up to 0": {0, 0, 0, 0},
	} {
		f := objective.HingeLoss(d.X, d.Y).WithWeights(weights)
		_, err := gdkit.Minimize(f, vec{0, 0}, gdkit.SGD{})
		errorMentions(t, err, cause)
	}
}

// Made dense, this matrix would take 80 GB.
func TestSparseDataStaySparse(t *testing.T) {
	const side = 100_000
	var entries []datasets.Entry
	y := make(vec, side)
	for i := range y {
		y[i] = float64(2*(i%2) - 1)
		entries = append(entries, datasets.Entry{Row: i, Column: i, Value: 2 + y[i]})
	}
	x := gdkit.Must(datasets.NewSparse(side, side, entries))
	// Rows with x = 3 and y = 1 alternate with those with x = 1 and y = −1. Each has a coefficient
	// of its own, so the answers have closed forms.
	for _, c := range []struct {
		f    *objective.Model
		want vec
	}{
		{objective.Lasso(x, y, 1.5), vec{0, 1.0 / 6}},
		{objective.Lasso(x, y, 1.5).WithIntercept(), vec{-0.5, 0, 1.0 / 3}},
		{objective.HingeLoss(x, y).WithRidge(2.0 / side), vec{-0.5, 1.0 / 3}},
		{objective.LogisticLoss(x, y).WithL1(0.75 / side), vec{0, math.Log(3) / 3}},
	} {
		run := minimize(t, c.f, c.f.Zero(), gdkit.CoordinateDescent{})
		ends(t, run, gdkit.Converged, "duality gap")
		near(t, c.f.String(), run.Last()[:len(c.want)], c.want, 1e-6)
	}

	f := objective.LeastSquares(x, y)
	predictions := gdkit.Must(f.Predict(x, y))
	near(t, "predictions, and L", append(predictions[:2], f.Smoothness()), vec{-1, 3, 9}, 1e-9)
	for _, m := range []gdkit.Method{gdkit.Newton{}, gdkit.LevenbergMarquardt{}, gdkit.SAG{}} {
		_, err := gdkit.Minimize(f, f.Zero(), m)
		errorMentions(t, err, "dense matrix")
	}

	entries[7].Value = math.Inf(1)
	infinite := gdkit.Must(datasets.NewSparse(side, side, entries))
	_, err := gdkit.Minimize(objective.Lasso(infinite, y, 1), y, gdkit.CoordinateDescent{})
	errorMentions(t, err, "row 7, column 7")
}

func TestGonumsBandedMatricesAreTakenAsSparse(t *testing.T) {
	values := vec{1, 2, 3, 4, 5, 6, 7, 8, 9}
	w := vec{1, 10, 100}
	for _, x := range []mat.Matrix{
		mat.NewBandDense(3, 3, 1, 1, values),
		mat.NewSymBandDense(3, 1, values[:6]),
		mat.NewTriDense(3, mat.Lower, values),
		mat.NewTriDense(3, mat.Upper, values).T(),
		mat.NewDiagDense(3, values[:3]),
		mat.NewTridiag(3, values[:2], values[2:5], values[5:7]),
	} {
		var want mat.VecDense
		want.MulVec(mat.DenseCopyOf(x), mat.NewVecDense(3, w))
		got := gdkit.Must(objective.LeastSquares(x, vec{0, 0, 0}).Predict(x, w))
		near(t, fmt.Sprintf("%T", x), got, want.RawVector().Data, 0)
	}
}

func TestModelsDoNotDependOnThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	d := gdkit.Must(datasets.TwoClasses(2000, 300, 2, 1))
	for _, f := range []*objective.Model{
		objective.LogisticLoss(d.X, d.Y).WithL1(1e-3),
		objective.HingeLoss(entryList{d.X}, d.Y).WithRidge(0.1),
	} {
		var points []vec
		for _, threads := range []int{1, 5} {
			runtime.GOMAXPROCS(threads)
			run := minimize(t, f, f.Zero(), gdkit.CoordinateDescent{}, gdkit.MaxSteps(2))
			points = append(points, run.Last())
		}
		near(t, f.String(), points[0], points[1], 0)
	}
}

func TestATextbookStepIsOneSweep(t *testing.T) {
	d := datasets.Diabetes().Standardize()
	f := objective.LeastSquares(d.X, d.Y)
	w, grad := f.Zero(), f.Zero()
	for k := range 400 * len(w) {
		f.Grad(grad, w)
		w[k%len(w)] -= grad[k%len(w)] / 442
	}
	run := minimize(t, f, f.Zero(), gdkit.CoordinateDescent{Textbook: true}, gdkit.MaxSteps(400))
	near(t, "400 sweeps", run.Last(), w, 1e-10)
}

func TestAModelIsSolvedBeyondItsGapIfAnotherStopAsks(t *testing.T) {
	d := datasets.BreastCancer().Standardize()
	f := objective.LogisticLoss(d.X, d.Y).WithRidge(0.01)
	start := minimize(t, f, f.Zero(), gdkit.Descent{}, gdkit.GapBelow(1e-18)).Last()
	run := minimize(t, f, start, gdkit.CoordinateDescent{}, gdkit.GradientBelow(1e-14))
	ends(t, run, gdkit.Converged, "gradient")
}
