package main

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

func regression(rows, columns int) (*datasets.Data, string) {
	rows, columns = size(rows), size(columns)
	d, _, err := datasets.SparseRegression(datasets.SparseSpec{Rows: rows, Columns: columns, NonZero: min(100, columns/2), Correlation: 0.6, Noise: 1, Seed: 1})
	return must(d, err), text.Int(rows) + " × " + text.Int(columns)
}

// byGonum stores Xw − y and Xᵀ(Xw − y).
func byGonum(d *datasets.Data, w []float64, residual, grad *mat.VecDense) {
	residual.MulVec(d.X, mat.NewVecDense(len(w), w))
	floats.Sub(residual.RawVector().Data, d.Y)
	grad.MulVec(d.X.T(), residual)
}

func gradients() {
	for _, shape := range [][2]int{{200_000, 100}, {2_000_000, 100}, {1000, 10_000}, {2000, 100}, {442, 10}} {
		d, name := regression(shape[0], shape[1])
		f, w, grad := objective.LeastSquares(d.X, d.Y), slices.Repeat([]float64{0.1}, len(d.Names)), make([]float64, len(d.Names))
		var residual, want mat.VecDense
		gonum := median(func() { byGonum(d, w, &residual, &want); mat.Dot(&residual, &residual) })
		differs := func(got []float64) string {
			return fmt.Sprintf("differs from gonum by %.0e", floats.Distance(got, want.RawVector().Data, 2)/want.Norm(2))
		}
		c := comparison{work: "Value and gradient, " + name}
		c.row("gdkit", median(func() { f.ValueGrad(grad, w) }), differs(grad))
		c.row("gonum", gonum, "")
		if shape[0] > 1e6 {
			continue
		}
		for _, p := range peers("gradient", d, map[string]any{"w": w}) {
			c.row(p.Name, p.took(), differs(p.Answer))
		}
		if shape[0]*shape[1] >= 1e7 {
			c.row("reading X once", median(func() { readOnce(d.X.RawMatrix().Data) }), "")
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

// relativeGap is the textbook primal minus dual, by gonum alone. It judges every solver.
func relativeGap(d *datasets.Data, lambda float64, w []float64) string {
	var residual, grad mat.VecDense
	byGonum(d, w, &residual, &grad)
	squares, shrink := mat.Dot(&residual, &residual), min(1, lambda/grad.Norm(math.Inf(1)))
	primal, dual := squares/2+lambda*floats.Norm(w, 1), -shrink*floats.Dot(residual.RawVector().Data, d.Y)-shrink*shrink*squares/2
	return fmt.Sprintf("gap %.0e, %d not zero", 1-dual/primal, floats.Count(func(x float64) bool { return x != 0 }, w))
}

func lassos() {
	const gap = 1e-8
	for _, problem := range [][2]int{{1000, 10}, {1000, 100}, {10_000, 10}} {
		d, name := regression(problem[0], 10_000)
		lambda := objective.LeastSquares(d.X, d.Y).LambdaMax() / float64(problem[1])
		var run *gdkit.Run
		took := median(func() {
			f := objective.Lasso(d.X, d.Y, lambda)
			run = must(gdkit.Minimize(f, f.Zero(), gdkit.CoordinateDescent{}, gdkit.GapBelow(gap)))
		})
		c := comparison{work: fmt.Sprintf("LASSO, %s, λ_max/%d", name, problem[1])}
		c.row("gdkit", took, relativeGap(d, lambda, run.Last())+", "+text.Count(run.Steps(), "step"))
		if problem[0] > 1000 {
			continue
		}
		for _, p := range peers("lasso", d, map[string]any{"lambda": lambda, "gap": gap}) {
			c.row(p.Name, p.took(), relativeGap(d, lambda, p.Answer))
		}
	}
}

func epochs() {
	const step, ridge = 1e-3, 1e-4
	for _, problem := range []struct {
		rows         int
		name, theirs string
		loss         func(mat.Matrix, []float64) *objective.Model
	}{{200_000, "hinge", "hinge", objective.HingeLoss}, {200_000, "logistic", "log_loss", objective.LogisticLoss}, {2_000_000, "hinge", "", objective.HingeLoss}} {
		d := must(datasets.TwoClasses(size(problem.rows), size(100), 2, 1))
		var run *gdkit.Run
		took := median(func() {
			f := problem.loss(d.X, d.Y).WithRidge(ridge)
			run = must(gdkit.Minimize(f, f.Zero(), gdkit.SGD{Step: gdkit.Constant(step), Shuffle: true}, gdkit.MaxSteps(len(d.Y))))
		})
		c := comparison{work: fmt.Sprintf("One epoch of SGD, %s, %s × %d", problem.name, text.Int(len(d.Y)), len(d.Names))}
		if c.row("gdkit", took, fmt.Sprintf("loss %.3f", run.Value())); problem.theirs == "" {
			continue
		}
		for _, p := range peers("sgd", d, map[string]any{"loss": problem.theirs, "step": step, "ridge": ridge}) {
			c.row(p.Name, p.took(), fmt.Sprintf("loss %.3f", run.Objective().Value(p.Answer)))
		}
	}
}
