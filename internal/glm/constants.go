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
	if !p.Smooth() || p.Validate(p.Dim()) != nil {
		return math.Inf(1)
	}
	return p.Weight*p.SmoothLoss().MaxCurvature()*p.norm[p.offset()]() + p.Penalty.maxCurvature()
}

// TermSmoothness returns the largest L of one term, taking the curvature of a kinked loss as 1.
func (p *Problem) TermSmoothness() float64 {
	curvature := 1.0
	if smooth := p.SmoothLoss(); smooth != nil {
		curvature = smooth.MaxCurvature()
	}
	longest := 0.0
	for i, squared := range p.rowNorms() {
		longest = max(longest, p.weightOf(i)*(squared+float64(p.offset())))
	}
	return p.Weight*float64(p.Rows)*curvature*longest + p.Penalty.maxCurvature()
}

// Lipschitz returns a bound on the length of every subgradient, or +Inf.
func (p *Problem) Lipschitz() float64 {
	if p.Validate(p.Dim()) != nil || math.IsInf(p.Loss.Traits().MaxSlope, 1) {
		return math.Inf(1)
	}
	sum := 0.0
	for i, squared := range p.rowNorms() {
		sum += p.weightOf(i) * math.Sqrt(squared+float64(p.offset()))
	}
	return p.Weight*p.Loss.Traits().MaxSlope*sum + p.Penalty.lipschitz(p.Cols)
}

// squaredNorm returns the largest eigenvalue of XᵀX, with its rows weighted, by the Lanczos
// iteration, which needs only passes over X. Its own error bound is added, to err upward.
func (d *Data) squaredNorm(withOnes bool) float64 {
	// The gradient of least squares with y = 0 is XᵀX times the point.
	zeroTargets := &Data{Matrix: d.Matrix, y: make([]float64, d.Rows), weights: d.weights}
	p := Problem{Data: zeroTargets, Loss: Squared{}, Weight: 1, Intercept: withOnes}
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
		p.ValueGrad(v, basis[k])
		if kernel.FirstNonFinite(v) >= 0 {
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
		largest := eigen.Values(nil)[k]
		errorBound := math.Abs(tridiagonal.At(k, k+1) * vectors.At(k, k))
		if k+1 == steps || errorBound <= 1e-13*largest || k > 30 && errorBound <= 1e-6*largest {
			return largest + errorBound
		}
	}
}
