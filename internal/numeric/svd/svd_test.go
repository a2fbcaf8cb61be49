package svd

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The large sparse shapes are of the kind that the blocked routines get wrong.
func TestTheFactorsAreOrthogonalAndGiveBackTheMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, shape := range [][2]int{{1, 1}, {1, 4}, {4, 1}, {5, 5}, {7, 3}, {3, 7}, {350, 140}, {140, 350}} {
		rows, cols := shape[0], shape[1]
		a := mat.NewDense(rows, cols, nil)
		for range 2 * (rows + cols) {
			a.Set(rng.IntN(rows), rng.IntN(cols), rng.NormFloat64())
		}
		f := Of(mat.DenseCopyOf(a))
		v := make([]float64, cols)
		for k, sigma := range f.Values {
			// For column k of V, Uᵀ(Av) is σ times the unit vector k, and so is as long as Av.
			unit := make([]float64, len(f.Values))
			unit[k] = 1
			f.MulV(v, unit)
			var image mat.VecDense
			image.MulVec(a, mat.NewVecDense(cols, v))
			got := f.MulUT(image.RawVector().Data)
			got[k] -= sigma
			errs := []float64{floats.Norm(got, 2), image.Norm(2) - sigma, floats.Norm(v, 2) - 1}
			if !(floats.Norm(errs, 1) < 1e-12) {
				t.Errorf("%d × %d, singular value %d: the errors are %v", rows, cols, k, errs)
			}
		}
		if got, want := floats.Norm(f.Values, 2), mat.Norm(a, 2); math.Abs(got-want) > 1e-12*want {
			t.Errorf("%d × %d: the values have the norm %v, want %v", rows, cols, got, want)
		}
	}
}

func TestAMatrixThatIsNotFiniteHasNoFactors(t *testing.T) {
	if Of(mat.NewDense(2, 1, []float64{1, math.NaN()})) != nil {
		t.Error("NaN was factorised")
	}
}
