package sparse

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

type listed struct {
	i, j  int
	value float64
}

// A list is a caller's matrix. The dense one is the sum of its entries.
type list struct {
	*mat.Dense
	entries []listed
}

func (l list) DoNonZero(visit func(i, j int, value float64)) {
	for _, e := range l.entries {
		visit(e.i, e.j, e.value)
	}
}

// randomList has small whole numbers, so that some are 0 and some cancel.
func randomList(rng *rand.Rand, rows, cols, count int) list {
	l := list{Dense: mat.NewDense(rows, cols, nil)}
	for range count {
		e := listed{rng.IntN(rows), rng.IntN(cols), float64(rng.IntN(7) - 3)}
		l.entries = append(l.entries, e)
		l.Set(e.i, e.j, l.At(e.i, e.j)+e.value)
	}
	return l
}

func checkVector(t *testing.T, got Vector, dense []float64) {
	t.Helper()
	var want Vector
	for i, x := range dense {
		if x != 0 {
			want.At = append(want.At, int32(i))
			want.Values = append(want.Values, x)
		}
	}
	if got.At == nil || !slices.Equal(got.At, want.At) || !slices.Equal(got.Values, want.Values) {
		t.Fatalf("got %#v, want %v", got, want)
	}
}

func checkCopy(t *testing.T, x mat.Matrix) {
	t.Helper()
	m, err := Of(x)
	if err != nil {
		t.Fatal(err)
	}
	for j := range m.Cols {
		checkVector(t, m.Column(j), mat.Col(nil, j, x))
	}
	for i := range m.Rows {
		checkVector(t, m.Row(i), mat.Row(nil, i, x))
	}
}

func TestACopyIsCanonicalInWhateverOrderTheEntriesCome(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		l := randomList(rng, 1+rng.IntN(12), 1+rng.IntN(12), rng.IntN(1<<rng.IntN(9)))
		for _, order := range []func(a, b listed) int{
			func(_, _ listed) int { return 0 },
			func(a, b listed) int { return cmp.Compare(a.j, b.j) },
			func(a, b listed) int { return cmp.Compare(a.i, b.i) },
		} {
			slices.SortStableFunc(l.entries, order)
			checkCopy(t, l)
			checkCopy(t, mat.Transpose{Matrix: l})
			checkCopy(t, mat.Transpose{Matrix: mat.Transpose{Matrix: l}})
		}
	}
}

func TestACopyOfManyBatchesLosesNoEntry(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, entries := range []int{1<<15 - 1, 1 << 15, 100_000} {
		checkCopy(t, randomList(rng, 20, 30, entries))
	}
}

func TestTheFirstEntryOutsideTheMatrixIsNamed(t *testing.T) {
	l := list{mat.NewDense(2, 3, nil), []listed{{1, 2, 1}, {2, 0, 1}, {0, -1, 1}}}
	for want, x := range map[string]mat.Matrix{
		"row 2, column 0 (counting from 0) is outside the 2 × 3": l,
		"row 0, column 2 (counting from 0) is outside the 3 × 2": mat.Transpose{Matrix: l},
	} {
		if _, err := Of(x); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}

func TestDotColumnsOnEnoughEntriesForSeveralThreads(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	l := randomList(rng, 500, 1001, 400_000)
	m, err := Of(l)
	if err != nil {
		t.Fatal(err)
	}
	x := make([]float64, m.Rows)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	got := make([]float64, m.Cols)
	m.DotColumns(got, x)
	var want mat.VecDense
	want.MulVec(l.T(), mat.NewVecDense(len(x), x))
	if !floats.EqualApprox(got, want.RawVector().Data, 1e-12) {
		t.Error("the products differ from gonum's")
	}
}
