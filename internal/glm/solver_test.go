package glm

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the first seed of the random problems")
	seedCount = flag.Uint64("seeds", 40, "how many random problems each loss is tried on")
)

// sparseView makes a dense matrix pass for a sparse one.
type sparseView struct{ mat.Matrix }

func (v sparseView) DoNonZero(visit func(i, j int, x float64)) {
	rows, cols := v.Dims()
	for i := range rows {
		for j := range cols {
			if v.At(i, j) != 0 {
				visit(i, j, v.At(i, j))
			}
		}
	}
}

// A trial is a random problem. Its methods use no code of the package but the loss's.
type trial struct {
	*Problem
	rng     *rand.Rand
	dense   *mat.Dense
	factors []float64 // of the rows' losses
	kinks   []float64 // for each coordinate of w
	ridge   float64
}

func newTrial(rng *rand.Rand, loss Loss) *trial {
	shape := [][2]int{{25, 1}, {40, 6}, {12, 20}}[rng.IntN(3)]
	rows, cols := shape[0], shape[1]
	r := &trial{rng: rng, dense: mat.NewDense(rows, cols, nil)}
	y := make([]float64, rows)
	for i := range y {
		for j := range cols {
			r.dense.Set(i, j, float64(min(1, rng.IntN(4)))*(0.3+rng.NormFloat64()))
		}
		y[i] = r.dense.At(i, 0) + rng.NormFloat64()
		if loss.Traits().Labelled {
			y[i] = math.Copysign(1, y[i])
		}
	}
	// These rows keep the first column and the intercept from separating the labels.
	for i := range 4 {
		y[i] = float64(1 - 2*(i%2))
		r.dense.Set(i, 0, float64(i/2))
	}
	data := NewData([]mat.Matrix{r.dense, sparseView{r.dense}}[rng.IntN(2)], y)
	r.factors = slices.Repeat([]float64{1}, rows)
	if rng.IntN(2) == 0 {
		for i := 4; i < rows; i++ {
			r.factors[i] = []float64{0, 0.3, 3}[rng.IntN(3)]
		}
		data = data.Weighted(r.factors)
	}
	r.Problem = &Problem{Data: data, Loss: loss, Weight: 0.05, Intercept: rng.IntN(2) == 0}
	floats.Scale(r.Weight, r.factors)
	r.drawPenalties()
	return r
}

// drawPenalties chooses a ridge, a weighted L1 penalty or both. The first weight may be 0.
func (r *trial) drawPenalties() {
	r.kinks = make([]float64, r.Dim())
	lambdas := r.kinks[r.offset():]
	hasL1 := r.rng.IntN(4) > 0
	if hasL1 {
		for j := range lambdas {
			lambdas[j] = 0.01 + 0.2*r.rng.Float64()
		}
		lambdas[0] *= float64(r.rng.IntN(2))
	}
	if !hasL1 || r.rng.IntN(2) == 0 {
		r.ridge = 0.05
	}
	r.Penalty = NewRegulariser(r.Cols, weightedL1(lambdas), Ridge(r.ridge))
}

func forEachTrial(t *testing.T, test func(t *testing.T, r *trial)) {
	for _, loss := range contractLosses {
		for seed := *firstSeed; seed < *firstSeed+*seedCount; seed++ {
			t.Run(fmt.Sprint(loss.Traits().Name, " ", seed), func(t *testing.T) {
				test(t, newTrial(rand.New(rand.NewPCG(seed, 0)), loss))
			})
		}
	}
}

// evaluate returns the value, and the gradient of all but the penalty's kinks.
func (r *trial) evaluate(w []float64) (value float64, grad []float64) {
	grad = make([]float64, len(w))
	for i, y := range r.given.y {
		row := append([]float64{1}[:r.offset()], r.dense.RawRowView(i)...)
		z := floats.Dot(row, w)
		value += r.factors[i] * lossAt(r.Loss, z, y)
		floats.AddScaled(grad, r.factors[i]*r.Loss.Slope(z, y, 0), row)
	}
	for j := r.offset(); j < len(w); j++ {
		value += r.kinks[j]*math.Abs(w[j]) + r.ridge/2*w[j]*w[j]
		grad[j] += r.ridge * w[j]
	}
	return value, grad
}

// kktViolations returns the size of the least subgradient in each coordinate, for a smooth loss.
func (r *trial) kktViolations(w []float64) []float64 {
	_, grad := r.evaluate(w)
	for j := range w {
		if w[j] == 0 {
			grad[j] = max(0, math.Abs(grad[j])-r.kinks[j])
		} else {
			grad[j] = math.Abs(grad[j] + math.Copysign(r.kinks[j], w[j]))
		}
	}
	return grad
}

func (r *trial) pointNear(w []float64, distance float64) []float64 {
	point := slices.Clone(w)
	for j := range point {
		point[j] += distance * r.rng.NormFloat64()
	}
	return point
}

func (r *trial) randomPoint() []float64 { return r.pointNear(make([]float64, r.Dim()), 1) }

// solve takes steps until the solver says that it can gain no more.
func (r *trial) solve(t *testing.T) (w []float64, gap float64) {
	s := r.NewSolver(1e-12, func() {})
	w = r.randomPoint()
	for range 200 {
		gained := s.Step(w)
		if !gained {
			return w, s.Gap(w)
		}
	}
	t.Fatal("the solver does not end")
	return nil, 0
}

func TestEveryLossIsSolvedWithATrueGap(t *testing.T) {
	forEachTrial(t, func(t *testing.T, r *trial) {
		best, gap := r.solve(t)
		minimum, _ := r.evaluate(best)
		violation := floats.Max(r.kktViolations(best))
		if r.SmoothLoss() != nil && !(violation <= 1e-8) {
			t.Errorf("KKT fails by %g", violation)
		}
		if !(math.Abs(gap) <= 1e-10*minimum) {
			t.Errorf("the gap ends at %g, with the value %g", gap, minimum)
		}
		gapAt := r.NewCertifier(func() {}).Gap
		grad := make([]float64, r.Dim())
		for _, distance := range []float64{1e-6, 1e-3, 0.1, 1, 10} {
			w := r.pointNear(best, distance)
			value, _ := r.evaluate(w)
			gap := gapAt(w, r.ValueGrad(grad, w), grad)
			if !(value-minimum >= -1e-12 && gap >= value-minimum-1e-12*(1+value)) {
				t.Errorf("the gap is %g where the error is %g", gap, value-minimum)
			}
		}
	})
}

func TestASweepEndsAtTheBestLastCoefficient(t *testing.T) {
	forEachTrial(t, func(t *testing.T, r *trial) {
		if r.SmoothLoss() == nil {
			return
		}
		w := r.randomPoint()
		before, _ := r.evaluate(w)
		r.NewSolver(1e-12, func() {}).Sweep(w)
		after, _ := r.evaluate(w)
		violation := r.kktViolations(w)[len(w)-1]
		if !(after < before && violation <= 1e-7) {
			t.Errorf("the value goes from %v to %v, and KKT fails by %g", before, after, violation)
		}
	})
}

func TestStepsEndWhereTheGapIsZero(t *testing.T) {
	// The minimiser (3, 4) is beyond a corner of the box.
	data := NewData(mat.NewDense(2, 2, []float64{1, 0, 0, 1}), []float64{3, 4})
	p := &Problem{Data: data, Loss: Squared{}, Weight: 1}
	s := p.InBox(func(int) (lower, upper float64) { return 0, 1 }).NewSolver(1e-12, func() {})
	w := []float64{1, 1}
	gained := s.Step(w)
	if gained || !slices.Equal(w, []float64{1, 1}) {
		t.Errorf("a step from the minimiser goes to %v, and reports %t", w, gained)
	}
}

func TestALossThatIsNeitherSmoothNorKinkedHasNoSolver(t *testing.T) {
	r := newTrial(rand.New(rand.NewPCG(1, 0)), plainLoss{Huber{Delta: 1}})
	r.Penalty = NewRegulariser(r.Cols, Ridge(1))
	if r.HasSolver() || r.GapIsDirect() {
		t.Error("it has a solver or a gap")
	}
	if r.Smooth() || !math.IsInf(r.Smoothness(), 1) || r.NumResiduals() > 0 {
		t.Error("it passes for smooth")
	}
}
