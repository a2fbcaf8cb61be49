package quadratic

import "math"

// A free coordinate can move either way. The problem is a quadratic in it, from low to high.
type free struct {
	*Coordinate
	low, high float64
}

// A face is the coordinates that are free.
type face []free

func (p *Problem) face() face {
	f := make(face, 0, len(p.Coordinates))
	for k := range p.Coordinates {
		c := &p.Coordinates[k]
		switch {
		case !c.isFree():
		case c.Kink == 0:
			f = append(f, free{c, c.Low, c.High})
		case c.U > 0:
			f = append(f, free{c, max(c.Low, 0), c.High})
		default:
			f = append(f, free{c, c.Low, min(c.High, 0)})
		}
	}
	return f
}

func (f face) cost() (sum int) {
	for _, c := range f {
		sum += c.Cost()
	}
	return sum
}

// termSlopes returns the gradient in the free coordinates, less the part that comes from the
// residual.
func (f face) termSlopes() []float64 {
	slopes := make([]float64, len(f))
	for k, c := range f {
		slopes[k] = c.Linear + c.Curvature*c.U + math.Copysign(c.Kink, c.U)
	}
	return slopes
}

// curvature stores in effect what a move of the free coordinates adds to the residual, and returns
// the second derivative along it.
func (p *Problem) curvature(effect *Residual, f face, move []float64) float64 {
	effect.clear()
	ofTerms := 0.0
	for k, change := range move {
		if change != 0 {
			effect.add(f[k].Coordinate, change)
			ofTerms += f[k].Curvature * change * change
		}
	}
	return p.squaredNorm(effect) + ofTerms
}
