package gdkit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A proximalSearch is the backtracking of Beck and Teboulle, for a smooth part g whose L is not
// known. It halves η until the move d from y to prox(y − η∇g(y), η) has
//
//	g(y + d) − g(y) − ∇g(y)ᵀd ≤ ‖d‖²/(2η)
//
// which holds for every η ≤ 1/L. It doubles η after a move that would have passed with 2η too.
type proximalSearch struct {
	s      *State
	smooth *known.Properties
	prox   constraint.Prox
	size   float64 // the η to try next

	y, grad          []float64 // the point that steps are tried from, and ∇g there
	value            float64   // g(y)
	trial, trialGrad []float64
}

func newProximalSearch(s *State, smooth *known.Properties, prox constraint.Prox) *proximalSearch {
	return &proximalSearch{
		s:         s,
		smooth:    smooth,
		prox:      prox,
		grad:      vectorLike(s.W),
		trial:     vectorLike(s.W),
		trialGrad: vectorLike(s.W),
	}
}

func (p *proximalSearch) growth() float64 {
	if p.s.Size == 0 {
		return 1
	}
	return p.size / p.s.Size
}

// tryFrom first moves y into the set, and back to the current point if g is not defined there.
func (p *proximalSearch) tryFrom(y []float64) bool {
	s := p.s
	s.Project(y)
	if !p.linearise(y) {
		copy(y, s.W)
		p.linearise(y)
	}
	if p.size == 0 {
		p.size = cmp.Or(firstStep(s, s.Grad), 1) // where the gradient is 0, any size will do
	}

	kernel.AxpyTo(p.trial, y, -p.size, p.grad)
	applyProx(s, p.prox, p.trial, p.size)
	share := p.shareOfBound()
	if share <= 1 && p.canGoOn() {
		copy(s.W, p.trial)
		s.Size = p.size
		if share <= 0.5 {
			p.size = min(2*p.size, longestStep)
		}
		return true
	}
	if p.size < 1/longestStep {
		s.Stuck = noDecrease
		return true
	}
	p.size /= 2
	return false
}

// linearise evaluates g and its gradient at y, and reports whether they are finite.
func (p *proximalSearch) linearise(y []float64) bool {
	if !slices.Equal(y, p.y) {
		p.y = append(p.y[:0], y...)
		p.s.Count(1, 1)
		p.value = p.smooth.ValueGrad(p.grad, y)
		constraint.LimitBlockedSlopes(p.s.Set(), p.grad, y)
	}
	return kernel.Finite(p.value) && kernel.FirstNonFinite(p.grad) < 0
}

// shareOfBound returns the left side of the condition divided by the right.
func (p *proximalSearch) shareOfBound() float64 {
	s := p.s
	length := floats.Distance(p.trial, p.y, 2)
	if length == 0 {
		return 1 // the step passes, but gives no reason to lengthen
	}
	if !kernel.Finite(length) {
		return math.Inf(1)
	}
	bound := length / p.size * length / 2
	slope := slopeToward(p.grad, p.y, p.trial)
	s.Count(1, 0)
	excess := p.smooth.Value(p.trial) - p.value - slope

	rounding := valueRounding * max(math.Abs(p.value), math.Abs(s.Value))
	if math.Abs(excess-bound) <= rounding { // the values cannot decide, so the slopes do
		s.Count(0, 1)
		p.smooth.Grad(p.trialGrad, p.trial)
		constraint.LimitBlockedSlopes(s.Set(), p.trialGrad, p.trial)
		excess = (slopeToward(p.trialGrad, p.y, p.trial) - slope) / 2
	}
	return excess / bound
}

// canGoOn reports whether f and its slope are finite at the trial point. The run reuses both.
func (p *proximalSearch) canGoOn() bool {
	value := p.s.ValueGradAt(p.trialGrad, p.trial)
	p.s.Remember(p.trial, value, p.trialGrad)
	return kernel.Finite(value) && kernel.FirstNonFinite(p.trialGrad) < 0
}
