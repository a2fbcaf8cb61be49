package main

import (
	"fmt"
	"runtime"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// byGonum stores Xw − y and Xᵀ(Xw − y).
func byGonum(d data, w []float64, residual, grad *mat.VecDense) {
	residual.MulVec(d.X, mat.NewVecDense(len(w), w))
	floats.Sub(residual.RawVector().Data, d.Y)
	grad.MulVec(d.X.T(), residual)
}

func gradients() {
	for _, shape := range [][2]int{{200_000, 100}, {2_000_000, 100}, {1000, 10_000}, {2000, 100}, {442, 10}} {
		d := regression(shape[0], shape[1])
		_, columns := d.X.Dims()
		f, w, grad := objective.LeastSquares(d.X, d.Y), slices.Repeat([]float64{0.1}, columns), make([]float64, columns)
		var residual, want mat.VecDense
		gonum := median(func() { byGonum(d, w, &residual, &want); mat.Dot(&residual, &residual) })
		differs := func(got []float64) string {
			return fmt.Sprintf("differs from gonum by %.0e", floats.Distance(got, want.RawVector().Data, 2)/want.Norm(2))
		}
		c := comparison{work: "Value and gradient, " + d.name}
		c.row("gdkit", median(func() { f.ValueGrad(grad, w) }), differs(grad))
		c.row("gonum", gonum, "")
		if shape[0] > 1e6 {
			continue
		}
		c.peers("gradient", d, map[string]any{"w": w}, differs)
		if shape[0]*shape[1] >= 1e7 {
			c.row("reading X once", median(func() { readOnce(d.X.(*mat.Dense).RawMatrix().Data) }), "")
		}
	}
}

func readOnce(x []float64) {
	var readers sync.WaitGroup
	for part := range slices.Chunk(x, 1+len(x)/runtime.GOMAXPROCS(0)) {
		readers.Go(func() { kernel.Dot(part[:len(part)/2], part[len(part)/2:]) })
	}
	readers.Wait()
}
