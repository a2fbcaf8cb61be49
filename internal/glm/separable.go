package glm

import "math"

// MayLackMinimum reports whether some data would leave the problem without a minimiser.
// Only the logistic loss goes on falling for ever, and a penalty holds all but the intercept.
func (p *Problem) MayLackMinimum() bool {
	return p.Loss == Logistic && (p.L1 == 0 && p.Ridge == 0 || p.OneClass())
}

// OneClass reports whether a logistic loss has no minimum because the intercept alone fits every label.
func (p *Problem) OneClass() bool {
	return p.Loss == Logistic && p.Intercept && p.oneLabel()
}

func (d *Data) hasOneLabel() bool {
	var above, below bool
	for i, y := range d.y {
		if d.weightOf(i) > 0 {
			above, below = above || y > 0, below || y < 0
		}
	}
	return above != below
}

// Separates reports whether a logistic loss has no minimum because going along direction
// improves some row's margin and harms none.
func (p *Problem) Separates(direction []float64) (some bool) {
	if p.Loss != Logistic || p.L1 != 0 || p.Ridge != 0 {
		return false
	}
	for i, label := range p.y {
		margin := p.weightOf(i) * label * p.predict(direction, i)
		if !(margin >= 0) {
			return false
		}
		some = some || margin > 0
	}
	return some
}

// Saturated is told of a move that leaves the loss as it was. It reports whether the move changes
// some prediction all the same, as it can only for a row that a logistic loss already fits perfectly.
func (p *Problem) Saturated(move []float64) bool {
	for i := range p.Rows {
		if p.Loss == Logistic && p.weightOf(i) > 0 && math.Abs(p.predict(move, i)) > 0.1 {
			return true
		}
	}
	return false
}
