package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// fenced returns random numbers with NaN on both sides, so that a read beyond them spoils
// the result, and a function that says whether the NaNs are still there.
func fenced(rng *rand.Rand, n int) (x []float64, intact func() bool) {
	all := slices.Repeat([]float64{math.NaN()}, n+11)
	for i := range n {
		all[3+i] = rng.NormFloat64()
	}
	return all[3:][:n:n], func() bool { return floats.Count(math.IsNaN, all) == 11 }
}

func TestVectorsOfEveryLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := range 70 {
		x, _ := fenced(rng, n)
		z, _ := fenced(rng, n)
		if got, plain, want := Dot(x, z), dotGo(x, z), floats.Dot(x, z); !(math.Abs(got-want)+math.Abs(plain-want) < 1e-13) {
			t.Errorf("length %d: Dot gives %v and %v, want %v", n, got, plain, want)
		}
		if got, plain, want := Squares(x, z), squaresGo(x, z), floats.Dot(floats.MulTo(make([]float64, n), x, x), z); !(math.Abs(got-want)+math.Abs(plain-want) < 1e-13) {
			t.Errorf("length %d: Squares gives %v and %v, want %v", n, got, plain, want)
		}
		for name, both := range map[string][2]func(y []float64){
			"Axpy":         {func(y []float64) { Axpy(y, 0.3, x) }, func(y []float64) { axpyGo(y, 0.3, x) }},
			"Scale":        {func(y []float64) { Scale(y, 0.3, x) }, func(y []float64) { scaleGo(y, 0.3, x) }},
			"AxpyWeighted": {func(y []float64) { AxpyWeighted(y, 0.3, x, z) }, func(y []float64) { axpyWeightedGo(y, 0.3, x, z) }},
			"Mix":          {func(y []float64) { Mix(y, 0.3, x, -2, z) }, func(y []float64) { mixGo(y, 0.3, x, -2, z) }},
		} {
			y, intact := fenced(rng, n)
			want := slices.Clone(y)
			both[0](y)
			if both[1](want); !floats.EqualApprox(y, want, 1e-15) || !intact() {
				t.Errorf("length %d: %s gives %v, want %v", n, name, y, want)
			}
		}
	}
}

func TestMatricesOfEveryShape(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for rows := 1; rows < 14; rows++ {
		for cols := 1; cols < 75; cols++ {
			stride := cols + rng.IntN(3)
			x, _ := fenced(rng, (rows-1)*stride+cols)
			for i := range x {
				if i%stride >= cols {
					x[i] = math.NaN()
				}
			}
			matrix := blas64.General{Rows: rows, Cols: cols, Stride: stride, Data: x}
			w, _ := fenced(rng, cols)
			c, _ := fenced(rng, rows)
			g, gIntact := fenced(rng, cols)
			z, apartZ, apartG := make([]float64, rows), make([]float64, rows), slices.Clone(g)
			MulVecAddRows(z, x, stride, w, g, x, c)
			mulVecGo(apartZ, x, stride, w)
			if addRowsGo(apartG, x, stride, c); !floats.EqualApprox(append(z, g...), append(apartZ, apartG...), 1e-12) || !gIntact() {
				t.Fatalf("%d × %d with stride %d: both at once give %v and %v", rows, cols, stride, z, g)
			}
			for _, pair := range [][2]func(a, x []float64, stride int, b []float64){{MulVec, AddRows}, {mulVecGo, addRowsGo}} {
				w, wIntact := fenced(rng, cols)
				z, zIntact := fenced(rng, rows)
				wantZ, wantW := blas64.Vector{N: rows, Inc: 1, Data: make([]float64, rows)}, blas64.Vector{N: cols, Inc: 1, Data: slices.Clone(w)}
				blas64.Gemv(blas.NoTrans, 1, matrix, wantW, 0, wantZ)
				blas64.Gemv(blas.Trans, 1, matrix, wantZ, 1, wantW)
				pair[0](z, x, stride, w)
				pair[1](w, x, stride, z)
				if !floats.EqualApprox(z, wantZ.Data, 1e-12) || !floats.EqualApprox(w, wantW.Data, 1e-12) || !wIntact() || !zIntact() {
					t.Fatalf("%d × %d with stride %d: got %v and %v", rows, cols, stride, z, w)
				}
			}
		}
	}
}

func TestSparseVectorsOfEveryLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for n := range 30 {
		values, _ := fenced(rng, n)
		at, dense := []int32{}, make([]float64, 40)
		for k, i := range slices.Sorted(slices.Values(rng.Perm(40)[:n])) {
			at, dense[i] = append(at, int32(i)), values[k]
		}
		x, intact := fenced(rng, 40)
		if got, plain, want := SparseDot(at, values, x), sparseDotGo(at, values, x), floats.Dot(dense, x); !(math.Abs(got-want)+math.Abs(plain-want) < 1e-13) {
			t.Errorf("length %d: SparseDot gives %v and %v, want %v", n, got, plain, want)
		}
		want := floats.AddScaledTo(slices.Clone(x), x, 0.3-2, dense)
		SparseAxpy(x, 0.3, at, values)
		if sparseAxpyGo(x, -2, at, values); !floats.EqualApprox(x, want, 1e-14) || !intact() {
			t.Errorf("length %d: SparseAxpy gives %v, want %v", n, x, want)
		}
	}
}
