package gdkit_test

import (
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

var modelCount = flag.Int("models", 400, "how many random models to solve")

// listed can be read only by its entries. They come out of order, and each in two halves.
type listed struct{ x *mat.Dense }

func (l listed) Dims() (int, int)  { return l.x.Dims() }
func (l listed) T() mat.Matrix     { return mat.Transpose{Matrix: l} }
func (listed) At(_, _ int) float64 { panic("a sparse matrix was read cell by cell") }
func (l listed) DoNonZero(visit func(i, j int, v float64)) {
	rows, _ := l.Dims()
	for i := 2*rows - 1; i >= 0; i-- {
		for j, v := range l.x.RawRowView(i % rows) {
			if v != 0 {
				visit(i%rows, j, v/2)
			}
		}
	}
}

// A plainModel is a model as the textbook writes it, with no code of gdkit's.
type plainModel struct {
	loss      string
	x         *mat.Dense // with a first column of ones for an intercept
	y, shares vec        // a share multiplies a row's loss
	l1, ridge float64
	first     int // the first coefficient that is penalised
}

func (m plainModel) row(i int, w vec) (loss, slope, fromKink float64) {
	z, y := floats.Dot(m.x.RawRowView(i), w), m.y[i]
	switch m.loss {
	case "squared":
		return (z - y) * (z - y) / 2, z - y, math.Inf(1)
	case "logistic":
		return max(0, -y*z) + math.Log1p(math.Exp(-math.Abs(z))), -y / (1 + math.Exp(y*z)), math.Inf(1)
	case "absolute":
		return math.Abs(z - y), math.Copysign(1, z-y), math.Abs(z - y)
	}
	return max(0, 1-y*z), -y * max(0, math.Copysign(1, 1-y*z)), math.Abs(z - y)
}

func (m plainModel) value(w vec) float64 {
	sum := m.l1*floats.Norm(w[m.first:], 1) + m.ridge/2*floats.Dot(w[m.first:], w[m.first:])
	for i, share := range m.shares {
		loss, _, _ := m.row(i, w)
		sum += share * loss
	}
	return sum
}

// imbalance returns the worst coordinate of the least subgradient, as a share of the terms that make it up.
// Rows at their kinks get the slopes that cancel the rest. It is NaN if those are not unique.
func (m plainModel) imbalance(w vec) (worst float64) {
	grad, size, kinked := make(vec, len(w)), slices.Repeat(vec{1e-300 + math.Sqrt(m.ridge*m.value(w))}, len(w)), []int{}
	for i, share := range m.shares {
		_, slope, fromKink := m.row(i, w)
		if fromKink < 1e-5 && share > 0 {
			kinked, slope = append(kinked, i), 1
		} else {
			floats.AddScaled(grad, share*slope, m.x.RawRowView(i))
		}
		for j, x := range m.x.RawRowView(i) {
			size[j] += math.Abs(share*x) * (math.Abs(slope) + 1e-3)
		}
	}
	floats.AddScaled(grad[m.first:], m.ridge, w[m.first:])
	if len(kinked) > 0 {
		rows := mat.NewDense(len(w), len(kinked), nil)
		rows.Apply(func(j, k int, _ float64) float64 {
			return 1e-100 - m.shares[kinked[k]]*m.x.At(kinked[k], j)/size[j] // gonum's QR goes wrong on columns that end in 0
		}, rows)
		var slopes mat.VecDense
		if len(kinked) > len(w) || mat.Cond(rows, 2) > 1e9 || slopes.SolveVec(rows, mat.NewVecDense(len(w), floats.DivTo(make(vec, len(w)), grad, size))) != nil {
			return math.NaN()
		}
		for k, i := range kinked {
			low, high := -1.0, 1.0
			if m.loss == "hinge" {
				low, high = min(0, -m.y[i]), max(0, -m.y[i])
			}
			floats.AddScaled(grad, m.shares[i]*max(low, min(slopes.AtVec(k), high)), m.x.RawRowView(i))
		}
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

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// randomModel varies all that a model has: shape, correlation, scales, offsets, repeats, zeros, weights and penalties.
func randomModel(seed uint64) (f *objective.Model, plain plainModel, recipe string) {
	rng := rand.New(rand.NewPCG(seed, 16))
	rows, cols := oneOf(rng, 4, 25, 90, 400), oneOf(rng, 1, 3, 20, 70, 300)
	common, density, scales, offset := oneOf(rng, 0, 0, 1, 5.0), oneOf(rng, 1, 1, 0.3, 0.05), oneOf(rng, 0, 0, 1.5), oneOf(rng, 0, 0, 4.0)
	x, y, truth := mat.NewDense(rows, cols, nil), make(vec, rows), normal(rng, cols)
	clear(truth[min(cols, 8):])
	units := normal(rng, cols)
	plain = plainModel{loss: oneOf(rng, "squared", "logistic", "hinge", "absolute"), y: y, first: rng.IntN(2)}
	for i := range rows {
		row, shared := x.RawRowView(i), common*rng.NormFloat64()
		for j := range row {
			if rng.Float64() < density {
				row[j] = (rng.NormFloat64() + shared) / math.Hypot(1, common)
				y[i] += row[j] * truth[j]
				row[j] = (row[j] + offset) * math.Exp(scales*units[j])
			}
		}
		if y[i] += 1 + rng.NormFloat64()/2; seed%5 == 0 {
			row[cols-1] = row[0]
		}
		if plain.loss == "logistic" || plain.loss == "hinge" {
			if y[i] = math.Copysign(1, y[i]); i < 2 {
				y[i] = float64(2*i - 1)
			}
		}
	}
	var given mat.Matrix = x
	if rng.IntN(2) == 0 {
		given = listed{x}
	}
	f = map[string]func(mat.Matrix, []float64) *objective.Model{
		"squared": objective.LeastSquares, "logistic": objective.LogisticLoss, "hinge": objective.HingeLoss, "absolute": objective.AbsoluteLoss,
	}[plain.loss](given, y)
	plain.shares = slices.Repeat(vec{1}, rows)
	weighted := rng.IntN(3) == 0
	for i := 2; i < rows && weighted; i++ {
		plain.shares[i] = oneOf(rng, 0, 0.1, 1, 7)
	}
	if weighted {
		f = f.WithWeights(plain.shares)
	}
	if plain.loss != "squared" {
		floats.Scale(1/floats.Sum(plain.shares), plain.shares)
	}
	if plain.x = x; plain.first == 1 {
		f, plain.x = f.WithIntercept(), &mat.Dense{}
		plain.x.Augment(mat.NewDense(rows, 1, slices.Repeat(vec{1}, rows)), x)
	}
	plain.ridge = oneOf(rng, 10, 0.1, 1e-3, 1e-6)
	if top := f.LambdaMax(); top > 0 && rng.IntN(4) > 0 {
		plain.l1, plain.ridge = top*oneOf(rng, 0.5, 0.05, 1e-3, 1e-6), plain.ridge*oneOf(rng, 0, 0, 1.0)
	}
	f = f.WithL1(plain.l1).WithRidge(plain.ridge)
	return f, plain, fmt.Sprintf("seed %d: %v on %d × %d %T, common %v, density %v, scales %v, offset %v, intercept %d, weighted %v",
		seed, f, rows, cols, given, common, density, scales, offset, plain.first, weighted)
}

func TestEveryModelIsSolvedToItsGap(t *testing.T) {
	certified, checked, most := 0, 0, 0
	count := fewerIfShort(uint64(*modelCount))
	for seed := range count {
		f, plain, recipe := randomModel(seed)
		rng, start := rand.New(rand.NewPCG(seed, 1)), f.Zero()
		if seed%4 == 0 {
			start = normal(rng, len(start))
		}
		run := minimize(t, f, start, gdkit.CoordinateDescent{})
		w := run.Last()
		least, imbalance := plain.value(w), plain.imbalance(w)
		// The value can be far less than the rounding of a prediction, which is about 1e-12 at worst.
		if !run.Converged() || !(run.Gap() <= 1e-7*least+1e-12) || math.Abs(run.Value()-least) > 1e-9*least+1e-12 || imbalance > 2e-6 {
			t.Errorf("%s\n\t%v; the value is %v, and is said to be %v; the imbalance is %.2g", recipe, run, least, run.Value(), imbalance)
		}
		if most = max(most, run.Steps()); !strings.Contains(run.Reason(), "search") {
			certified++
		}
		if !math.IsNaN(imbalance) {
			checked++
		}
		// A gap is never less than the error, at the points of a run or anywhere else.
		early := minimize(t, f, start, gdkit.CoordinateDescent{}, gdkit.MaxSteps(int(seed%3)))
		nearby := floats.AddScaledTo(f.Zero(), w, oneOf(rng, 1, 1e-3), normal(rng, len(w)))
		for gap, point := range map[float64]vec{early.Gap(): early.Last(), f.Gap(nearby): nearby} {
			if excess := plain.value(point) - least; !(gap >= excess*(1-1e-9)-1e-10*least) {
				t.Errorf("%s\n\ta gap is %v where the error is %v", recipe, gap, excess)
			}
		}
	}
	t.Logf("of %d models, %d end on a gap of 1e-12 and %d have their conditions checked; the most steps are %d", count, certified, checked, most)
	if min(certified, checked) < int(count)*85/100 {
		t.Error("too few")
	}
}

func TestAHardPenaltyNeedsNoPath(t *testing.T) {
	for _, shape := range [][2]int{{20, 60}, {100, 1000}} {
		d := regression(shape[0], shape[1], 7)
		f := objective.LeastSquares(d.X, d.Y)
		plain := plainModel{loss: "squared", x: d.X, y: d.Y, shares: slices.Repeat(vec{1}, shape[0]), l1: f.LambdaMax() / 1e8}
		run := minimize(t, f.WithL1(plain.l1), f.Zero(), gdkit.CoordinateDescent{})
		ends(t, run, gdkit.Converged, "duality gap")
		// In general position a LASSO uses no more columns than there are rows.
		if used := floats.Count(func(x float64) bool { return x != 0 }, run.Last()); used != shape[0] || run.Gap() > 1e-5*run.Value() || plain.imbalance(run.Last()) > 1e-9 {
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

	median := objective.AbsoluteLoss(mat.NewDense(5, 1, vec{4, 6, 7, 6, 8}), vec{-1, -2, 3, 3, 2}).WithIntercept()
	near(t, "median regression", append(median.Minimizer(), median.Value(median.Minimizer())), vec{-4, 0.75, 1.35}, 1e-9)

	hinge := objective.HingeLoss(d.X, d.Y).WithRidge(0.01)
	near(t, "hinge", vec{hinge.Value(hinge.Minimizer()), hinge.Gap(hinge.Minimizer())}, vec{0.067557706, 0}, 1e-9)
	run := minimize(t, hinge, hinge.Zero(), gdkit.Descent{Step: gdkit.Decay{C: 100, Power: 1}}, gdkit.GapBelow(0.01))
	ends(t, run, gdkit.Converged, "duality gap")
	near(t, "the gap of another method", vec{run.Gap()}, vec{run.Value() - 0.067557706}, 1e-8)
}

func TestLambdaMaxSelectsNoColumn(t *testing.T) {
	for seed := range uint64(200) {
		f, plain, recipe := randomModel(seed)
		if top := f.LambdaMax(); top > 1e-9 {
			path := gdkit.Must(f.LassoPath(vec{top, 0.999 * top}, gdkit.MaxSteps(3)))
			if at, below := path[0].Run.Last()[plain.first:], path[1].Run.Last()[plain.first:]; floats.Norm(at, 1) != 0 || floats.Norm(below, 1) == 0 {
				t.Errorf("%s: the coefficients sum to %v at λ_max, and to %v just below", recipe, floats.Norm(at, 1), floats.Norm(below, 1))
			}
		}
	}
}

func TestAWeightOfTwoIsTheRowTwiceForEveryMethod(t *testing.T) {
	d := gdkit.Must(datasets.TwoClasses(4, 2, 1, 3))
	repeated, y := mat.NewDense(6, 2, nil), vec{}
	for k, i := range []int{0, 0, 0, 1, 1, 3} {
		repeated.SetRow(k, d.X.RawRowView(i))
		y = append(y, d.Y[i])
	}
	facts := func(f *objective.Model) vec {
		w, grad, toward, terms, one := vec{0.3, -1, 2}, make(vec, 3), make(vec, 3), make(vec, 3), make(vec, 3)
		hess := mat.NewSymDense(3, nil)
		f.Hess(hess, w)
		f.GradToward(toward, w, w)
		for i := range f.Terms() {
			f.TermGrad(one, w, i)
			floats.AddScaled(terms, 1/float64(f.Terms()), one)
		}
		ridged := f.WithRidge(0.5)
		var last vec
		if f.NumResiduals() > 0 {
			last = minimize(t, ridged, w, gdkit.LevenbergMarquardt{}).Last()
		}
		return slices.Concat(vec{f.ValueGrad(grad, w), min(f.Smoothness(), 1e9), min(f.Lipschitz(), 1e9), ridged.WithL1(0.01).Value(w), min(f.WithL1(0.1).Gap(w), 1e9)},
			grad, toward, terms, hess.RawSymmetric().Data, ridged.Minimizer(), last)
	}
	for _, loss := range []func(mat.Matrix, []float64) *objective.Model{objective.LeastSquares, objective.SquaredLoss, objective.LogisticLoss, objective.HingeLoss, objective.AbsoluteLoss} {
		want := facts(loss(repeated, y).WithIntercept())
		for _, x := range []mat.Matrix{d.X, listed{d.X}, listed{mat.DenseCopyOf(d.X.T())}.T()} {
			f := loss(x, d.Y).WithWeights(vec{3, 2, 0, 1}).WithIntercept()
			near(t, fmt.Sprintf("%v on %T", f, x), facts(f), want, 1e-6)
		}
	}
	for cause, weights := range map[string]vec{"3 weights": {1, 1, 1}, "row 1": {1, -1, 1, 1}, "NaN": {1, 1, math.NaN(), 1}, "add up to 0": {0, 0, 0, 0}} {
		if _, err := gdkit.Minimize(objective.HingeLoss(d.X, d.Y).WithWeights(weights), vec{0, 0}, gdkit.SGD{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%v: %v", weights, err)
		}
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
	// Rows with x = 3 and y = 1 alternate with those with x = 1 and y = −1, each with a coefficient of its own. So the answers are by hand.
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
	near(t, "L, and predictions", append(gdkit.Must(f.Predict(x, y))[:2], f.Smoothness()), vec{-1, 3, 9}, 1e-9)
	for _, m := range []gdkit.Method{gdkit.Newton{}, gdkit.LevenbergMarquardt{}, gdkit.SAG{}} {
		if _, err := gdkit.Minimize(f, f.Zero(), m); err == nil || !strings.Contains(err.Error(), "dense matrix") {
			t.Errorf("%v: %v", m, err)
		}
	}
	entries[7].Value = math.Inf(1)
	if _, err := gdkit.Minimize(objective.Lasso(gdkit.Must(datasets.NewSparse(side, side, entries)), y, 1), y, gdkit.CoordinateDescent{}); err == nil || !strings.Contains(err.Error(), "row 7, column 7") {
		t.Error(err)
	}
}

func TestGonumsBandedMatricesAreTakenAsSparse(t *testing.T) {
	values := vec{1, 2, 3, 4, 5, 6, 7, 8, 9}
	for _, x := range []mat.Matrix{
		mat.NewBandDense(3, 3, 1, 1, values), mat.NewSymBandDense(3, 1, values[:6]), mat.NewTriDense(3, mat.Lower, values),
		mat.NewTriDense(3, mat.Upper, values).T(), mat.NewDiagDense(3, values[:3]), mat.NewTridiag(3, values[:2], values[2:5], values[5:7]),
	} {
		var want mat.VecDense
		want.MulVec(mat.DenseCopyOf(x), mat.NewVecDense(3, vec{1, 10, 100}))
		near(t, fmt.Sprintf("%T", x), gdkit.Must(objective.LeastSquares(x, vec{0, 0, 0}).Predict(x, vec{1, 10, 100})), want.RawVector().Data, 0)
	}
}

func TestModelsDoNotDependOnThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	d := gdkit.Must(datasets.TwoClasses(2000, 300, 2, 1))
	for _, f := range []*objective.Model{objective.LogisticLoss(d.X, d.Y).WithL1(1e-3), objective.HingeLoss(listed{d.X}, d.Y).WithRidge(0.1)} {
		var points []vec
		for _, threads := range []int{1, 5} {
			runtime.GOMAXPROCS(threads)
			points = append(points, minimize(t, f, f.Zero(), gdkit.CoordinateDescent{}, gdkit.MaxSteps(2)).Last())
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
	near(t, "400 sweeps", minimize(t, f, f.Zero(), gdkit.CoordinateDescent{Textbook: true}, gdkit.MaxSteps(400)).Last(), w, 1e-10)
}

func TestAModelIsSolvedBeyondItsGapIfAnotherStopAsks(t *testing.T) {
	d := datasets.BreastCancer().Standardize()
	f := objective.LogisticLoss(d.X, d.Y).WithRidge(0.01)
	ends(t, minimize(t, f, minimize(t, f, f.Zero(), gdkit.Descent{}, gdkit.GapBelow(1e-18)).Last(), gdkit.CoordinateDescent{}, gdkit.GradientBelow(1e-14)), gdkit.Converged, "gradient")
}
