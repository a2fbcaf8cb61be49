package glm

import "math"

// MayLackMinimum reports whether some data would leave the problem without a minimiser. Only a
// loss that is never least can, and a penalty holds all but the intercept.
func (p *Problem) MayLackMinimum() bool {
	return p.Loss.Traits().Unattained && (!p.Penalty.allCoercive || p.OneClass())
}

// OneClass reports whether there is no minimum because the intercept alone fits every label.
func (p *Problem) OneClass() bool {
	if !p.Intercept || !p.Loss.Traits().Unattained {
		return false
	}
	label := p.onlyLabel()
	return label != 0 && math.IsInf(p.termAt(0).boundAgainst(-label), 0)
}

func (d *Data) findOnlyLabel() (label float64) {
	for _, y := range d.y {
		if label*y < 0 {
			return 0
		}
		label = y
	}
	return label
}

// Separates reports whether there is no minimum because going along direction improves some
// row's margin and harms none.
func (p *Problem) Separates(direction []float64) (some bool) {
	if !p.Loss.Traits().Unattained || !p.Penalty.Zero() {
		return false
	}
	for i, label := range p.y {
		margin := label * p.predict(direction, i)
		if !(margin >= 0) {
			return false
		}
		some = some || margin > 0
	}
	return some
}

// Saturated is told of a move that leaves the loss as it was. It reports whether the move changes
// some prediction all the same, as it can only for a row whose loss has fallen below rounding.
func (p *Problem) Saturated(move []float64) bool {
	if !p.Loss.Traits().Unattained {
		return false
	}
	for i := range p.Rows {
		if math.Abs(p.predict(move, i)) > 0.1 {
			return true
		}
	}
	return false
}
