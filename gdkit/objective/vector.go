package objective

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// atOrigin completes a convex function of dim variables that is least at 0.
func atOrigin(dim int, f known.Properties) *Function {
	if dim < 1 {
		return malformed("the dimension of %s is %d; it must be at least 1", f.Name, dim)
	}
	f.Dim = dim
	f.Convex = true
	f.Minimizer = func() []float64 { return make([]float64, dim) }
	return function(f)
}

func setDiagonal(dst *mat.SymDense, x float64) bool {
	dst.Zero()
	for i := range dst.SymmetricDim() {
		dst.SetSym(i, i, x)
	}
	return true
}

// SquaredNorm is ‖w‖² in dim variables, with L = 2.
func SquaredNorm(dim int) *Function {
	return atOrigin(dim, known.Properties{
		Name:    "‖w‖²",
		Value:   func(w []float64) float64 { return kernel.Dot(w, w) },
		Grad:    func(dst, w []float64) { kernel.Scale(dst, 2, w) },
		Hessian: func(dst *mat.SymDense, _ []float64) bool { return setDiagonal(dst, 2) },
		L:       known.Always(2.0),
		Penalty: &known.Penalty{Curvature: 2},
	})
}

// SmoothNorm is √(‖w‖² + eps) in dim variables, with ρ = 1 and L = 1/√eps (DSAI5104).
func SmoothNorm(dim int, eps float64) *Function {
	if !(eps > 0 && kernel.Finite(eps)) {
		return malformed("the eps of SmoothNorm is %v; it must be positive and finite", eps)
	}
	value := func(w []float64) float64 { return math.Sqrt(kernel.Dot(w, w) + eps) }
	return atOrigin(dim, known.Properties{
		Name:  "√(‖w‖² + " + text.Short(eps) + ")",
		Value: value,
		Grad:  func(dst, w []float64) { kernel.Scale(dst, 1/value(w), w) },
		FusedValueGrad: func(dst, w []float64) float64 {
			r := value(w)
			kernel.Scale(dst, 1/r, w)
			return r
		},
		Hessian: func(dst *mat.SymDense, w []float64) bool {
			smoothNormHessian(dst, w, eps)
			return true
		},
		L: known.Always(1 / math.Sqrt(eps)), Rho: known.Always(1.0),
	})
}

// smoothNormHessian is (r²I − wwᵀ)/r³, where r² = ‖w‖² + eps. Far from 0, r² − wᵢ² would cancel to
// rounding error, so the diagonal adds up the other squares instead.
func smoothNormHessian(dst *mat.SymDense, w []float64, eps float64) {
	r := math.Sqrt(kernel.Dot(w, w) + eps)
	for i, x := range w {
		others := kernel.Dot(w[:i], w[:i]) + kernel.Dot(w[i+1:], w[i+1:])
		dst.SetSym(i, i, (others+eps)/r/r/r)
		for j := range i {
			dst.SetSym(i, j, -(x/r)*(w[j]/r)/r)
		}
	}
}

// L1Norm is ‖w‖₁ in dim variables, with ρ = √dim. Added to a smooth function by
// [Sum], it suits the proximal methods.
func L1Norm(dim int) *Function {
	toward := func(dst, w, direction []float64) {
		for i, x := range w {
			dst[i] = kernel.Sign(x)
			if x == 0 {
				dst[i] = kernel.Sign(direction[i])
			}
		}
	}
	return atOrigin(dim, known.Properties{
		Name:         "‖w‖₁",
		Value:        func(w []float64) float64 { return floats.Norm(w, 1) },
		Grad:         func(dst, w []float64) { toward(dst, w, w) },
		OneSidedGrad: toward,
		Penalty:      &known.Penalty{Kink: 1},
		Rho:          known.Always(math.Sqrt(float64(dim))),
		Split:        &known.Split{Smooth: known.Always(&zero().properties), Prox: softThreshold, Separable: true},
	})
}

func softThreshold(w []float64, amount float64) {
	for i, x := range w {
		w[i] = kernel.SoftThreshold(x, amount)
	}
}

func zero() *Function {
	return function(known.Properties{
		Name:    "0",
		Value:   func([]float64) float64 { return 0 },
		Grad:    func(dst, _ []float64) { clear(dst) },
		Hessian: func(dst *mat.SymDense, _ []float64) bool { return setDiagonal(dst, 0) },

		Convex: true, L: known.Always(0.0), Rho: known.Always(0.0),
	})
}

// Linear is slopeᵀw + offset.
func Linear(slope []float64, offset float64) *Function {
	if len(slope) == 0 || kernel.FirstNonFinite(slope) >= 0 || !kernel.Finite(offset) {
		return malformed("a linear function needs a finite slope and offset, not %v and %v", slope, offset)
	}
	slope = slices.Clone(slope)
	return zero().with(func(f *known.Properties) {
		f.Name = text.Vector(slope) + "·w"
		f.Dim = len(slope)
		f.Rho = known.Always(floats.Norm(slope, 2))
		if offset != 0 {
			f.Name = "(" + f.Name + " + " + text.Short(offset) + ")"
		}
		f.Value = func(w []float64) float64 { return kernel.Dot(slope, w) + offset }
		f.Grad = func(dst, _ []float64) { copy(dst, slope) }
	})
}

// Quadratic is ½wᵀAw − bᵀw for a symmetric A; b may be nil. L is the largest
// absolute eigenvalue of A, and if all are positive the minimiser solves Aw = b.
func Quadratic(a mat.Matrix, b []float64) *Function {
	sym, err := symmetric(a)
	if err != nil {
		return function(known.Properties{Err: err})
	}
	n := sym.SymmetricDim()
	name := "½wᵀAw − bᵀw"
	b = slices.Clone(b)
	if b == nil {
		name = "½wᵀAw"
		b = make([]float64, n)
	}
	var eigen mat.EigenSym
	if len(b) != n || kernel.FirstNonFinite(b) >= 0 || !eigen.Factorize(sym, false) {
		return malformed("the vector b is %s; it must be finite and, like A, of length %d", text.Vector(b), n)
	}
	values := eigen.Values(nil)
	rows := mat.DenseCopyOf(sym)
	l := max(-values[0], values[n-1])
	f := known.Properties{
		Name: name, Dim: n, L: known.Always(l), Convex: values[0] >= -1e-14*l,
		Value: func(w []float64) (sum float64) {
			for i, x := range w {
				sum += x * (kernel.Dot(rows.RawRowView(i), w)/2 - b[i])
			}
			return sum
		},
		Grad: func(dst, w []float64) {
			kernel.MulVec(dst, rows.RawMatrix().Data, n, w)
			floats.Sub(dst, b)
		},
		Hessian: func(dst *mat.SymDense, _ []float64) bool {
			dst.CopySym(sym)
			return true
		},
	}
	var factor mat.Cholesky
	solution := mat.NewVecDense(n, nil)
	solved := f.Convex && floats.Norm(b, 1) == 0
	if !solved {
		definite := factor.Factorize(sym)
		solved = definite && factor.SolveVecTo(solution, mat.NewVecDense(n, b)) == nil
	}
	if solved {
		f.Minimizer = known.Always(solution.RawVector().Data)
	}
	return function(f)
}

func symmetric(a mat.Matrix) (*mat.SymDense, error) {
	if reflection.IsNil(a) {
		return nil, errors.New("the matrix A is nil")
	}
	n, cols := a.Dims()
	if n == 0 || n != cols {
		return nil, fmt.Errorf("the matrix A is %d × %d; it must be square and not empty", n, cols)
	}
	sym := mat.NewSymDense(n, nil)
	size := mat.Norm(a, 1)
	for i := range n {
		for j := range i + 1 {
			if x, y := a.At(i, j), a.At(j, i); !kernel.Finite(x+y) || math.Abs(x-y) > 1e-12*size {
				const format = "the matrix A must be finite and symmetric, but A[%d][%d] = %v and A[%d][%d] = %v"
				return nil, fmt.Errorf(format, i, j, x, j, i, y)
			}
			sym.SetSym(j, i, (a.At(i, j)+a.At(j, i))/2)
		}
	}
	return sym, nil
}

// Bowl is Xambó's example 1.25(x + 6)² + (y − 8)², with L = 2.5 and least at (−6, 8).
func Bowl() *Function {
	return Formula("1.25(x + 6)² + (y − 8)²").
		WithConvexity().WithSmoothness(2.5).WithMinimizer([]float64{-6, 8})
}

// Rosenbrock is 100(y − x²)² + (1 − x)², a curved valley that is least at (1, 1).
// It is not convex. The customary start is (−1.2, 1).
func Rosenbrock() *Function {
	return function(known.Properties{
		Name: "Rosenbrock", Variables: []string{"x", "y"}, Dim: 2, Minimizer: known.Always([]float64{1, 1}),
		Value: func(w []float64) float64 {
			across, along := w[1]-w[0]*w[0], 1-w[0]
			return 100*across*across + along*along
		},
		Grad: func(dst, w []float64) {
			across := w[1] - w[0]*w[0]
			dst[0], dst[1] = -400*across*w[0]-2*(1-w[0]), 200*across
		},
		Hessian: func(dst *mat.SymDense, w []float64) bool {
			dst.SetSym(0, 0, 1200*w[0]*w[0]-400*w[1]+2)
			dst.SetSym(0, 1, -400*w[0])
			dst.SetSym(1, 1, 200)
			return true
		},
	})
}
