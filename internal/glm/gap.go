package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A dualPoint gives each row a slope that its loss can have, times its weight. With a free
// intercept they sum to 0. Any such point bounds the minimum from below, so an error in a
// solver can delay a run but cannot certify a wrong one.
type dualPoint struct {
	slopes       []float64
	correlations []float64 // Xᵀ·slopes
	slopeSum     float64   // 0 unless a bound holds the intercept against it
}

// dualPointNear makes a dual point of the slopes at this intercept. If they must sum to 0, it
// shrinks those of the sign that is in excess. correlations is Xᵀ·slopes, or nil if that is
// not at hand.
func (p *Problem) dualPointNear(slopes, correlations []float64, intercept float64) *dualPoint {
	d := &dualPoint{slopes: slopes, correlations: correlations}
	sum := floats.Sum(slopes)
	size := floats.Norm(slopes, 1)
	switch {
	case !p.Intercept || negligible(sum, size):
	case intercept == p.termAt(0).boundAgainst(sum):
		d.slopeSum = sum
	default:
		d = &dualPoint{slopes: slices.Clone(slopes)}
		for i, slope := range slopes {
			if slope*sum > 0 {
				d.slopes[i] *= (size - math.Abs(sum)) / (size + math.Abs(sum))
			}
		}
	}
	if d.correlations == nil {
		d.correlations = p.correlations(d.slopes)
	}
	return d
}

// negligible reports whether a sum of terms whose sizes add up to size is 0 but for rounding.
func negligible(sum, size float64) bool { return math.Abs(sum) <= 16*kernel.Epsilon*size }

// gapTo returns the gap between a dual point and the point whose predictions are z + intercept.
func (p *Problem) gapTo(d *dualPoint, z []float64, intercept float64, beta []float64) float64 {
	ofIntercept := 0.0
	if d.slopeSum != 0 {
		ofIntercept = p.termAt(0).fenchelYoungGap(intercept, d.slopeSum)
	}
	return p.gap(beta, d.correlations, func(scale float64) float64 {
		return p.rowsGap(d.slopes, scale, z, intercept) + scale*ofIntercept
	})
}

// rowsGap adds up the Fenchel-Young gaps of the losses at z + intercept, for scaled slopes.
func (p *Problem) rowsGap(slopes []float64, scale float64, z []float64, intercept float64) float64 {
	sum := 0.0
	for i, slope := range slopes {
		weight := p.weightOf(i)
		sum += weight * p.Loss.FenchelYoungGap(z[i]+intercept, p.y[i], scale*slope/weight)
	}
	return sum
}

// leastSquaresGap needs no pass over the data. Its dual point is the residuals at the best
// intercept, and all that it needs of them follows from the value and the gradient.
func (p *Problem) leastSquaresGap(w []float64, value float64, grad []float64) float64 {
	intercept, beta := p.Split(w)
	correlations := make([]float64, p.Cols)
	p.Penalty.addGrad(correlations, grad[p.offset():], 1, -1, beta)
	floats.Scale(1/p.Weight, correlations)

	decrease := 0.0 // of the loss, by the move to the best intercept
	if p.Intercept {
		sum := grad[0] / p.Weight
		bounds := p.termAt(0)
		move := kernel.Clamp(-sum/p.total, bounds.Lower-intercept, bounds.Upper-intercept)
		kernel.Axpy(correlations, move*p.total, p.columns().mean)
		decrease = -move * (sum + move*p.total/2)
	}
	loss := max(0, (value-p.Penalty.value(beta))/p.Weight-decrease)
	gap := p.gap(beta, correlations, func(scale float64) float64 {
		return decrease + (1-scale)*(1-scale)*loss
	})
	return atMostValue(gap, value)
}

// atMostValue keeps a gap between 0 and the value, since no loss or penalty is negative. That is
// the only bound that closes when the model can fit every row.
func atMostValue(gap, value float64) float64 { return kernel.Clamp(gap, 0, value) }

// gap is primal minus dual, written as a sum of Fenchel-Young gaps so that it does not cancel.
// There is one for each coefficient. ofRows gives the sum of the others, when the dual point is
// multiplied by scale.
func (p *Problem) gap(beta, correlations []float64, ofRows func(scale float64) float64) float64 {
	columns := p.notHeldAtZero(beta, correlations, 1) // the gap of any other is 0
	gap := math.Inf(1)
	if p.Penalty.allCurved || !p.Penalty.kinked { // the dual point is feasible as it is
		gap = p.Weight * ofRows(1)
		for _, j := range columns {
			gap += p.Penalty.term(j).fenchelYoungGap(beta[j], p.Weight*correlations[j])
		}
	}
	if p.Penalty.kinked {
		gap = min(gap, p.scaledGap(columns, beta, correlations, ofRows))
	}
	return gap
}

// notHeldAtZero lists the columns, except those whose coefficient is 0 and whose slope is less than
// a share of its kink. With an L1 penalty few are left, and the rest need no second look.
func (p *Problem) notHeldAtZero(beta, correlations []float64, share float64) (columns []int) {
	if !p.Penalty.kinked {
		return kernel.Indices(len(beta))
	}
	for k, term := range p.Penalty.terms {
		weight, limit := p.Weight, share*term.Kink
		if term.Lower > 0 || term.Upper < 0 { // the bounds do not let it stay at 0
			limit = 0
		}
		beta := p.Penalty.span(beta, k)
		correlations := p.Penalty.span(correlations, k)[:len(beta)]
		for j, b := range beta {
			if b == 0 && math.Abs(weight*correlations[j]) < limit {
				continue
			}
			columns = append(columns, k+j)
		}
	}
	return columns
}

// scaledGap scales the dual point down until the kinks can cancel its slopes. The curvature of
// a term that has a kink counts as one more row of least squares.
func (p *Problem) scaledGap(
	columns []int, beta, correlations []float64, ofRows func(scale float64) float64,
) float64 {
	size := p.sizeForBounds(beta)
	scale := min(1, 1/p.slopeOverKink(columns, beta, correlations))
	gap := p.Weight * ofRows(scale)
	for _, j := range columns {
		b, term := beta[j], p.Penalty.term(j)
		slope := p.Weight * correlations[j]
		if term.Kink > 0 {
			if b == 0 && !p.Penalty.bounded {
				continue
			}
			slope += term.Curvature * b
			gap += (1 - scale) * (1 - scale) * term.Curvature / 2 * b * b
			term.Curvature = 0
		}
		scaled := scale * slope
		if term.Kink > 0 && !term.nearBound(b, slope, size) {
			scaled = kernel.Clamp(scaled, -term.Kink, term.Kink) // it is, but for rounding
		}
		gap += term.fenchelYoungGap(b, scaled)
	}
	return gap
}

// sizeForBounds returns the size that [Term.nearBound] needs, which is no use without a bound.
func (p *Problem) sizeForBounds(beta []float64) float64 {
	if !p.Penalty.bounded {
		return 0
	}
	return floats.Norm(beta, 1)
}

// nearBound reports whether a bound is the better answer to a slope that the kink cannot cancel.
// The bound adds the excess times its distance to the gap. Scaling adds about the excess times
// size, which is ‖β‖₁.
func (t Term) nearBound(b, slope, size float64) bool {
	return math.Abs(b-t.boundAgainst(slope)) <= size
}

// slopeOverKink returns the largest ratio of the smooth part's slope to the kink, among those of
// the columns that have a kink and are not near a bound. At a minimiser it is at most 1.
func (p *Problem) slopeOverKink(columns []int, beta, correlations []float64) (largest float64) {
	size := p.sizeForBounds(beta)
	for _, j := range columns {
		b, term := beta[j], p.Penalty.term(j)
		slope := p.Weight*correlations[j] + term.Curvature*b
		if math.IsNaN(slope) {
			return slope
		}
		if term.Kink > 0 && math.Abs(slope) > largest*term.Kink && !term.nearBound(b, slope, size) {
			largest = math.Abs(slope) / term.Kink
		}
	}
	return largest
}

// LambdaMax returns the least L1 penalty that, beside the problem's own penalties, makes every
// coefficient 0. The loss must be smooth.
func (p *Problem) LambdaMax() float64 {
	if p.oneClass() {
		return 0
	}
	s := p.coldSolver(0, func() {}).descent
	s.evaluate(make([]float64, p.Dim()))
	largest := 0.0
	for j, correlation := range s.dualPoint().correlations {
		largest = max(largest, p.Weight*math.Abs(correlation)-p.Penalty.term(j).Kink)
	}
	return largest
}

// GapIsDirect reports whether the slopes at any point make a dual point, so that the gap there is
// known without solving the problem.
func (p *Problem) GapIsDirect() bool {
	return p.SmoothLoss() != nil && p.Penalty.allCoercive && !p.oneClass()
}

// GapIsCheap reports whether the gap follows from the value and the gradient, with no pass over
// the data, and falls only as fast as the error in the point does.
func (p *Problem) GapIsCheap() bool {
	return p.GapIsDirect() && p.Loss.Traits().LeastSquares && !p.Penalty.Smooth()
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
