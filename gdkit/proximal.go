package gdkit

import (
	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// ProximalGradient minimises a [Composite] objective g + h, and is also called ISTA.
// It takes a gradient step on the smooth part and then the prox of the other:
//
//	w ← prox(w − η ∇g(w), η)
//
// For h = λ‖w‖₁ the prox moves each coordinate toward 0 by ηλ, stopping at 0.
// A constraint counts as part of h, so with no penalty the prox is the projection.
type ProximalGradient struct {
	// Step is η. If it is left out, η is 1/L for a g that knows its L, and otherwise comes from
	// the backtracking search of Beck and Teboulle.
	Step StepRule
}

// Start implements [Method].
func (m ProximalGradient) Start(s *State) (Update, error) {
	step, err := newProximalStep("ProximalGradient", s, m.Step)
	if err != nil {
		return nil, err
	}
	return func() {
		for taken := false; !taken; {
			taken = step.tryFrom(s.W)
		}
	}, nil
}

// String implements [fmt.Stringer].
func (m ProximalGradient) String() string { return withStep("proximal gradient", m.Step) }

// A proximalStep sets w to prox(y − η∇g(y), η).
type proximalStep interface {
	// tryFrom takes the step from y, or shortens η and reports false.
	tryFrom(y []float64) bool
	// growth is the factor by which a search has changed η since the last step.
	growth() float64
}

func newProximalStep(method string, s *State, rule StepRule) (proximalStep, error) {
	smooth, prox := problemOf(s).Proximal()
	if smooth == nil {
		return nil, lacks(method, "a smooth part and a prox (gdkit.Composite), such as objective.Lasso")
	}
	var err error
	switch rule.(type) {
	case nil, InverseL, *InverseL:
		l := smooth.Smoothness()
		if rule == nil && !kernel.Finite(l) {
			return newProximalSearch(s, smooth, prox), nil
		}
		rule, err = inverseOf(l)
	default:
		rule, err = prepareStepWithoutSearch(method, s, rule, nil)
	}
	return &proximalByRule{s, smooth, prox, rule, vectorLike(s.W)}, err
}

// proximalByRule takes whatever η its step rule gives.
type proximalByRule struct {
	s        *State
	smooth   *known.Properties
	prox     constraint.Prox
	rule     StepRule
	downhill []float64
}

func (p *proximalByRule) tryFrom(y []float64) bool {
	s := p.s
	copy(s.W, y)
	s.Count(0, 1)
	p.smooth.Grad(p.downhill, s.W)
	kernel.Scale(p.downhill, -1, p.downhill)
	size := s.StepSize(p.rule, p.downhill)
	kernel.Axpy(s.W, size, p.downhill)
	applyProx(s, p.prox, s.W, size)
	return true
}

func (*proximalByRule) growth() float64 { return 1 }

// applyProx replaces w by prox(w, size). A nil prox is that of h = 0.
func applyProx(s *State, prox constraint.Prox, w []float64, size float64) {
	if prox != nil {
		prox(w, size)
	}
	s.Project(w) // the prox has kept to the set, but for rounding
}
