package glm

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func normals(n int) []float64 {
	rng := rand.New(rand.NewPCG(uint64(n), 1))
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

func TestViewsAndTransposesAgreeWithGonumOnAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	whole := mat.NewDense(3003, 401, normals(3003*401))
	for _, x := range []mat.Matrix{
		whole,
		whole.T(),
		whole.Slice(1, 3000, 3, 400),
		whole.Slice(5, 12, 7, 10),
		whole.Slice(0, 3003, 400, 401),
	} {
		rows, cols := x.Dims()
		y, w := normals(rows), normals(cols)
		var residual, grad mat.VecDense
		residual.MulVec(x, mat.NewVecDense(cols, w))
		floats.Sub(residual.RawVector().Data, y)
		grad.MulVec(x.T(), &residual)
		want := append(grad.RawVector().Data, mat.Dot(&residual, &residual)/2)

		var first []float64
		for _, threads := range []int{1, 2, 7} {
			runtime.GOMAXPROCS(threads)
			p := Problem{Data: NewData(x, y), Loss: Squared{}, Weight: 1}
			got := make([]float64, cols+1) // the gradient, and then the value
			got[cols] = p.ValueGrad(got, w)
			if first == nil {
				first = got
			}
			if !slices.Equal(got, first) || !floats.EqualApprox(got, want, 1e-9) {
				t.Errorf("%d × %d on %d threads differs", rows, cols, threads)
			}
		}
	}
}
