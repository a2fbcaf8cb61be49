package datasets_test

import (
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/datasets"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestRowsAreThoseOfX(t *testing.T) {
	rows := (&datasets.Data{X: mat.NewDense(2, 2, []float64{1, 2, 3, 4})}).Rows()
	if grown := append(rows[0], 9); !reflect.DeepEqual(rows, [][]float64{{1, 2}, {3, 4}}) {
		t.Error(rows, grown)
	}
}

func TestFromATableToAProblem(t *testing.T) {
	table := read(t, "y,x,isle,sick\n1,1,b,yes\n2,,a,no\n3,2,,no\n,5,c,yes\n5,9,b,no\n6,4,c,no\n")
	_, err := table.Data(datasets.Spec{Target: "y"})
	wantError(t, err, `"y", "x", "isle"`, "Spec.Missing")
	for choice, want := range map[datasets.Missing]vec{
		datasets.Drop:       {1, 0, 9, 0, 4, 1},
		datasets.FillMean:   {1, 1, 0, 4, 0, 0, 2, 1, 0, 9, 1, 0, 4, 0, 1},
		datasets.FillMedian: {1, 1, 0, 3, 0, 0, 2, 1, 0, 9, 1, 0, 4, 0, 1},
	} {
		d := must(table.Data(datasets.Spec{Target: "Y", Without: []string{"sick"}, Missing: choice}))
		if !slices.Equal(d.X.RawMatrix().Data, want) || d.Names[len(d.Names)-1] != "isle = c" || !strings.Contains(d.String(), "of 6 rows") {
			t.Errorf("choice %d gives\n%v", choice, d)
		}
	}
	if d := must(table.Data(datasets.Spec{Target: "sick", Features: []string{"y"}, Missing: datasets.Drop})); !slices.Equal(d.Y, vec{1, -1, -1, -1, -1}) {
		t.Error(d)
	}
	spec := datasets.Spec{Target: "isle", Features: []string{"sick"}, Missing: datasets.Drop}
	_, err = table.Data(spec)
	wantError(t, err, "Spec.Positive")
	if spec.Positive = "B"; !slices.Equal(must(table.Data(spec)).Y, vec{1, -1, -1, 1, -1}) {
		t.Error(must(table.Data(spec)))
	}
}

func TestCoefficientsComeBackInOriginalUnits(t *testing.T) {
	d := &datasets.Data{X: mat.NewDense(4, 3, vec{1.7e12, 0.1, 1, 1.7e12 + 1, 0.1, 5, 1.7e12 + 2, 0.1, 2, 1.7e12 + 3, 0.1, 3}), Y: vec{7 - 3, 7 + 2 - 15, 7 + 4 - 6, 7 + 6 - 9}}
	scaled := d.Standardize()
	for j, want := range (vec{1, 0, 1}) {
		if mean, spread := stat.PopMeanStdDev(mat.Col(nil, j, scaled.X), nil); !(math.Abs(mean)+math.Abs(spread-want) < 1e-14) {
			t.Errorf("column %d has mean %v and spread %v", j, mean, spread)
		}
	}
	w := vec{2 * math.Sqrt(1.25), 99, -3 * math.Sqrt(2.1875)}
	intercept, coefficients, err := scaled.OriginalUnits(w)
	if err != nil || !floats.EqualApprox(append(coefficients, intercept), vec{2, 0, -3, 7 - 3.4e12}, 1e-14) {
		t.Error(intercept, coefficients, err)
	}
	if again := must(d.StandardizeLike(scaled)); !mat.Equal(again.X, scaled.X) || d.X.At(0, 0) != 1.7e12 {
		t.Error("the same data were not scaled alike, or were changed")
	}
}

func TestSplit(t *testing.T) {
	d := &datasets.Data{X: mat.NewDense(100, 1, floats.Span(make(vec, 100), 0, 99)), Y: floats.Span(make(vec, 100), 0, 99)}
	train, test, _ := d.Split(0.2, 1)
	_, same, _ := d.Split(0.2, 1)
	_, other, _ := d.Split(0.2, 2)
	if len(test.Y) != 20 || !slices.Equal(slices.Sorted(slices.Values(append(train.Y, test.Y...))), d.Y) ||
		!slices.Equal(test.X.RawMatrix().Data, test.Y) || !slices.Equal(test.Y, same.Y) || slices.Equal(test.Y, other.Y) {
		t.Error(test.Y, other.Y)
	}
	_, _, err := d.Split(1, 1)
	wantError(t, err, "empty")
}

func TestBundledData(t *testing.T) {
	diabetes, cancer := datasets.Diabetes(), datasets.BreastCancer()
	// The first patient in Table 1 of Efron and others, and the class counts in the UCI description.
	if !slices.Equal(diabetes.X.RawRowView(0)[:4], vec{59, 2, 32.1, 101}) || diabetes.Y[0] != 151 || len(diabetes.Y) != 442 || floats.Sum(cancer.Y) != 212-357 {
		t.Error(diabetes, cancer)
	}
	if !strings.Contains(diabetes.String(), "Efron") || !strings.Contains(cancer.String(), "Wolberg") {
		t.Error("a credit is missing")
	}
}

func TestGenerators(t *testing.T) {
	pairs := must(datasets.BivariateNormal(40_000, 0.2, 1))
	sparse, w, _ := datasets.SparseRegression(datasets.SparseSpec{Rows: 40_000, Columns: 5, NonZero: 2, Correlation: 0.6, Seed: 1})
	classes := must(datasets.TwoClasses(40_000, 4, 3, 1))
	got := vec{
		stat.Correlation(mat.Col(nil, 0, pairs.X), pairs.Y, nil), stat.Variance(pairs.Y, nil),
		stat.Correlation(mat.Col(nil, 2, sparse.X), mat.Col(nil, 3, sparse.X), nil), sparse.Y[7] - floats.Dot(w, sparse.X.RawRowView(7)),
		float64(len(slices.DeleteFunc(w, func(x float64) bool { return x == 0 }))), floats.Dot(mat.Col(nil, 0, classes.X), classes.Y) / 40_000,
		mat.Cond(must(datasets.ConditionedMatrix(7, 1, 1)), 2), mat.Cond(must(datasets.ConditionedMatrix(7, 500, 1)), 2) - 500,
	}
	if want := (vec{0.2, 1, 0.6, 0, 2, 0.75, 1, 0}); !floats.EqualApprox(got, want, 0.025) {
		t.Errorf("got %v, want %v", got, want)
	}
	_, err := datasets.BivariateNormal(0, 0.2, 1)
	wantError(t, err, "0 rows")
}

// A list of the names for each column in turn would take 400 MB.
func TestAWideTableIsEncodedInLinearMemory(t *testing.T) {
	table := read(t, strings.Repeat(strings.Repeat("1.5,", 4999)+"2.5\n", 3))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	d := must(table.Data(datasets.Spec{Target: "column 1"}))
	if runtime.ReadMemStats(&after); len(d.Names) != 4999 || after.TotalAlloc-before.TotalAlloc > 20<<20 {
		t.Errorf("%d columns took %d bytes", len(d.Names), after.TotalAlloc-before.TotalAlloc)
	}
}
