package objective_test

import (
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

func errorsOf(f *objective.Model) *objective.Estimates {
	return gdkit.Must(objective.StandardErrors(f, f.Minimizer()))
}

func TestStandardErrorsHaveTheirClosedForms(t *testing.T) {
	// The line is 1.1 + 1.1x, its squares sum to 2.7, and those of x about its mean to 5.
	x, y := mat.NewDense(4, 1, vec{0, 1, 2, 3}), vec{1, 3, 2, 5}
	line := vec{math.Sqrt(1.35 * (1.0/4 + 1.5*1.5/5)), math.Sqrt(1.35 / 5)}
	// The log odds of a 2 × 2 table, whose cells have 3, 7, 12 and 4 rows.
	cells, labels := mat.NewDense(4, 1, vec{0, 0, 1, 1}), vec{1, -1, 1, -1}
	for _, c := range []struct {
		f    *objective.Model
		want vec
	}{
		{objective.LeastSquares(x, y), line},
		{objective.SquaredLoss(asSparse(x), y), line},
		{objective.LeastSquares(mat.NewDense(5, 1, vec{0, 1, 2, 3, 9}), append(y, 0)).WithWeights(vec{7, 7, 7, 7, 0}), line},
		{objective.LogisticLoss(cells, labels).WithWeights(vec{3, 7, 12, 4}), vec{math.Sqrt(1.0/3 + 1.0/7), math.Sqrt(1.0/3 + 1.0/7 + 1.0/12 + 1.0/4)}},
	} {
		if e := errorsOf(c.f.WithIntercept()); !floats.EqualApprox(e.StdErr, c.want, 1e-9) || e.Warnings != nil {
			t.Errorf("%v gives\n%v\nwant %v", c.f, e, c.want)
		}
	}
}

// Columns that are mostly 0 are those on which gonum's own QR goes wrong.
func TestStandardErrorsOfManyRareColumns(t *testing.T) {
	const rows, cols = 700, 200
	rng, x, y := rand.New(rand.NewPCG(1, 1)), mat.NewDense(rows, cols, nil), make(vec, rows)
	for i := range y {
		y[i] = rng.NormFloat64()
		x.Set(i, i%cols, 1)
		x.Set(i, rng.IntN(cols), 2)
	}
	f := objective.LeastSquares(x, y)
	var want mat.Dense
	if want.Mul(x.T(), x); want.Inverse(&want) != nil {
		t.Fatal("the columns are dependent")
	}
	if want.Scale(2*f.Value(f.Minimizer())/(rows-cols), &want); !mat.EqualApprox(errorsOf(f).Covariance, &want, 1e-10) {
		t.Error("the covariance is not s²(XᵀX)⁻¹")
	}
}

func TestStandardErrorsWarn(t *testing.T) {
	rng, x, y := rand.New(rand.NewPCG(1, 1)), mat.NewDense(30, 4, nil), make(vec, 30)
	for i := range y {
		a, b := rng.NormFloat64(), 1e6*rng.NormFloat64()
		x.SetRow(i, vec{rng.NormFloat64(), a, b, 3*a - b/1e6})
		y[i] = a + rng.NormFloat64()
	}
	f := objective.LeastSquares(x, y).WithNames([]string{"free", "a", "b", "sum"})
	e, fewer := errorsOf(f), errorsOf(objective.LeastSquares(x.Slice(0, 30, 0, 3), y))
	if !strings.Contains(e.String(), `"a", "b", "sum" depend`) || !floats.EqualApprox(e.StdErr[:1], fewer.StdErr[:1], 1e-9) || slices.Min(e.StdErr[1:]) != inf || e.Freedom != 27 {
		t.Errorf("%v\nwithout the sum:\n%v", e, fewer)
	}
	x = mat.DenseCopyOf(x)
	x.Set(0, 3, x.At(0, 3)+0.01)
	apart := mat.NewDense(4, 1, vec{-2, -1, 1, 2})
	for warning, e := range map[string]*objective.Estimates{
		`nearly make up those of "w₂", "w₃", "w₄"`: errorsOf(objective.LeastSquares(x, y)),
		"not a minimiser": gdkit.Must(objective.StandardErrors(f, f.Zero())),
		"separable":       gdkit.Must(objective.StandardErrors(objective.LogisticLoss(apart, vec{-1, -1, 1, 1}), vec{30})),
		`"w₁", "w₂" depend`: gdkit.Must(objective.StandardErrors(objective.Residuals(3, func(dst, w vec) {
			dst[0], dst[1], dst[2] = w[0]*w[1]-5, w[0]*w[1]-6, w[0]*w[1]-7
		}), vec{2, 3})),
	} {
		if !strings.Contains(e.String(), warning) {
			t.Errorf("want %s in\n%v", warning, e)
		}
	}
	for cause, f := range map[string]gdkit.Objective{
		"penalty": f.WithRidge(1), "need a squared loss": objective.AbsoluteLoss(x, y), "exactly": objective.LeastSquares(x.Slice(0, 4, 0, 4), y[:4]), "length 4": f.WithIntercept(),
	} {
		if _, err := objective.StandardErrors(f, vec{1, 1, 1, 1}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}
