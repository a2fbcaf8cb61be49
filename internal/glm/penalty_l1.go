package glm

import "github.com/gdkit-go/gdkit/internal/output/text"

// L1 is the penalty λ‖β‖₁.
type L1 float64

// String implements [Penalty].
func (p L1) String() string {
	if p == 0 {
		return ""
	}
	return text.Short(float64(p)) + "‖w‖₁"
}

// Validate implements [Penalty].
func (p L1) Validate(int) error { return validateLambda("L1", float64(p)) }

// Terms implements [Penalty].
func (p L1) Terms() []Term { return []Term{unbounded(float64(p), 0)} }
