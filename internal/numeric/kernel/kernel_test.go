package kernel

import (
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// padded returns random numbers with NaN on both sides, so that a read beyond them spoils
// the result, and a function that says whether the NaNs are still there.
func padded(rng *rand.Rand, n int) (x []float64, intact func() bool) {
	all := slices.Repeat([]float64{math.NaN()}, n+11)
	for i := range n {
		all[3+i] = rng.NormFloat64()
	}
	return all[3:][:n:n], func() bool { return floats.Count(math.IsNaN, all) == 11 }
}

func TestVectorsOfEveryLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := range 70 {
		x, _ := padded(rng, n)
		z, _ := padded(rng, n)
		checkSum(t, "Dot", n, Dot(x, z), dotGo(x, z), floats.Dot(x, z))
		squares := floats.MulTo(make([]float64, n), x, x)
		checkSum(t, "Squares", n, Squares(x, z), squaresGo(x, z), floats.Dot(squares, z))

		for name, loop := range map[string]struct{ fast, plain func(y []float64) }{
			"Axpy": {
				func(y []float64) { Axpy(y, 0.3, x) },
				func(y []float64) { axpyGo(y, 0.3, x) },
			},
			"Scale": {
				func(y []float64) { Scale(y, 0.3, x) },
				func(y []float64) { scaleGo(y, 0.3, x) },
			},
			"AxpyWeighted": {
				func(y []float64) { AxpyWeighted(y, 0.3, x, z) },
				func(y []float64) { axpyWeightedGo(y, 0.3, x, z) },
			},
			"Axpby": {
				func(y []float64) { Axpby(y, 0.3, x, -2, z) },
				func(y []float64) { axpbyGo(y, 0.3, x, -2, z) },
			},
		} {
			y, intact := padded(rng, n)
			want := slices.Clone(y)
			loop.fast(y)
			loop.plain(want)
			if !floats.EqualApprox(y, want, 1e-15) || !intact() {
				t.Errorf("length %d: %s gives %v, want %v", n, name, y, want)
			}
		}
	}
}

// checkSum compares the results of an exported loop and of its plain Go form with gonum's.
func checkSum(t *testing.T, name string, n int, fast, plain, want float64) {
	t.Helper()
	if !(math.Abs(fast-want)+math.Abs(plain-want) < 1e-13) {
		t.Errorf("length %d: %s gives %v and %v, want %v", n, name, fast, plain, want)
	}
}

func TestMatricesOfEveryShape(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for rows := 1; rows < 14; rows++ {
		for cols := 1; cols < 75; cols++ {
			stride := cols + rng.IntN(3)
			x, _ := padded(rng, (rows-1)*stride+cols)
			for i := range x {
				if i%stride >= cols {
					x[i] = math.NaN()
				}
			}
			m := blas64.General{Rows: rows, Cols: cols, Stride: stride, Data: x}
			checkMulVecAddRows(t, rng, m)
			checkAgainstGemv(t, rng, m, MulVec, AddRows)
			checkAgainstGemv(t, rng, m, mulVecGo, addRowsGo)
		}
	}
}

func checkMulVecAddRows(t *testing.T, rng *rand.Rand, m blas64.General) {
	t.Helper()
	w, _ := padded(rng, m.Cols)
	c, _ := padded(rng, m.Rows)
	g, gIntact := padded(rng, m.Cols)
	z := make([]float64, m.Rows)
	wantZ, wantG := slices.Clone(z), slices.Clone(g)
	MulVecAddRows(z, m.Data, m.Stride, w, g, m.Data, c)
	mulVecGo(wantZ, m.Data, m.Stride, w)
	addRowsGo(wantG, m.Data, m.Stride, c)
	if !floats.EqualApprox(append(z, g...), append(wantZ, wantG...), 1e-12) || !gIntact() {
		t.Fatalf("%d × %d with stride %d: both at once give %v and %v",
			m.Rows, m.Cols, m.Stride, z, g)
	}
}

type matrixLoop func(dst, x []float64, stride int, v []float64)

func checkAgainstGemv(t *testing.T, rng *rand.Rand, m blas64.General, mulVec, addRows matrixLoop) {
	t.Helper()
	w, wIntact := padded(rng, m.Cols)
	z, zIntact := padded(rng, m.Rows)
	wantZ := blas64.Vector{N: m.Rows, Inc: 1, Data: make([]float64, m.Rows)}
	wantW := blas64.Vector{N: m.Cols, Inc: 1, Data: slices.Clone(w)}
	blas64.Gemv(blas.NoTrans, 1, m, wantW, 0, wantZ)
	blas64.Gemv(blas.Trans, 1, m, wantZ, 1, wantW)
	mulVec(z, m.Data, m.Stride, w)
	addRows(w, m.Data, m.Stride, z)
	equal := floats.EqualApprox(z, wantZ.Data, 1e-12) && floats.EqualApprox(w, wantW.Data, 1e-12)
	if !equal || !wIntact() || !zIntact() {
		t.Fatalf("%d × %d with stride %d: got %v and %v", m.Rows, m.Cols, m.Stride, z, w)
	}
}

func TestSparseVectorsOfEveryLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for n := range 30 {
		values, _ := padded(rng, n)
		at := []int32{}
		dense := make([]float64, 40)
		for k, i := range slices.Sorted(slices.Values(rng.Perm(40)[:n])) {
			at = append(at, int32(i))
			dense[i] = values[k]
		}
		x, intact := padded(rng, 40)
		checkSum(t, "SparseDot", n,
			SparseDot(at, values, x), sparseDotGo(at, values, x), floats.Dot(dense, x))

		want := floats.AddScaledTo(slices.Clone(x), x, 0.3-2, dense)
		SparseAxpy(x, 0.3, at, values)
		sparseAxpyGo(x, -2, at, values)
		if !floats.EqualApprox(x, want, 1e-14) || !intact() {
			t.Errorf("length %d: SparseAxpy gives %v, want %v", n, x, want)
		}
	}
}

func TestSparseDotsOfEveryLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	x, _ := padded(rng, 40)
	start := []int{0}
	var at []int32
	for _, n := range rng.Perm(30) {
		for _, i := range slices.Sorted(slices.Values(rng.Perm(40)[:n])) {
			at = append(at, int32(i))
		}
		start = append(start, len(at))
	}
	values, _ := padded(rng, len(at))
	for first := range start {
		fast, intact := padded(rng, len(start)-1-first)
		plain := slices.Clone(fast)
		SparseDots(fast, start[first:], at, values, x)
		sparseDotsGo(plain, start[first:], at, values, x)
		for j := range fast {
			from, to := start[first+j], start[first+j+1]
			want := 0.0
			for k := from; k < to; k++ {
				want += values[k] * x[at[k]]
			}
			checkSum(t, "SparseDots", to-from, fast[j], plain[j], want)
		}
		if !intact() {
			t.Errorf("from vector %d: SparseDots wrote outside its result", first)
		}
	}
}

// On an AMD Zen 3, one SSE instruction among AVX instructions makes a short loop six times as slow.
func TestTheAssemblyUsesSSEOnlyAfterVZEROUPPER(t *testing.T) {
	source, err := os.ReadFile("avx_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	sse := regexp.MustCompile(`(?m)^\t[^V]\w* .*\bX\d+\b.*`)
	for function := range strings.SplitSeq(string(source), "\nTEXT ") {
		body, _, _ := strings.Cut(function, "VZEROUPPER")
		if instruction := sse.FindString(body); instruction != "" {
			t.Errorf("%.20s has %s", function, instruction)
		}
	}
}
