package gdkit_test

import (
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

var lassoMethods = []gdkit.Method{
	gdkit.ProximalGradient{}, gdkit.FISTA{}, gdkit.FISTA{Restart: true}, gdkit.CoordinateDescent{},
}

// The optima on real data were each found by two other solvers.
func TestDiabetesLasso(t *testing.T) {
	d := datasets.Diabetes().Standardize()
	f := objective.LeastSquares(d.X, d.Y)
	near(t, "λ_max and L",
		vec{f.LambdaMax(), f.Smoothness()}, vec{19960.7332690446, 1778.7011515675297}, 1e-8)
	bothZeroOrNeither := func(a, b float64) bool { return (a == 0) == (b == 0) }
	for _, want := range []struct {
		lambda, minimum float64
		w               vec
	}{
		{9980.3666345223, 1164911.2683020886, vec{0, 0, 16.49605862, 0, 0, 0, 0, 0, 13.63637168, 0}},
		{1996.07332690446, 798767.0446591275, vec{
			0, -3.032326797, 24.28223635, 10.8334716, 0, 0, -7.678131745, 0, 21.35803975, 0,
		}},
		{199.607332690446, 655093.4418275662, vec{
			0, -10.38210053, 25.00077101, 14.72670795, -8.07929618,
			0, -8.193749788, 3.65728733, 25.00566622, 2.939373466,
		}},
		{19.9607332690446, 635072.5904576731, vec{
			-0.3727083986, -11.31319253, 24.76911184, 15.33147337, -30.38296381,
			17.06302674, 1.324015836, 7.139848818, 33.10360664, 3.201300813,
		}},
	} {
		for _, m := range lassoMethods {
			run := minimize(t, f.WithL1(want.lambda), f.Zero(), m)
			ends(t, run, gdkit.Converged, "duality gap")
			got := append(run.Last(), run.Value())
			near(t, run.Name(), got, append(slices.Clone(want.w), want.minimum), 1e-6)
			if !slices.EqualFunc(run.Last(), want.w, bothZeroOrNeither) {
				t.Errorf("%s has other zeros: %v", run.Name(), run.Last())
			}
		}
	}
	var order []string
	for _, point := range gdkit.Must(f.LassoPath(nil)) {
		for j, w := range point.Run.Last() {
			if w != 0 && !slices.Contains(order, d.Names[j]) {
				order = append(order, d.Names[j])
			}
		}
	}
	if got := strings.Join(order, " "); got != "bmi s5 bp s3 sex s6 s1 s4 s2 age" {
		t.Errorf("the path takes in %s", got)
	}
}

func TestBreastCancer(t *testing.T) {
	d := datasets.BreastCancer().Standardize()
	logistic := objective.LogisticLoss(d.X, d.Y).WithRidge(0.01)
	for _, m := range []gdkit.Method{
		gdkit.Newton{}, gdkit.Descent{}, gdkit.Nesterov{Restart: true}, gdkit.CoordinateDescent{},
	} {
		run := minimize(t, logistic, logistic.Zero(), m)
		ends(t, run, gdkit.Converged, "")
		near(t, run.Name(), vec{run.Value()}, vec{0.1024165658}, 1e-10)
	}
	hinge := objective.HingeLoss(d.X, d.Y).WithRidge(0.01)
	subgradient := gdkit.Descent{Step: gdkit.Decay{C: 100, Power: 1}}
	run := minimize(t, hinge, hinge.Zero(), subgradient, gdkit.MaxSteps(20_000))
	near(t, "hinge", vec{hinge.Value(run.Best())}, vec{0.067557706}, 1e-6)
}

func TestTrivialLassosAreOrdinarySuccesses(t *testing.T) {
	d := regression(20, 70, 3)
	lambdaMax := objective.LeastSquares(d.X, d.Y).LambdaMax()
	for _, f := range []*objective.Model{
		objective.Lasso(d.X, d.Y, lambdaMax),
		objective.Lasso(d.X, d.Y, 10*lambdaMax),
		objective.Lasso(d.X, make(vec, 20), 1),
		objective.Lasso(mat.NewDense(20, 70, nil), d.Y, 1),
	} {
		for _, m := range lassoMethods {
			for _, start := range []vec{f.Zero(), slices.Repeat(vec{1}, 70)} {
				run := minimize(t, f, start, m)
				ends(t, run, gdkit.Converged, "")
				near(t, run.Name(), run.Last(), f.Zero(), 1e-9)
			}
		}
	}
}

// The conditions of optimality are computed here with gonum alone.
func TestWideLassosAreOptimal(t *testing.T) {
	for seed := range uint64(24) {
		d := regression([]int{30, 101, 400}[seed%3], []int{65, 333}[seed%2], seed)
		floats.AddConst(3, d.X.RawMatrix().Data[:100])
		f := objective.LeastSquares(d.X, d.Y)
		ridge := float64(seed / 12)
		offset := int(seed / 6 % 2) // 1 where w begins with an intercept
		if offset == 1 {
			f = f.WithIntercept()
		}
		lambda := f.LambdaMax() / []float64{2, 20, 200, 2000}[seed%4]
		run := minimize(t, f.WithL1(lambda).WithRidge(ridge), f.Zero(), gdkit.CoordinateDescent{})
		ends(t, run, gdkit.Converged, "duality gap")

		w := run.Last()[offset:]
		var residual, slopes mat.VecDense
		residual.MulVec(d.X, mat.NewVecDense(len(w), w))
		floats.AddConst(float64(offset)*run.Last()[0], residual.RawVector().Data)
		floats.Sub(residual.RawVector().Data, d.Y)
		slopes.MulVec(d.X.T(), &residual)
		for j, b := range w {
			slope := (slopes.AtVec(j) + ridge*b) / lambda
			violated := math.Abs(slope) > 1+1e-6
			if b != 0 {
				violated = math.Abs(slope+math.Copysign(1, b)) > 1e-6
			}
			if violated {
				t.Fatalf("seed %d: coefficient %d is %v with slope %v λ", seed, j, b, slope)
			}
		}
		if offset == 1 {
			near(t, "the sum of residuals", vec{mat.Sum(&residual)}, vec{0}, 1e-4)
		}
	}
}

func TestBadlyScaledDataAreNeverQuietlyWrong(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, spread := range []float64{1e3, 1e7, 1e10} {
		x := mat.NewDense(60, 2, nil)
		y := make(vec, 60)
		for i := range y {
			x.SetRow(i, vec{1.7e12 + spread*rng.Float64(), rng.NormFloat64()})
			y[i] = 5*(x.At(i, 0)-1.7e12)/spread + 2*x.At(i, 1) + 0.1*rng.NormFloat64()
		}
		standardized := (&datasets.Data{X: x, Y: y}).Standardize()
		var w, fit mat.VecDense
		if err := w.SolveVec(standardized.X, mat.NewVecDense(60, standardized.Y)); err != nil {
			t.Fatal(err)
		}
		fit.MulVec(standardized.X, &w)
		minimum := math.Pow(floats.Distance(fit.RawVector().Data, standardized.Y, 2), 2) / 2

		f := objective.LeastSquares(x, y).WithIntercept()
		check := func(run *gdkit.Run) {
			wrong := run.Converged() && run.Value() > minimum*1.001
			unexplained := !run.Converged() && !strings.Contains(run.Reason(), "standardise")
			if wrong || unexplained {
				t.Errorf("spread %g, %s: %v; the value is %v and the minimum %v",
					spread, run.Name(), run, run.Value(), minimum)
			}
		}
		smoothMethods := []gdkit.Method{
			gdkit.Descent{}, gdkit.Nesterov{}, gdkit.ConjugateGradient{}, gdkit.Newton{},
			gdkit.LevenbergMarquardt{}, gdkit.Gonum{}, gdkit.SAG{},
		}
		for _, m := range slices.Concat(lassoMethods, smoothMethods) {
			check(minimizeUpTo(t, 3000, f, f.Zero(), m))
		}
		for _, m := range lassoMethods {
			check(minimizeUpTo(t, 3000, f.WithL1(1e-5), f.Zero(), m))
		}
	}
}
