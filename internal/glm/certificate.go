package glm

import (
	"math"
	"sync"
)

// HasGap reports whether the problem has a duality gap that can close.
func (p *Problem) HasGap() bool {
	return p.HasSolver() && p.Penalty.allCoercive && !p.OneClass()
}

// GapIsCheap reports whether the gap follows from the value and the gradient, with no pass over
// the data, and falls only as fast as the error in the point does.
func (p *Problem) GapIsCheap() bool {
	return p.Loss.Traits().LeastSquares && !p.Penalty.Smooth()
}

// GapForPoint returns the relative gap that places the point as well as the given one places the
// value. With a smooth loss and a curved penalty the gap is the square of the error in the point,
// where otherwise it is the error itself.
func (p *Problem) GapForPoint(relative float64) float64 {
	if p.gapIsSquare() {
		return relative * math.Sqrt(relative)
	}
	return relative
}

func (p *Problem) gapIsSquare() bool { return p.SmoothLoss() != nil && p.Penalty.allCurved }

// A GapFunc returns the duality gap at w, given what [Problem.ValueGrad] gave there.
type GapFunc = func(w []float64, value float64, grad []float64) float64

// GapFunc returns one for the points of any method, or nil if there is no gap.
// checkContext is called often, and may panic to end the work.
func (p *Problem) GapFunc(checkContext func()) GapFunc {
	switch {
	case !p.HasGap():
		return nil
	case p.GapIsCheap():
		return p.leastSquaresGap
	case p.SmoothLoss() != nil:
		return func(w []float64, _ float64, _ []float64) float64 {
			return p.NewSolver(0, checkContext).Gap(w)
		}
	}
	// At a kink the point does not say which slope to take, so the dual is solved, once.
	best := sync.OnceValue(func() *dualPoint { return p.solveDual(checkContext) })
	return func(w []float64, value float64, _ []float64) float64 {
		intercept, beta := p.Split(w)
		return atMostValue(p.gapTo(best(), p.Times(0, beta), intercept, beta), value)
	}
}
