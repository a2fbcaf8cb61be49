package glm

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// HasGap reports whether the problem has a duality gap that can close.
func (p *Problem) HasGap() bool {
	if p.Loss.Smooth() {
		return (p.L1 > 0 || p.Ridge > 0) && !p.OneClass()
	}
	return p.Ridge > 0 && p.L1 == 0
}

// IsLasso reports whether the gap follows from the value and the gradient, with no pass over the data.
func (p *Problem) IsLasso() bool { return p.Loss == Squared && p.L1 > 0 }

// GapForPoint returns the relative gap that places the point as well as the given one places the value.
// A ridge on a smooth loss makes the gap the square of the error in the point, where otherwise it is the error itself.
func (p *Problem) GapForPoint(relative float64) float64 {
	if p.gapIsSquare() {
		return relative * math.Sqrt(relative)
	}
	return relative
}

func (p *Problem) gapIsSquare() bool { return p.Loss.Smooth() && p.Ridge > 0 }

// A Certifier returns the duality gap at w, given what [Problem.ValueGrad] gave there.
type Certifier func(w []float64, value float64, grad []float64) float64

// Certifier returns one for the points of any method, or nil if there is no gap.
// pause is called often, and may panic to end the work.
func (p *Problem) Certifier(pause func()) Certifier {
	switch {
	case !p.HasGap():
		return nil
	case p.IsLasso():
		return p.lassoGap
	case p.Loss.Smooth():
		return func(w []float64, _ float64, _ []float64) float64 { return p.NewSolver(0, pause).Gap(w) }
	}
	// At a kink the point does not say which slope to take, so the dual is solved, once.
	best := sync.OnceValue(func() *dualPoint { return p.solveDual(pause) })
	return func(w []float64, _ float64, _ []float64) float64 {
		intercept, beta := p.Split(w)
		return p.gapTo(best(), p.Times(0, beta), intercept, beta)
	}
}

// A dualPoint gives each row a slope that its loss can have, times its weight. With an intercept
// they sum to 0. Any such point bounds the minimum from below.
type dualPoint struct {
	slopes []float64
	pull   []float64 // Xᵀ·slopes
}

// dualPointNear makes slopes sum to 0, if they must, by shrinking those of the sign that
// is in excess. pull is Xᵀ·slopes if that is at hand, and otherwise nil.
func (p *Problem) dualPointNear(slopes, pull []float64) *dualPoint {
	if sum, size := floats.Sum(slopes), floats.Norm(slopes, 1); p.Intercept && !negligible(sum, size) {
		slopes, pull = slices.Clone(slopes), nil
		for i, s := range slopes {
			if s*sum > 0 {
				slopes[i] *= (size - math.Abs(sum)) / (size + math.Abs(sum))
			}
		}
	}
	if pull == nil {
		pull = p.pullOf(slopes)
	}
	return &dualPoint{slopes, pull}
}

// negligible reports whether a sum of terms whose sizes add up to size is 0 but for rounding.
func negligible(sum, size float64) bool { return math.Abs(sum) <= 16*kernel.Epsilon*size }

// gapTo returns the gap between a dual point and the point whose predictions are z + intercept.
func (p *Problem) gapTo(d *dualPoint, z []float64, intercept float64, beta []float64) float64 {
	return p.gap(beta, d.pull, func(shrink float64) float64 { return p.shortfall(d.slopes, shrink, z, intercept) })
}

// shortfall returns by how much the losses at z + intercept lie above the tangents that have these slopes, shrunk by a factor.
func (p *Problem) shortfall(slopes []float64, shrink float64, z []float64, intercept float64) (sum float64) {
	for i, slope := range slopes {
		if weight := p.weightOf(i); weight > 0 {
			sum += weight * p.Loss.shortfall(z[i]+intercept, p.y[i], shrink*slope/weight)
		}
	}
	return sum
}

// lassoGap takes as its dual point the residuals at the best intercept.
func (p *Problem) lassoGap(w []float64, value float64, grad []float64) float64 {
	_, beta := p.Split(w)
	pull, centring := make([]float64, p.Cols), 0.0
	for j, b := range beta {
		pull[j] = (grad[p.offset()+j] - p.L1*kernel.Sign(b) - p.Ridge*b) / p.Weight
	}
	if p.Intercept {
		sum := grad[0] / p.Weight
		kernel.Axpy(pull, -sum, p.columns().mean)
		centring = sum * sum / (2 * p.total)
	}
	loss := max(0, (value-p.penalty(beta))/p.Weight-centring)
	return p.gap(beta, pull, func(shrink float64) float64 { return centring + (1-shrink)*(1-shrink)*loss })
}

// gap is primal minus dual, written as a sum of terms that are not negative so that it does not cancel.
// There is one for each coefficient, and rows gives the sum of those for the rows when the dual point is shrunk by a factor.
func (p *Problem) gap(beta, pull []float64, rows func(shrink float64) float64) float64 {
	gap := math.Inf(1)
	if p.Ridge > 0 { // every dual point is then feasible
		gap = p.Weight * rows(1)
		for j, b := range beta {
			slope := p.Weight * pull[j]
			excess := kernel.Shrink(slope, p.L1)
			gap += (p.Ridge*b+excess)*(p.Ridge*b+excess)/(2*p.Ridge) + max(0, p.L1*math.Abs(b)+b*(slope-excess))
		}
	}
	if p.L1 > 0 { // it is shrunk until it is, and a ridge counts as more rows
		shrink := min(1, p.L1/p.steepest(beta, pull))
		shrunk := p.Weight * rows(shrink)
		for j, b := range beta {
			if b != 0 {
				shrunk += (1-shrink)*(1-shrink)*p.Ridge/2*b*b + max(0, p.L1*math.Abs(b)+shrink*b*(p.Weight*pull[j]+p.Ridge*b))
			}
		}
		gap = min(gap, shrunk)
	}
	return gap
}

// steepest returns the largest slope of the loss and the ridge together.
func (p *Problem) steepest(beta, pull []float64) (largest float64) {
	for j, b := range beta {
		if slope := math.Abs(p.Weight*pull[j] + p.Ridge*b); !(slope <= largest) {
			if largest = slope; math.IsNaN(slope) {
				break
			}
		}
	}
	return largest
}

// LambdaMax returns the least L1 penalty at which every coefficient is 0, for a smooth loss.
func (p *Problem) LambdaMax() float64 {
	if p.OneClass() {
		return 0
	}
	s := p.NewSolver(0, func() {})
	s.evaluate(make([]float64, p.Dim()))
	return p.steepest(make([]float64, p.Cols), s.dualPoint().pull)
}
