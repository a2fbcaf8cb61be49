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

// benchGradient times the value and gradient of least squares.
func benchGradient() {
	compareGradients(200_000, 100)
	compareGradients(2_000_000, 100)
	compareGradients(1000, 10_000)
	compareGradients(2000, 100)
	compareGradients(442, 10)
}

func compareGradients(rows, columns int) {
	d := denseRegression(rows, columns)
	f := objective.LeastSquares(d.X, d.Y)
	w := slices.Repeat([]float64{0.1}, size(columns))
	grad := make([]float64, len(w))

	var residual, want mat.VecDense
	gonumTime := medianTime(func() { gonumValueGrad(d, w, &residual, &want) })
	check := func(got []float64) string {
		distance := floats.Distance(got, want.RawVector().Data, 2)
		return fmt.Sprintf("differs from gonum by %.0e", distance/want.Norm(2))
	}
	took := medianTime(func() { f.ValueGrad(grad, w) })

	c := comparison{work: "Value and gradient, " + d.name}
	c.row("gdkit", took, check(grad))
	c.row("gonum", gonumTime, "")
	if rows > 1e6 {
		return
	}
	c.peers("gradient", d, map[string]any{"w": w}, check)
	if rows*columns >= 1e7 {
		entries := d.X.(*mat.Dense).RawMatrix().Data
		c.row("reading X once", medianTime(func() { readOnce(entries) }), "")
	}
}

// gonumValueGrad stores Xw − y in residual and Xᵀ(Xw − y) in grad, and returns ‖Xw − y‖².
func gonumValueGrad(d data, w []float64, residual, grad *mat.VecDense) float64 {
	residual.MulVec(d.X, mat.NewVecDense(len(w), w))
	floats.Sub(residual.RawVector().Data, d.Y)
	grad.MulVec(d.X.T(), residual)
	return mat.Dot(residual, residual)
}

// readOnce reads every number of x, on all threads. No gradient can take less time than that.
func readOnce(x []float64) {
	var readers sync.WaitGroup
	for part := range slices.Chunk(x, 1+len(x)/runtime.GOMAXPROCS(0)) {
		half := len(part) / 2
		readers.Go(func() { kernel.Dot(part[:half], part[half:]) })
	}
	readers.Wait()
}
