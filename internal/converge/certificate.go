package converge

import "github.com/gdkit-go/gdkit/internal/known"

// certify judges the candidate by its certificate alone.
func (c Candidate) certify() Evidence {
	question := known.Question{W: c.W, Grad: c.Grad, Value: c.Value, Tolerance: ValueTolerance}
	question.Start = c.Start
	question.FitTolerance = c.precision.digits
	proof := c.Certificate.Prove(question)
	switch {
	case proof.OneClass:
		return Evidence{Finding: OneClass}
	case proof.Separable:
		return Evidence{Finding: Separable}
	case proof.Optimal:
		return Evidence{Finding: SmallGap, Gap: proof.Gap}
	}
	return Evidence{Finding: LargeGap, Gap: proof.Gap}
}
