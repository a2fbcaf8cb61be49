package objective_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

type vec = []float64

func mentions(err error, words string) bool {
	return err != nil && strings.Contains(err.Error(), words)
}

// agreesWithDifferences compares derivatives with gonum's finite differences.
func agreesWithDifferences(t *testing.T, f *objective.Function, w vec) {
	t.Helper()
	grad := make(vec, len(w))
	f.Grad(grad, w)
	wantGrad := fd.Gradient(nil, f.Value, w, &fd.Settings{Formula: fd.Central})
	if !floats.EqualApprox(grad, wantGrad, 1e-6) {
		t.Errorf("%v at %v: the gradient is %v, want %v", f, w, grad, wantGrad)
	}

	hess := mat.NewSymDense(len(w), nil)
	hasHessian := f.Hess(hess, w)
	wantHess := mat.NewDense(len(w), len(w), nil)
	fd.Jacobian(wantHess, f.Grad, w, &fd.JacobianSettings{Formula: fd.Central})
	if hasHessian && !mat.EqualApprox(hess, wantHess, 1e-6) {
		t.Errorf("%v at %v: the Hessian is %v, want %v",
			f, w, hess.RawSymmetric().Data, wantHess.RawMatrix().Data)
	}
}

func TestSmoothNormKeepsItsCurvatureFarOut(t *testing.T) {
	for _, x := range []float64{1e3, 1e8, 1e50} {
		hess := mat.NewSymDense(2, nil)
		objective.SmoothNorm(2, 1).Hess(hess, vec{x, 0})
		if want := math.Pow(1+x*x, -1.5); !(math.Abs(hess.At(0, 0)/want-1) <= 1e-13) {
			t.Errorf("at %v the curvature is %v, want %v", x, hess.At(0, 0), want)
		}
	}
}

func TestWhatEachObjectiveDeclaresIsTrue(t *testing.T) {
	d := gdkit.Must(datasets.TwoClasses(9, 2, 1, 1))
	rng := rand.New(rand.NewPCG(1, 1))
	for dim, objectives := range map[int][]gdkit.Objective{
		1: {
			objective.Abs(),
			objective.Kink(0.5, 2),
			objective.PLQ(),
			objective.Bell(),
			objective.Huber(3, 0.5),
			objective.HeavyBallTrap(),
			objective.Max(objective.Abs(), objective.SquaredNorm(1)),
			objective.Scale(-2, objective.PLQ()),
			objective.Sum(objective.Bell(), objective.PLQ()),
		},
		2: {
			objective.Bowl(),
			objective.Rosenbrock(),
			objective.SmoothNorm(2, 0.1),
			objective.L1Norm(2),
			objective.Linear(vec{1, -2}, 3),
			objective.WorstLipschitz(1, 2, 2),
			objective.Quadratic(mat.NewDense(2, 2, vec{2, 1, 1, 3}), vec{1, 0}),
			objective.Quadratic(mat.NewDense(2, 2, vec{1, 0, 0, -4}), nil),
			objective.LeastSquares(d.X, d.Y),
			objective.Lasso(d.X, d.Y, 2),
			objective.HingeLoss(d.X, d.Y),
			objective.AbsoluteLoss(d.X, d.Y).WithL1(1),
			objective.Residuals(2, func(dst, w vec) { copy(dst, vec{w[0] * w[1], math.Sin(w[0])}) }),
		},
		3: {
			objective.LogisticLoss(d.X, d.Y).WithIntercept(),
			objective.SquaredLoss(d.X, d.Y).WithIntercept().WithRidge(2).WithL1(0.1),
		},
	} {
		for _, o := range objectives {
			f := objective.From(o)
			region := theory.Cube(dim, -3, 3)
			w := make(vec, dim)
			for range 20 {
				for j := range w {
					w[j] = 2 * rng.NormFloat64()
				}
				agreesWithDifferences(t, f, w)
			}
			var claims []theory.Check
			if f.Convex() {
				claims = append(claims, theory.Convexity(f, region), theory.FirstOrder(f, region))
			}
			if l := f.Smoothness(); l > 0 && !math.IsInf(l, 1) {
				claims = append(claims, theory.Smoothness(f, l, region))
			}
			if rho := f.Lipschitz(); !math.IsInf(rho, 1) {
				claims = append(claims, theory.Lipschitz(f, rho, region))
			}
			if minimizer := f.Minimizer(); minimizer != nil {
				claims = append(claims, theory.Subgradient(f, minimizer, make(vec, dim), region))
			}
			for _, c := range claims {
				if !c.Holds() {
					t.Errorf("%v: %v", f, c)
				}
			}
		}
	}
}

func TestLossesByHand(t *testing.T) {
	x := mat.NewDense(2, 1, vec{1, 3})
	y := vec{1, -1}
	w := vec{2} // the predictions are 2 and 6
	for _, c := range []struct {
		f    *objective.Model
		w    vec
		want float64
	}{
		{objective.LeastSquares(x, y), w, 25},
		{objective.Lasso(x, y, 3), w, 31},
		{objective.SquaredLoss(x, y).WithRidge(3), w, 31},
		{objective.AbsoluteLoss(x, y), w, 4},
		{objective.HingeLoss(x, y), w, 3.5},
		{objective.LogisticLoss(x, y), w, (math.Log(1+math.Exp(-2)) + math.Log(1+math.Exp(6))) / 2},
		{objective.LogisticLoss(x, y), vec{1000}, 1500},
		{objective.Lasso(x, y, 3).WithIntercept(), vec{-1, 2}, 18 + 6},
	} {
		if got := c.f.Value(c.w); math.Abs(got-c.want) > 1e-13 {
			t.Errorf("%v at %v is %v, want %v", c.f, c.w, got, c.want)
		}
	}
}

func TestMalformedObjectivesAreMinimizesError(t *testing.T) {
	for words, f := range map[string]gdkit.Objective{
		"symmetric":      objective.Quadratic(mat.NewDense(2, 2, vec{1, 2, 3, 4}), nil),
		"nil":            objective.Sum(objective.Bowl(), nil),
		"length":         objective.Sum(objective.Bowl(), objective.Abs()),
		"NaN":            objective.Scale(math.NaN(), objective.Bowl()),
		"residuals is 0": objective.Residuals(0, func(_, _ vec) {}),
		"-1":             objective.SmoothNorm(2, -1),
		"empty":          &objective.Function{},
	} {
		_, err := gdkit.Minimize(f, vec{1, 1}, gdkit.Descent{})
		if !mentions(err, words) {
			t.Errorf("got %v, want an error with %q", err, words)
		}
	}
}
