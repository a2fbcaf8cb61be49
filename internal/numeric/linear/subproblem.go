package linear

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// subproblem is ½‖residual‖² + l1·‖β‖₁ + ridge/2·‖β‖² on a working set, where residual = y − Σβⱼ·columnⱼ.
type subproblem struct {
	columns        [][]float64
	norms          []float64
	l1, ridge      float64
	beta, residual []float64
	pause          func()
}

const (
	memory    = 5   // sweeps behind each extrapolation
	maxRounds = 100 // a step of the method must end, even where rounding keeps the gap open
)

// solve alternates one sweep over the whole set with a few over the coefficients that are not 0.
func (s *subproblem) solve(goal float64) {
	all := kernel.Indices(len(s.beta))
	for range maxRounds {
		s.sweep(all)
		s.accelerate(slices.DeleteFunc(slices.Clone(all), func(k int) bool { return s.beta[k] == 0 }))
		if s.gap() <= goal {
			return
		}
	}
}

func (s *subproblem) sweep(over []int) {
	s.pause()
	for _, k := range over {
		old := s.beta[k]
		if s.beta[k] = 0; s.norms[k] > 0 {
			s.beta[k] = kernel.Shrink(s.norms[k]*old+kernel.Dot(s.columns[k], s.residual), s.l1) / (s.norms[k] + s.ridge)
		}
		if s.beta[k] != old {
			kernel.Axpy(s.residual, old-s.beta[k], s.columns[k])
		}
	}
}

// accelerate sweeps a few times and then jumps to where those sweeps were
// heading, if that is lower (Anderson's extrapolation, after Bertrand and Massias).
func (s *subproblem) accelerate(active []int) {
	betas, residuals, moves := make([][]float64, memory), make([][]float64, memory), make([][]float64, memory)
	for i := range memory {
		moves[i] = slices.Clone(s.beta)
		s.sweep(active)
		betas[i], residuals[i] = slices.Clone(s.beta), slices.Clone(s.residual)
		floats.Sub(moves[i], s.beta)
	}
	products := mat.NewSymDense(memory, nil)
	for i := range memory {
		for j := range i + 1 {
			products.SetSym(j, i, kernel.Dot(moves[i], moves[j]))
		}
	}
	var cholesky mat.Cholesky
	var weights mat.VecDense
	if !cholesky.Factorize(products) || cholesky.SolveVecTo(&weights, mat.NewVecDense(memory, slices.Repeat([]float64{1}, memory))) != nil {
		return
	}
	// Adding differences keeps large weights from putting rounding between β and the residual.
	jump := *s
	jump.beta, jump.residual = slices.Clone(s.beta), slices.Clone(s.residual)
	for i := range memory - 1 {
		floats.Sub(betas[i], s.beta)
		floats.Sub(residuals[i], s.residual)
		kernel.Axpy(jump.beta, weights.AtVec(i)/mat.Sum(&weights), betas[i])
		kernel.Axpy(jump.residual, weights.AtVec(i)/mat.Sum(&weights), residuals[i])
	}
	for k, b := range jump.beta {
		if b != 0 && b*s.beta[k] <= 0 { // it stops at 0, as a sweep would have
			kernel.Axpy(jump.residual, b, s.columns[k])
			jump.beta[k] = 0
		}
	}
	if jump.value() <= s.value()*(1+4*kernel.Epsilon) {
		*s = jump
	}
}

func (s *subproblem) smooth() float64 {
	return (kernel.Dot(s.residual, s.residual) + s.ridge*kernel.Dot(s.beta, s.beta)) / 2
}

func (s *subproblem) value() float64 { return s.smooth() + s.l1*floats.Norm(s.beta, 1) }

func (s *subproblem) gap() float64 {
	slopes := make([]float64, len(s.beta))
	for k, b := range s.beta {
		slopes[k] = s.ridge*b - kernel.Dot(s.columns[k], s.residual)
	}
	return lassoGap(s.l1, s.smooth(), s.beta, slopes)
}
