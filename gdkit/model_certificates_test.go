package gdkit_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

type lossOnData = func(mat.Matrix, []float64) *objective.Model

func huberLoss(delta float64) lossOnData {
	return func(x mat.Matrix, y vec) *objective.Model { return objective.HuberLoss(x, y, delta) }
}

// linearData returns normal columns, coefficients, and their product plus some noise.
func linearData(rng *rand.Rand, rows, cols int, noise float64) (x *mat.Dense, truth, y vec) {
	x = mat.NewDense(rows, cols, normal(rng, rows*cols))
	truth = normal(rng, cols)
	for i := range rows {
		y = append(y, floats.Dot(x.RawRowView(i), truth)+noise*rng.NormFloat64())
	}
	return x, truth, y
}

func signsOf(y vec) (labels vec) {
	for _, target := range y {
		labels = append(labels, math.Copysign(1, target))
	}
	return labels
}

func TestEveryMethodEndsASmoothModelOnAGap(t *testing.T) {
	x, _, y := linearData(rand.New(rand.NewPCG(1, 30)), 60, 4, 2)
	x.SetCol(3, mat.Col(nil, 0, x)) // so the minimiser is not unique
	for _, f := range []*objective.Model{
		objective.SquaredLoss(x, y).WithIntercept(),
		objective.HuberLoss(x, y, 1).WithIntercept(),
		objective.LogisticLoss(x, signsOf(y)).WithIntercept(),
	} {
		methods := []gdkit.Method{
			gdkit.Gonum{}, gdkit.Newton{}, gdkit.FISTA{Restart: true}, gdkit.Descent{}, gdkit.SAG{},
			gdkit.CoordinateDescent{}, gdkit.CoordinateDescent{Textbook: true},
		}
		if f.NumResiduals() > 0 {
			methods = append(methods, gdkit.LevenbergMarquardt{})
		}
		for _, m := range methods {
			run := minimize(t, f, f.Zero(), m, gdkit.UntilConverged())
			ends(t, run, gdkit.Converged, "duality gap")
			grad := f.Zero()
			f.Grad(grad, run.Last())
			if slope := floats.Norm(grad, 2); slope > 1e-5 || run.Gap() > 2e-12*run.Value() {
				t.Errorf("%v: the gradient norm is %v, and the gap %v", run, slope, run.Gap())
			}
		}
	}
}

func TestAPerfectFitConverges(t *testing.T) {
	x, truth, y := linearData(rand.New(rand.NewPCG(2, 30)), 20, 3, 0)
	for _, unit := range []float64{1e-12, 0, 1, 1e12} {
		f := objective.LeastSquares(x, floats.ScaleTo(make(vec, len(y)), unit, y))
		scale := cmp.Or(unit, 1)
		for _, m := range []gdkit.Method{
			gdkit.Descent{Step: gdkit.Constant(1 / f.Smoothness())}, gdkit.Descent{}, gdkit.Gonum{},
			gdkit.Newton{}, gdkit.LevenbergMarquardt{}, gdkit.CoordinateDescent{},
		} {
			run := minimize(t, f, vec{scale, scale, scale}, m, gdkit.UntilConverged(), gdkit.MaxSteps(500))
			ends(t, run, gdkit.Converged, "duality gap")
			off := floats.Distance(run.Last(), floats.ScaleTo(make(vec, 3), unit, truth), 2)
			if off > 1e-10*scale {
				t.Errorf("in units of %v the point is off by %v: %v", unit, off, run)
			}
		}
	}
}

// leastAtAVertex minimises a convex function of three variables that is linear between planes, by
// trying every point where three planes meet. Each plane is a row a, b, c, d for (a, b, c)ᵀw = d.
func leastAtAVertex(f func(vec) float64, planes []vec) float64 {
	least := math.Inf(1)
	for i, first := range planes {
		for j, second := range planes[:i] {
			for _, third := range planes[:j] {
				a := mat.NewDense(3, 3, slices.Concat(first[:3], second[:3], third[:3]))
				var w mat.VecDense
				err := w.SolveVec(a, mat.NewVecDense(3, vec{first[3], second[3], third[3]}))
				if err == nil && math.Abs(mat.Det(a)) > 0.01 {
					least = min(least, f(w.RawVector().Data))
				}
			}
		}
	}
	return least
}

// Small whole numbers give ties, repeated rows, and vertices where many kinks meet.
func TestLinearProgramsReachTheirBestVertex(t *testing.T) {
	for seed := range cmp.Or(*modelCount, sweepSize(120)) {
		rng := rand.New(rand.NewPCG(seed, 31))
		const rows = 10
		m := textbookModel{
			loss:    oneOf(rng, "hinge", "absolute"),
			x:       mat.NewDense(rows, 3, nil),
			weights: slices.Repeat(vec{1.0 / rows}, rows),
			l1:      oneOf(rng, 0, 0.01, 0.1, 0.3),
			first:   1,
		}
		box := oneOf(rng,
			gdkit.Box{}, gdkit.Box{Lower: vec{0}}, gdkit.Box{Lower: vec{-9, -1, 0.5}, Upper: vec{1}})
		var planes []vec
		for i := range rows {
			m.x.SetRow(i, vec{1, float64(rng.IntN(4)), float64(rng.IntN(5) - 2)})
			m.y = append(m.y, float64(rng.IntN(5)-2))
			if m.loss == "hinge" {
				m.y[i] = oneOf(rng, -1, 1.0)
			}
			planes = append(planes, append(mat.Row(nil, i, m.x), m.y[i]))
		}
		for j := range 3 {
			lower, upper := box.Bounds(j)
			for _, at := range []float64{0, max(lower, -100), min(upper, 100)} {
				plane := vec{0, 0, 0, at}
				plane[j] = 1
				planes = append(planes, plane)
			}
		}
		minimum := leastAtAVertex(func(w vec) float64 {
			box.Project(w)
			return m.value(w)
		}, planes)

		x := mat.DenseCopyOf(m.x.Slice(0, rows, 1, 3))
		model := lossByName[m.loss](oneOf[mat.Matrix](rng, x, entryList{x}), m.y).WithIntercept().WithL1(m.l1)
		f := objective.Sum(model, objective.Indicator(box))
		run := minimize(t, f, model.Zero(), gdkit.CoordinateDescent{})
		ends(t, run, gdkit.Converged, "duality gap")
		near(t, fmt.Sprint("seed ", seed), vec{m.value(run.Last())}, vec{minimum}, 1e-11)

		// Other methods get stuck at kinks, and must know whether they have.
		other := minimize(t, f, model.Zero(), gdkit.Descent{}, gdkit.UntilConverged(), gdkit.MaxSteps(10))
		excess := other.Value() - minimum
		if other.Converged() && excess > 1e-11 || math.Abs(other.Gap()-excess) > 1e-11 {
			t.Errorf("seed %d: the error is %v and the gap %v: %v", seed, excess, other.Gap(), other)
		}
	}
}

func TestHingeLossWithL1OnBreastCancer(t *testing.T) {
	d := datasets.BreastCancer().Standardize()
	f := objective.HingeLoss(d.X, d.Y).WithIntercept().WithL1(0.01)
	near(t, "the minimum", vec{f.Value(f.Minimizer())}, vec{0.115879707}, 1e-9) // from SciPy's linprog
}

// Each change of units has a known effect on the minimiser.
func TestAFitDoesNotDependOnUnits(t *testing.T) {
	const rows, cols, unixTime = 40, 3, 1.7e9
	for seed := range cmp.Or(*modelCount, sweepSize(60)) {
		rng := rand.New(rand.NewPCG(seed, 32))
		x, _, y := linearData(rng, rows, cols, 2)
		for i := range rows { // so that an offset rounds nothing away
			y[i] = math.Round(y[i]*(1<<20)) / (1 << 20)
			x.Set(i, 0, math.Round(x.At(i, 0)*(1<<20))/(1<<20))
		}
		name := oneOf(rng, "squared", "huber", "absolute", "logistic")
		l1, isSparse := oneOf(rng, 0, 0.01), rng.IntN(2) == 0
		if name == "logistic" {
			y = signsOf(y)
		}
		fit := func(yUnit, yOffset, xUnit, xOffset, weight, factor float64) vec {
			newX, newY := mat.DenseCopyOf(x), slices.Clone(y)
			for i := range rows {
				newX.Set(i, 0, xOffset+x.At(i, 0))
				newY[i] = yOffset + yUnit*y[i]
			}
			newX.Scale(xUnit, newX)
			var given mat.Matrix = newX
			if isSparse {
				given = entryList{newX}
			}
			loss, lambda := lossByName[name], l1*xUnit*yUnit
			switch name {
			case "huber":
				loss = huberLoss(yUnit)
			case "squared":
				loss = objective.SquaredLoss
			case "absolute":
				lambda = l1 * xUnit
			}
			f := loss(given, newY).WithIntercept().WithL1(lambda).WithWeights(slices.Repeat(vec{weight}, rows))
			run := minimize(t, objective.Scale(factor, f), f.Zero(), gdkit.CoordinateDescent{})
			ends(t, run, gdkit.Converged, "duality gap")
			return floats.ScaleTo(make(vec, cols), xUnit/yUnit, run.Last()[1:])
		}
		want := fit(1, 0, 1, 0, 1, 1)
		got := []vec{fit(1, 0, 1, unixTime, 1, 1)}
		for _, c := range []float64{1e-12, 1e12} {
			got = append(got, fit(1, 0, c, 0, 1, 1), fit(1, 0, 1, 0, c, 1), fit(1, 0, 1, 0, 1, c))
			if name != "logistic" {
				got = append(got, fit(c, 0, 1, 0, 1, 1), fit(1, unixTime, 1, 0, 1, 1))
			}
		}
		for k, w := range got {
			near(t, fmt.Sprintf("seed %d, %s, change %d", seed, name, k), w, want, 1e-7)
		}
	}
}

// An offset must not let rounding excuse a point that is really worse.
func TestAWorsePointIsRefusedBesideAUnixTime(t *testing.T) {
	x, _, y := linearData(rand.New(rand.NewPCG(3, 30)), 60, 4, 1)
	times := slices.Clone(y)
	floats.AddConst(1.7e9, times)
	for _, loss := range []lossOnData{
		objective.SquaredLoss, objective.AbsoluteLoss, huberLoss(0.5), huberLoss(1e-8),
	} {
		plain, f := loss(x, y).WithIntercept(), loss(x, times).WithIntercept()
		w := plain.Minimizer()
		minimum := plain.Value(w)
		w[0] += 1.7e9
		for _, move := range []float64{0, 0.01} {
			w[1] += move
			run := minimize(t, f, w, gdkit.Descent{}, gdkit.UntilConverged(), gdkit.MaxSteps(0))
			if run.Converged() != (move == 0) {
				t.Errorf("%v, %v from the minimiser: %v", f, move, run)
			}
		}
		run := minimize(t, f, f.Zero(), gdkit.CoordinateDescent{})
		ends(t, run, gdkit.Converged, "duality gap")
		near(t, f.String(), vec{run.Value() / minimum}, vec{1}, 1e-6)
	}
}

// The same polynomial in a variable from −1 to 1 is well conditioned.
func TestAPolynomialInTheYearIsRightOrHasNoMinimizer(t *testing.T) {
	const rows = 30
	for degree := 2; degree <= 8; degree++ {
		years, centred := mat.NewDense(rows, degree, nil), mat.NewDense(rows, degree, nil)
		y := make(vec, rows)
		for i := range rows {
			u := 2*float64(i)/rows - 1
			y[i] = 10 + 3*u + 5*u*u + 8*u*u*u + math.Sin(7*float64(i))
			for j := range degree {
				years.Set(i, j, math.Pow(1990+float64(i), float64(j+1)))
				centred.Set(i, j, math.Pow(u, float64(j+1)))
			}
		}
		easy := objective.LeastSquares(centred, y).WithIntercept()
		minimum := minimize(t, easy, easy.Zero(), gdkit.Newton{}).Value()
		for _, x := range []mat.Matrix{years, entryList{years}} {
			f := objective.LeastSquares(x, y).WithIntercept()
			w := f.Minimizer()
			if w == nil && degree <= 4 || w != nil && math.Abs(f.Value(w)/minimum-1) > 1e-5 {
				t.Errorf("degree %d, %T: the minimiser is %v, and the minimum %v", degree, x, w, minimum)
			}
		}
	}
}

func TestARowOfNoWeightHasNoEffect(t *testing.T) {
	const rows, omitted = 21, 7
	x, _, y := linearData(rand.New(rand.NewPCG(4, 30)), rows-1, 3, 1)
	y = signsOf(y)
	outputs := func(f *objective.Model) vec {
		f = f.WithIntercept()
		validation := gdkit.Must(f.CrossValidate(objective.Folds{Lambdas: vec{0.1, 0.01}}))
		sgd := minimize(t, f, f.Zero(), gdkit.SGD{}, gdkit.MaxSteps(50)).Last()
		numbers := vec{f.Smoothness(), f.Lipschitz(), f.LambdaMax(), f.WithL1(0.01).Gap(sgd)}
		return slices.Concat(numbers, sgd, validation.Mean, f.WithL1(0.01).Minimizer())
	}
	weights := slices.Repeat(vec{1}, rows)
	weights[omitted] = 0
	for _, code := range []float64{99999999, -1e300} {
		coded := mat.NewDense(rows, 3, slices.Insert(slices.Clone(x.RawMatrix().Data), 3*omitted, code, code, 0))
		codedY := slices.Insert(slices.Clone(y), omitted, code)
		for name, loss := range lossByName {
			for _, pair := range [][2]mat.Matrix{{coded, x}, {entryList{coded}, entryList{x}}} {
				got, want := outputs(loss(pair[0], codedY).WithWeights(weights)), outputs(loss(pair[1], y))
				if !floats.Same(got, want) {
					t.Errorf("%s with the code %v: got %v, want %v", name, code, got, want)
				}
			}
		}
	}
}

func TestTheDataShowWhetherClassesAreSeparable(t *testing.T) {
	// A rare category, the second column, has one label only. The other rows overlap.
	rare := mat.NewDense(6, 2, vec{1, 0, 2, 0, 3, 0, 4, 0, 2, 1, 3, 1})
	labels := vec{-1, 1, -1, 1, 1, 1}
	quasi := objective.LogisticLoss(rare, labels).WithIntercept()
	within := func(box gdkit.Box) gdkit.Objective { return objective.Sum(quasi, objective.Indicator(box)) }
	// One row is so far on its own side that its loss vanishes.
	far := objective.LogisticLoss(mat.NewDense(6, 2, vec{1, 1, 2, 1, 3, 1, 4, 1, 500, 1, 2, 1}), labels)
	inf := math.Inf(1)
	for k, c := range []struct {
		f         gdkit.Objective
		dim       int
		separable bool
	}{
		{quasi, 3, true},
		{within(gdkit.Box{Lower: vec{-inf, -inf, 0}}), 3, true},
		{within(gdkit.Box{Upper: vec{inf, inf, 5}}), 3, false},
		{quasi.WithRidge(1e-6), 3, false},
		{far, 2, false},
	} {
		for _, m := range []gdkit.Method{gdkit.Newton{}, gdkit.CoordinateDescent{}} {
			run := minimize(t, c.f, make(vec, c.dim), m)
			if strings.Contains(run.Reason(), "separable") != c.separable || run.Converged() == c.separable {
				t.Errorf("case %d: %v", k, run)
			}
		}
	}
	if w := quasi.Minimizer(); w != nil {
		t.Errorf("separable classes have the minimiser %v", w)
	}
}

// With X = I the minimiser within a set is the projection of y.
func TestASmoothModelInABallOrSimplexHasAFrankWolfeGap(t *testing.T) {
	y := vec{0.9, -2, 0.5}
	f := objective.LeastSquares(mat.NewDiagDense(3, vec{1, 1, 1}), y)
	for _, set := range []gdkit.Set{
		gdkit.Ball{}, gdkit.Ball{Center: vec{1, 1, 1}, Radius: 2}, gdkit.Simplex{}, gdkit.Simplex{Sum: 7},
	} {
		want := slices.Clone(y)
		set.Project(want)
		slow := gdkit.Descent{Step: gdkit.Constant(0.1), Within: set}
		early := minimize(t, f, vec{1, 0, 0}, slow, gdkit.UntilConverged(), gdkit.MaxSteps(3))
		excess := early.Value() - f.Value(want)
		if early.Converged() || !(excess <= early.Gap() && early.Gap() < early.Value()) {
			t.Errorf("%+v: the error is %v and the gap %v: %v", set, excess, early.Gap(), early)
		}
		run := minimize(t, f, vec{1, 0, 0}, slow)
		ends(t, run, gdkit.Converged, "duality gap")
		near(t, fmt.Sprintf("%+v", set), run.Last(), want, 1e-6)
	}
}

func TestRandomModelsInABallOrSimplexEndOnAGap(t *testing.T) {
	for seed := range cmp.Or(*modelCount, sweepSize(60)) {
		rng := rand.New(rand.NewPCG(seed, 33))
		x, _, y := linearData(rng, oneOf(rng, 4, 30), 6, oneOf(rng, 0, 1.0))
		model := oneOf(rng,
			objective.SquaredLoss(x, y), objective.HuberLoss(x, y, 1),
			objective.LogisticLoss(x, signsOf(y)).WithRidge(0.01))
		set := oneOf[gdkit.Set](rng, gdkit.Ball{}, gdkit.Ball{Radius: 1e6}, gdkit.Simplex{})
		f := objective.Sum(objective.Scale(oneOf(rng, 1e-12, 1, 1e12), model), objective.Indicator(set))
		run := minimize(t, f, model.Zero(), oneOf[gdkit.Method](rng, gdkit.Descent{}, gdkit.FISTA{Restart: true}))

		// A minimiser is a fixed point of the projected gradient step.
		w, grad := run.Last(), model.Zero()
		model.Grad(grad, w)
		floats.AddScaled(w, -1, grad)
		set.Project(w)
		onGap := run.Converged() && strings.Contains(run.Reason(), "duality gap")
		if move := floats.Distance(w, run.Last(), 2); !onGap || move > 1e-5 {
			t.Errorf("seed %d, %v in %+v: a step moves by %v: %v", seed, model, set, move, run)
		}
	}
}

// A sum penalises the intercept too, so it is the model that has a column of ones.
func TestAModelPlusPenaltiesIsSolvedAsOneModel(t *testing.T) {
	x, _, y := linearData(rand.New(rand.NewPCG(5, 30)), 30, 3, 1)
	x.SetCol(0, slices.Repeat(vec{1}, 30))
	penalties := objective.Sum(
		objective.Scale(0.1, objective.L1Norm(3)), objective.Scale(0.02, objective.SquaredNorm(3)))
	for _, loss := range []lossOnData{objective.SquaredLoss, objective.AbsoluteLoss} {
		want := loss(x, y).WithL1(0.1).WithRidge(0.04).Minimizer()
		for _, model := range []*objective.Model{loss(x, y), loss(x.Slice(0, 30, 1, 3), y).WithIntercept()} {
			f := objective.Sum(model, penalties)
			run := minimize(t, f, model.Zero(), gdkit.CoordinateDescent{})
			ends(t, run, gdkit.Converged, "duality gap")
			near(t, f.String(), append(run.Last(), run.Value()), append(want, f.Value(want)), 1e-6)
			_, err := objective.StandardErrors(f, want)
			errorMentions(t, err, "penalty")
		}
	}
}
