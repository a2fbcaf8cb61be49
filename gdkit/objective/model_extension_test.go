package objective

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/glm"
)

// These tests add a penalty and a loss as a contributor would, by a type and a constructor.

// l1ByCoefficient is Σ λⱼ|wⱼ|.
type l1ByCoefficient []float64

func (l1ByCoefficient) String() string     { return "Σλⱼ|wⱼ|" }
func (l1ByCoefficient) Validate(int) error { return nil }

func (p l1ByCoefficient) Terms() (terms []glm.Term) {
	for _, lambda := range p {
		terms = append(terms, glm.Term{Kink: lambda})
	}
	return terms
}

// orthonormalModel is ½‖w − (5, −3, 2)‖², whose minimiser with any L1 penalty is a soft threshold.
func orthonormalModel() *Model {
	identity := mat.NewDiagDense(3, []float64{1, 1, 1})
	return LeastSquares(identity, []float64{5, -3, 2}).withPenalty(l1ByCoefficient{4, 0, 2.5})
}

func TestANewPenaltyIsSolved(t *testing.T) {
	f := orthonormalModel()
	want := []float64{1, -3, 0}
	for _, method := range []gdkit.Method{
		gdkit.CoordinateDescent{}, gdkit.CoordinateDescent{Textbook: true}, gdkit.FISTA{},
	} {
		run := gdkit.Must(gdkit.Minimize(f, f.Zero(), method))
		if !run.Converged() || !floats.EqualApprox(run.Last(), want, 1e-8) {
			t.Errorf("%#v ends at %v: %s", method, run.Last(), run)
		}
	}
	// With a ridge of 1 the minimiser is halved, which lowers the value by ½·2·(0.5² + 1.5²).
	atZero := f.WithRidge(1).Gap(f.Zero())
	atMinimiser := f.WithRidge(1).Gap([]float64{0.5, -1.5, 0})
	if !(atZero >= 2.5 && atMinimiser <= 1e-15) {
		t.Errorf("the gap is %v where the error is 2.5, and %v where it is 0", atZero, atMinimiser)
	}
}

func TestANewPenaltySplitsFromTheSmoothPart(t *testing.T) {
	f := orthonormalModel().WithL1(1).WithRidge(2)
	w := []float64{5, -3, 1}
	if got := f.SmoothPart().Value(w); got != 0.5+35 {
		t.Errorf("the smooth part is %v, want 35.5", got)
	}
	if got := f.Value(w); got != 35.5+9+22.5 {
		t.Errorf("the value is %v, want 67", got)
	}
	f.Prox(w, 0.5)
	if want := []float64{2.5, -2.5, 0}; !slices.Equal(w, want) {
		t.Errorf("the prox is %v, want %v", w, want)
	}
}

func TestANewPenaltyStaysAlongAPath(t *testing.T) {
	f := orthonormalModel()
	if got := f.LambdaMax(); got != 3 {
		t.Errorf("LambdaMax is %v, want 3", got)
	}
	for _, point := range gdkit.Must(f.LassoPath(nil)) {
		want := []float64{max(0, 1-point.Lambda), min(0, point.Lambda-3), 0}
		if !point.Run.Converged() || !floats.EqualApprox(point.Run.Last(), want, 1e-9) {
			t.Errorf("λ = %v gives %v, want %v: %s", point.Lambda, point.Run.Last(), want, point.Run)
		}
	}
}

func TestANewPenaltyRulesOutStandardErrors(t *testing.T) {
	_, err := StandardErrors(orthonormalModel(), []float64{1, -3, 0})
	if err == nil || !strings.Contains(err.Error(), "a penalty biases") {
		t.Errorf("got the error %v", err)
	}
}

func standardisedSample(cols int) (x *mat.Dense, y []float64) {
	const rows = 30
	rng := rand.New(rand.NewPCG(1, 2))
	x = mat.NewDense(rows, cols, nil)
	y = make([]float64, rows)
	column := make([]float64, rows)
	for j := range cols {
		for i := range column {
			column[i] = rng.NormFloat64()
			y[i] += column[i] + rng.NormFloat64()
		}
		mean, spread := stat.PopMeanStdDev(column, nil)
		floats.AddConst(-mean, column)
		floats.Scale(1/spread, column)
		x.SetCol(j, column)
	}
	return x, y
}

func TestANewPenaltyStaysInEachStandardisedFold(t *testing.T) {
	// A huge penalty on the second column is the same as leaving it out.
	x, y := standardisedSample(2)
	folds := Folds{Lambdas: []float64{1, 0.1, 0}}
	f := SquaredLoss(x, y).WithIntercept().withPenalty(l1ByCoefficient{0, 1e6})
	got := gdkit.Must(f.CrossValidate(folds))
	want := gdkit.Must(SquaredLoss(x.ColView(0), y).WithIntercept().CrossValidate(folds))
	if !got.Standardized || got.Unconverged > 0 || !floats.EqualApprox(got.Mean, want.Mean, 1e-7) {
		t.Errorf("got %+v, want the means %v", *got, want.Mean)
	}
}

// undescribedLoss says neither that it is smooth nor where its kink is.
type undescribedLoss struct{ glm.Loss }

func TestALossWithNoSolverGetsOnlyGeneralMethods(t *testing.T) {
	x, y := standardisedSample(2)
	f := meanLoss("mean new loss", undescribedLoss{glm.Huber{Delta: 1}}, 1, glm.NewData(x, y))
	f = f.WithRidge(0.1)
	want := HuberLoss(x, y, 1).WithRidge(0.1).Minimizer()
	run := gdkit.Must(gdkit.Minimize(f, f.Zero(), gdkit.CoordinateDescent{}))
	if !run.Converged() || !floats.EqualApprox(run.Last(), want, 1e-6) {
		t.Errorf("got %v, want %v: %s", run.Last(), want, run)
	}
	if f.Minimizer() != nil || !math.IsInf(run.Gap(), 1) || !math.IsNaN(f.LambdaMax()) {
		t.Error("it has a minimiser, a gap or a LambdaMax")
	}
	_, ofPath := f.LassoPath(nil)
	_, ofValidation := f.CrossValidate(Folds{})
	_, ofErrors := StandardErrors(f.WithRidge(0), want)
	for want, err := range map[string]error{
		"needs a smooth loss": ofPath,
		"loss has no solver":  ofValidation,
		"not mean new loss":   ofErrors,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}
