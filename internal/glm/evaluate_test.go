package glm

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// subgradient is for a point with no zero.
func (r *trial) subgradient(w []float64) []float64 {
	_, grad := r.evaluate(w)
	for j := range w {
		grad[j] += math.Copysign(r.kinks[j], w[j])
	}
	return grad
}

func TestValueAndGradientMatchTheSumOverRows(t *testing.T) {
	forEachTrial(t, func(t *testing.T, r *trial) {
		w := r.randomPoint()
		grad := r.randomPoint()
		value := r.ValueGrad(grad, w)
		want, _ := r.evaluate(w)
		if !near(value, want, 1e-12) || !floats.EqualApprox(grad, r.subgradient(w), 1e-12) {
			t.Errorf("got %v and %v, want %v and %v", value, grad, want, r.subgradient(w))
		}
		if length := floats.Norm(grad, 2); !(length <= r.Lipschitz()) {
			t.Errorf("a gradient of length %v exceeds the Lipschitz constant %v", length, r.Lipschitz())
		}
	})
}

func TestBatchGradientsAverageToTheGradient(t *testing.T) {
	forEachTrial(t, func(t *testing.T, r *trial) {
		if r.rng.IntN(2) == 0 { // a ridge alone has a route of its own
			clear(r.kinks)
			r.Penalty = NewRegulariser(r.Cols, Ridge(r.ridge))
		}
		w := r.randomPoint()
		for _, size := range []int{1, 7, r.Rows} {
			mean := make([]float64, len(w))
			for batch := range slices.Chunk(r.rng.Perm(r.Rows), size) {
				grad := r.randomPoint()
				r.BatchGrad(grad, w, batch)
				floats.AddScaled(mean, float64(len(batch))/float64(r.Rows), grad)

				stepped := slices.Clone(w)
				r.BatchStep(stepped, batch, 0.3)
				floats.AddScaled(stepped, 0.3, grad)
				if !floats.EqualApprox(stepped, w, 1e-12) {
					t.Fatalf("BatchStep on the rows %v is no step along BatchGrad", batch)
				}
			}
			if !floats.EqualApprox(mean, r.subgradient(w), 1e-12) {
				t.Errorf("batches of %d average to %v, want %v", size, mean, r.subgradient(w))
			}
		}
	})
}

func TestGradTowardGivesTheOneSidedSlope(t *testing.T) {
	const h = 1e-8
	forEachTrial(t, func(t *testing.T, r *trial) {
		w := make([]float64, r.Dim()) // at every kink of the penalty
		if r.Intercept {
			w[0] = 1 // and at that of the first row's loss
		}
		direction := r.randomPoint()
		grad := make([]float64, len(w))
		r.GradToward(grad, w, direction)
		here, _ := r.evaluate(w)
		floats.AddScaled(w, h, direction)
		beside, _ := r.evaluate(w)
		if got, want := floats.Dot(grad, direction), (beside-here)/h; !near(got, want, 1e-5) {
			t.Errorf("the slope is %v, want %v", got, want)
		}
	})
}

func TestHessianMatchesDifferencesAndIsWithinL(t *testing.T) {
	const h = 1e-8
	forEachTrial(t, func(t *testing.T, r *trial) {
		if r.SmoothLoss() == nil {
			return
		}
		r.Penalty = NewRegulariser(r.Cols, Ridge(r.ridge))
		w, direction := r.randomPoint(), r.randomPoint()
		hessian := mat.NewSymDense(len(w), nil)
		r.Hess(hessian, w)
		along := mat.NewVecDense(len(w), direction)
		got := mat.Inner(along, hessian, along)

		_, here := r.evaluate(w)
		floats.AddScaled(w, h, direction)
		_, beside := r.evaluate(w)
		floats.Sub(beside, here)
		if want := floats.Dot(beside, direction) / h; !near(got, want, 1e-5) {
			t.Errorf("the curvature is %v, want %v", got, want)
		}
		if limit := r.Smoothness() * kernel.Dot(direction, direction); !(got <= (1+1e-12)*limit) {
			t.Errorf("the curvature is %v, but L allows %v", got, limit)
		}
	})
}
