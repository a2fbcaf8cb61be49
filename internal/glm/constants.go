package glm

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Smoothness returns L, or +Inf if the problem has a kink.
func (p *Problem) Smoothness() float64 {
	if !p.Loss.Smooth() || p.L1 != 0 || p.Validate(p.Dim()) != nil {
		return math.Inf(1)
	}
	return p.Weight*p.Loss.curvature()*p.norm[p.offset()]() + p.Ridge
}

// TermSmoothness returns the largest L of one term, taking a kinked loss as squared.
func (p *Problem) TermSmoothness() float64 {
	longest := 0.0
	for i, squared := range p.rowNorms() {
		longest = max(longest, p.weightOf(i)*(squared+float64(p.offset())))
	}
	return p.Weight*float64(p.Rows)*p.Loss.curvature()*longest + p.Ridge
}

// Lipschitz returns a bound on the length of every subgradient, or +Inf.
func (p *Problem) Lipschitz() float64 {
	if p.Loss == Squared || p.Ridge != 0 || p.Validate(p.Dim()) != nil {
		return math.Inf(1)
	}
	sum := 0.0
	for i, squared := range p.rowNorms() {
		sum += p.weightOf(i) * math.Sqrt(squared+float64(p.offset()))
	}
	return p.Weight*sum + p.L1*math.Sqrt(float64(p.Cols))
}

// squaredNorm returns the largest eigenvalue of XᵀX, with its rows weighted, by the Lanczos iteration,
// which needs only passes over X. Its own error bound is added, to err upward.
func (d *Data) squaredNorm(withOnes bool) float64 {
	p := Problem{Data: &Data{Matrix: d.Matrix, y: make([]float64, d.Rows), weights: d.weights}, Weight: 1, Intercept: withOnes}
	rng := rand.New(rand.NewPCG(1, 2))
	v := make([]float64, p.Dim())
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	var basis [][]float64
	steps := min(len(v), 200)
	tridiagonal := mat.NewSymDense(steps+1, nil)
	for k := 0; ; k++ {
		floats.Scale(1/floats.Norm(v, 2), v)
		basis = append(basis, v)
		v = make([]float64, len(v))
		if p.ValueGrad(v, basis[k]); kernel.FirstNonFinite(v) >= 0 {
			return math.Inf(1)
		}
		tridiagonal.SetSym(k, k, kernel.Dot(v, basis[k]))
		for range 2 {
			for _, b := range basis {
				kernel.Axpy(v, -kernel.Dot(v, b), b)
			}
		}
		tridiagonal.SetSym(k, k+1, floats.Norm(v, 2))
		var eigen mat.EigenSym
		var vectors mat.Dense
		eigen.Factorize(tridiagonal.SliceSym(0, k+1), true)
		eigen.VectorsTo(&vectors)
		top, doubt := eigen.Values(nil)[k], math.Abs(tridiagonal.At(k, k+1)*vectors.At(k, k))
		if k+1 == steps || doubt <= 1e-13*top || k > 30 && doubt <= 1e-6*top {
			return top + doubt
		}
	}
}
