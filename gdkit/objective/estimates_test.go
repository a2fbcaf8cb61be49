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
	x := mat.NewDense(4, 1, vec{0, 1, 2, 3})
	y := vec{1, 3, 2, 5}
	ofLine := vec{math.Sqrt(1.35 * (1.0/4 + 1.5*1.5/5)), math.Sqrt(1.35 / 5)}
	withOutlier := objective.LeastSquares(mat.NewDense(5, 1, vec{0, 1, 2, 3, 9}), append(y, 0))

	// The cells of this 2 × 2 table have 3, 7, 12 and 4 rows.
	table := objective.LogisticLoss(mat.NewDense(4, 1, vec{0, 0, 1, 1}), vec{1, -1, 1, -1})
	ofLogOdds := vec{math.Sqrt(1.0/3 + 1.0/7), math.Sqrt(1.0/3 + 1.0/7 + 1.0/12 + 1.0/4)}

	for _, c := range []struct {
		f    *objective.Model
		want vec
	}{
		{objective.LeastSquares(x, y), ofLine},
		{objective.SquaredLoss(asSparse(x), y), ofLine},
		{withOutlier.WithWeights(vec{7, 7, 7, 7, 0}), ofLine},
		{table.WithWeights(vec{3, 7, 12, 4}), ofLogOdds},
	} {
		e := errorsOf(c.f.WithIntercept())
		if !floats.EqualApprox(e.StdErr, c.want, 1e-9) || e.Warnings != nil {
			t.Errorf("%v gives\n%v\nwant %v", c.f, e, c.want)
		}
	}
}

// Columns that are mostly 0 are those on which gonum's own QR goes wrong.
func TestStandardErrorsOfManyRareColumns(t *testing.T) {
	const rows, cols = 700, 200
	rng := rand.New(rand.NewPCG(1, 1))
	x := mat.NewDense(rows, cols, nil)
	y := make(vec, rows)
	for i := range y {
		y[i] = rng.NormFloat64()
		x.Set(i, i%cols, 1)
		x.Set(i, rng.IntN(cols), 2)
	}
	f := objective.LeastSquares(x, y)
	var want mat.Dense
	want.Mul(x.T(), x)
	if err := want.Inverse(&want); err != nil {
		t.Fatal("the columns are dependent")
	}
	variance := 2 * f.Value(f.Minimizer()) / (rows - cols)
	want.Scale(variance, &want)
	if !mat.EqualApprox(errorsOf(f).Covariance, &want, 1e-10) {
		t.Error("the covariance is not s²(XᵀX)⁻¹")
	}
}

func TestStandardErrorsWarn(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	x := mat.NewDense(30, 4, nil)
	y := make(vec, 30)
	for i := range y {
		a, b := rng.NormFloat64(), 1e6*rng.NormFloat64()
		x.SetRow(i, vec{rng.NormFloat64(), a, b, 3*a - b/1e6})
		y[i] = a + rng.NormFloat64()
	}
	f := objective.LeastSquares(x, y).WithNames([]string{"free", "a", "b", "sum"})
	all := errorsOf(f)
	fewer := errorsOf(objective.LeastSquares(x.Slice(0, 30, 0, 3), y))
	if !strings.Contains(all.String(), `"a", "b", "sum" depend`) ||
		!floats.EqualApprox(all.StdErr[:1], fewer.StdErr[:1], 1e-9) ||
		slices.Min(all.StdErr[1:]) != inf ||
		all.Freedom != 27 {
		t.Errorf("%v\nwithout the sum:\n%v", all, fewer)
	}

	x = mat.DenseCopyOf(x)
	x.Set(0, 3, x.At(0, 3)+0.01)
	nearlyDependent := objective.LeastSquares(x, y)
	separable := objective.LogisticLoss(mat.NewDense(4, 1, vec{-2, -1, 1, 2}), vec{-1, -1, 1, 1})
	product := objective.Residuals(3, func(dst, w vec) {
		for i := range dst {
			dst[i] = w[0]*w[1] - float64(5+i)
		}
	})
	for _, c := range []struct {
		f       gdkit.Objective
		w       vec
		warning string
	}{
		{nearlyDependent, nearlyDependent.Minimizer(), `nearly make up those of "w₂", "w₃", "w₄"`},
		{f, f.Zero(), "not a minimiser"},
		{separable, vec{30}, "separable"},
		{product, vec{2, 3}, `"w₁", "w₂" depend`},
	} {
		e := gdkit.Must(objective.StandardErrors(c.f, c.w))
		if !strings.Contains(e.String(), c.warning) {
			t.Errorf("want %s in\n%v", c.warning, e)
		}
	}

	for cause, f := range map[string]gdkit.Objective{
		"penalty":             f.WithRidge(1),
		"need a squared loss": objective.AbsoluteLoss(x, y),
		"exactly":             objective.LeastSquares(x.Slice(0, 4, 0, 4), y[:4]),
		"length 4":            f.WithIntercept(),
	} {
		_, err := objective.StandardErrors(f, vec{1, 1, 1, 1})
		if !mentions(err, cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}
