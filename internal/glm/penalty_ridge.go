package glm

import "github.com/gdkit-go/gdkit/internal/output/text"

// Ridge is the penalty (λ/2)‖β‖².
type Ridge float64

// String implements [Penalty].
func (p Ridge) String() string {
	if p == 0 {
		return ""
	}
	return text.Short(float64(p)/2) + "‖w‖²"
}

// Validate implements [Penalty].
func (p Ridge) Validate(int) error { return validateLambda("ridge", float64(p)) }

// Terms implements [Penalty].
func (p Ridge) Terms() []Term { return []Term{unbounded(0, float64(p))} }
