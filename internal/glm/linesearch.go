package glm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

const minDamping = 1e-8

// lineSearch halves a move of the predictions until the objective falls. It returns the share of
// the move to take, and the relative error that the model's curvature can have had over the whole.
func (m *primalModel) lineSearch(move []float64) (share, modelError float64) {
	const (
		safeMove   = 0.1 // of the curvature's scale; so short a move is sure to lower the objective
		leastShare = 1e-9
	)
	longest := floats.Norm(move, math.Inf(1))
	scale := m.loss.CurvatureScale()
	share = 1
	if longest > safeMove*scale {
		line := m.newLine(move)
		for share*longest > safeMove*scale && !(line.change(share) < 0) {
			share /= 2
			if scale == 0 && share <= leastShare {
				share = 0
			}
		}
	}
	// As in Levenberg-Marquardt, the damping falls after a whole step and rises after a short one.
	damping := &m.s.primal.damping
	m.blocked = share <= leastShare && *damping == 1
	if share == 1 {
		*damping = max(*damping/10, minDamping)
	} else {
		*damping = min(*damping/share, 1)
	}
	if scale == 0 {
		return share, 1
	}
	return share, longest / scale
}

// A line is the objective along a move from the model's start to its point.
type line struct {
	*primalModel
	move, trial []float64
	slopes      []float64 // of the rows' losses at the start
	startLoss   float64
}

func (m *primalModel) newLine(move []float64) *line {
	l := &line{primalModel: m, move: move, trial: make([]float64, len(move))}
	l.slopes = append(l.slopes, m.z...)
	l.startLoss = m.s.lossAndSlopes(l.slopes, 0, 0)
	return l
}

// change returns how much the objective rises after a share of the move.
func (l *line) change(share float64) float64 {
	ofPenalty := 0.0
	for k := range l.Coordinates {
		c := &l.Coordinates[k]
		term := Term{Kink: c.Kink, Curvature: c.Curvature}
		ofPenalty += term.change(l.w[c.ID], share*(c.U-l.w[c.ID]))
	}
	kernel.Axpby(l.trial, share, l.move, 1, l.z)
	change := l.s.lossAndSlopes(l.trial, 0, 0) - l.startLoss + ofPenalty
	if !(math.Abs(change) <= 1e-12*l.startLoss) {
		return change
	}
	// That may be rounding. The tangent's rise, plus the loss's height above it, does not cancel.
	return share*kernel.Dot(l.slopes, l.move) + l.heightAboveTangent(share) + ofPenalty
}

// heightAboveTangent finds each row's slope afresh. One divided by its weight would be off in
// its last digit, and where the loss is linear that is an error of the first order.
func (l *line) heightAboveTangent(share float64) (sum float64) {
	for i, z := range l.z {
		y := l.s.y[i]
		sum += l.s.weightOf(i) * l.loss.FenchelYoungGap(z+share*l.move[i], y, l.loss.Slope(z, y, 0))
	}
	return sum
}
