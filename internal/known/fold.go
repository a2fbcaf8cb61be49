package known

import "github.com/gdkit-go/gdkit/internal/glm"

// A Penalty says that the function is Kink·‖w‖₁ + Curvature/2·‖w‖².
// A model can take that as its own penalty.
type Penalty struct{ Kink, Curvature float64 }

// scaled returns the penalty times c, or nil if that is not a penalty.
func (p *Penalty) scaled(c float64) *Penalty {
	if p == nil || c < 0 {
		return nil
	}
	return &Penalty{Kink: c * p.Kink, Curvature: c * p.Curvature}
}

// foldPenalties returns the sum of the parts as a penalty, or as one model. Both are nil unless
// every part but one model is a penalty.
func foldPenalties(parts []*Properties) (*Penalty, *glm.Problem) {
	var sum Penalty
	var model *Properties
	for _, part := range parts {
		switch {
		case part.Penalty != nil:
			sum.Kink += part.Penalty.Kink
			sum.Curvature += part.Penalty.Curvature
		case part.Model != nil && model == nil:
			model = part
		default:
			return nil, nil
		}
	}
	if model == nil {
		return &sum, nil
	}
	return nil, model.solvers().plus(model.Model, sum.Kink, sum.Curvature)
}
