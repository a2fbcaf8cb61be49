package gdkit

import (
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
	Step StepRule // η; [InverseL], with the L of g, if left out
}

// Start implements [Method].
func (m ProximalGradient) Start(s *State) (Update, error) {
	proxStep, err := proximalStep("ProximalGradient", s, m.Step)
	if err != nil {
		return nil, err
	}
	return proxStep, nil
}

// String implements [fmt.Stringer].
func (m ProximalGradient) String() string { return withStep("proximal gradient", m.Step) }

func proximalStep(method string, s *State, rule StepRule) (Update, error) {
	smooth, prox := problemOf(s).Proximal()
	if smooth == nil {
		return nil, lacks(method, "a smooth part and a prox (gdkit.Composite), such as objective.Lasso")
	}
	step, err := prepareProximalStep(method, s, rule, smooth)
	downhill := vectorLike(s.W)
	return func() {
		s.Count(0, 1)
		smooth.Grad(downhill, s.W)
		kernel.Scale(downhill, -1, downhill)
		size := s.StepSize(step, downhill)
		kernel.Axpy(s.W, size, downhill)
		if prox != nil {
			prox(s.W, size)
		}
		s.Project(s.W) // the prox has kept to the set, but for rounding
	}, err
}

// prepareProximalStep takes the L of 1/L from the smooth part.
func prepareProximalStep(method string, s *State, rule StepRule, smooth *known.Properties) (StepRule, error) {
	switch rule.(type) {
	case nil, InverseL, *InverseL:
		return inverseOf(smooth.Smoothness())
	}
	return prepareStepWithoutSearch(method, s, rule, nil)
}
