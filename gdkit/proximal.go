package gdkit

import "github.com/gdkit-go/gdkit/internal/numeric/kernel"

// ProximalGradient minimises a [Composite] objective g + h, and is also called ISTA.
// It takes a gradient step on the smooth part and then settles with the other:
//
//	w ← prox(w − η ∇g(w), η)
//
// For h = λ‖w‖₁ the prox moves each coordinate toward 0 by ηλ, stopping at 0.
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
	smooth := smoothPart(s.Objective)
	if smooth == nil {
		return nil, lacks(method, "a smooth part and a prox (gdkit.Composite), such as objective.Lasso")
	}
	step, err := prepareBlindStep(method, smooth, rule, InverseL{})
	f, downhill := s.Objective.(Composite), s.vector()
	return func() {
		s.count(0, 1)
		smooth.Grad(downhill, s.W)
		kernel.Scale(downhill, -1, downhill)
		size := s.StepSize(step, downhill)
		kernel.Axpy(s.W, size, downhill)
		f.Prox(s.W, size)
	}, err
}

func smoothPart(f Objective) Objective {
	if composite, ok := f.(Composite); ok {
		return composite.SmoothPart()
	}
	return nil
}
