package datasets_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/testenv"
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
		spec := datasets.Spec{Target: "Y", Without: []string{"sick"}, Missing: choice}
		d := must(table.Data(spec))
		if !slices.Equal(d.X.RawMatrix().Data, want) ||
			d.Names[len(d.Names)-1] != "isle = c" ||
			!strings.Contains(d.String(), "of 6 rows") {
			t.Errorf("choice %d gives\n%v", choice, d)
		}
	}

	spec := datasets.Spec{Target: "sick", Features: []string{"y"}, Missing: datasets.Drop}
	if d := must(table.Data(spec)); !slices.Equal(d.Y, vec{1, -1, -1, -1, -1}) {
		t.Error(d)
	}

	spec = datasets.Spec{Target: "isle", Features: []string{"sick"}, Missing: datasets.Drop}
	_, err = table.Data(spec)
	wantError(t, err, "Spec.Positive")
	spec.Positive = "B"
	if d := must(table.Data(spec)); !slices.Equal(d.Y, vec{1, -1, -1, 1, -1}) {
		t.Error(d)
	}
}

// inOriginalUnits returns the coefficients and then the intercept of the predictor with that w.
func inOriginalUnits(d *datasets.Data, w vec) vec {
	predictor := must(d.Predictor(objective.LeastSquares(d.X, d.Y), w))
	intercept, _, coefficients := predictor.Coefficients()
	return append(coefficients, intercept)
}

func TestCoefficientsComeBackInOriginalUnits(t *testing.T) {
	d := &datasets.Data{
		X: mat.NewDense(4, 3, vec{
			1.7e12, 0.1, 1,
			1.7e12 + 1, 0.1, 5,
			1.7e12 + 2, 0.1, 2,
			1.7e12 + 3, 0.1, 3,
		}),
		Y: vec{7 - 3, 7 + 2 - 15, 7 + 4 - 6, 7 + 6 - 9},
	}
	scaled := d.Standardize()
	for j, want := range (vec{1, 0, 1}) {
		mean, stdDev := stat.PopMeanStdDev(mat.Col(nil, j, scaled.X), nil)
		if !(math.Abs(mean)+math.Abs(stdDev-want) < 1e-14) {
			t.Errorf("column %d has mean %v and standard deviation %v", j, mean, stdDev)
		}
	}
	w := vec{2 * math.Sqrt(1.25), 99, -3 * math.Sqrt(2.1875)}
	got := inOriginalUnits(scaled, w)
	if !floats.EqualApprox(got, vec{2, 0, -3, 7 - 3.4e12}, 1e-14) {
		t.Error(got)
	}
	again := must(d.StandardizeLike(scaled))
	if !mat.Equal(again.X, scaled.X) || d.X.At(0, 0) != 1.7e12 {
		t.Error("the same data were not scaled alike, or were changed")
	}
}

func TestSplit(t *testing.T) {
	numbers := floats.Span(make(vec, 100), 0, 99)
	d := &datasets.Data{X: mat.NewDense(100, 1, slices.Clone(numbers)), Y: numbers}
	train, test, _ := d.Split(0.2, 1)
	both := slices.Concat(train.Y, test.Y)
	slices.Sort(both)
	if len(test.Y) != 20 || !slices.Equal(both, d.Y) {
		t.Error("the two sets do not divide the rows:", train.Y, test.Y)
	}
	if !slices.Equal(test.X.RawMatrix().Data, test.Y) {
		t.Error("X and Y have different rows:", test)
	}
	_, same, _ := d.Split(0.2, 1)
	_, other, _ := d.Split(0.2, 2)
	if !slices.Equal(test.Y, same.Y) || slices.Equal(test.Y, other.Y) {
		t.Error("the sets do not go by the seed:", test.Y, same.Y, other.Y)
	}
	_, _, err := d.Split(1, 1)
	wantError(t, err, "empty")
}

func TestBundledData(t *testing.T) {
	// This is the first patient in Table 1 of Efron and others.
	diabetes := datasets.Diabetes()
	first := diabetes.X.RawRowView(0)[:4]
	if !slices.Equal(first, vec{59, 2, 32.1, 101}) || diabetes.Y[0] != 151 || len(diabetes.Y) != 442 {
		t.Error(diabetes)
	}
	// These are the class counts in the UCI description.
	cancer := datasets.BreastCancer()
	if floats.Sum(cancer.Y) != 212-357 {
		t.Error(cancer)
	}
	if !strings.Contains(diabetes.String(), "Efron") || !strings.Contains(cancer.String(), "Wolberg") {
		t.Error("a credit is missing")
	}
}

func TestGenerators(t *testing.T) {
	const n = 40_000
	check := func(what string, got, want float64) {
		t.Helper()
		if !floats.EqualApprox(vec{got}, vec{want}, 0.025) {
			t.Errorf("%s is %v, want %v", what, got, want)
		}
	}
	column := func(d *datasets.Data, j int) vec { return mat.Col(nil, j, d.X) }

	pairs := must(datasets.BivariateNormal(n, 0.2, 1))
	check("the correlation of x and y", stat.Correlation(column(pairs, 0), pairs.Y, nil), 0.2)
	check("the variance of y", stat.Variance(pairs.Y, nil), 1)
	_, err := datasets.BivariateNormal(0, 0.2, 1)
	wantError(t, err, "0 rows")

	spec := datasets.SparseSpec{Rows: n, Columns: 5, NonZero: 2, Correlation: 0.6, Seed: 1}
	sparse, w, _ := datasets.SparseRegression(spec)
	neighbours := stat.Correlation(column(sparse, 2), column(sparse, 3), nil)
	check("the correlation of neighbours", neighbours, 0.6)
	check("a residual", sparse.Y[7]-floats.Dot(w, sparse.X.RawRowView(7)), 0)
	nonZero := floats.Count(func(x float64) bool { return x != 0 }, w)
	check("the number of coefficients", float64(nonZero), 2)

	classes := must(datasets.TwoClasses(n, 4, 3, 1))
	check("a centre's coordinate", floats.Dot(column(classes, 0), classes.Y)/n, 0.75)

	for _, kappa := range (vec{1, 500}) {
		a := must(datasets.ConditionedMatrix(7, kappa, 1))
		check("the error in the condition number", mat.Cond(a, 2)-kappa, 0)
	}
}

// A list of the names for each column in turn would take 400 MB.
func TestAWideTableIsEncodedInLinearMemory(t *testing.T) {
	table := read(t, strings.Repeat(strings.Repeat("1.5,", 4999)+"2.5\n", 3))
	var d *datasets.Data
	allocated := testenv.Allocated(func() { d = must(table.Data(datasets.Spec{Target: "column 1"})) })
	if len(d.Names) != 4999 || allocated > 20<<20 {
		t.Errorf("%d columns took %d bytes", len(d.Names), allocated)
	}
}
