package theory

import (
	"cmp"
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
)

// A measuredSlope is the most precise of some estimates of a slope from values alone.
type measuredSlope struct {
	numdiff.Estimate
	scale float64 // the size that slopes have close by, even if this one is 0
}

// newMeasuredSlope returns a slope of which nothing is known yet.
func newMeasuredSlope() measuredSlope {
	return measuredSlope{Estimate: numdiff.Estimate{Error: math.Inf(1)}}
}

func (m *measuredSlope) known() bool { return !math.IsInf(m.Error, 1) }

// consider keeps e if it is the most precise estimate so far.
func (m *measuredSlope) consider(e numdiff.Estimate) {
	if !(e.Error <= m.Error) {
		return
	}
	// A scale that was measured precisely is kept, since the long chords of a bounded f are level.
	scale := e.Chord
	if m.Error <= gradientTolerance*m.scale {
		scale = max(scale, m.scale)
	}
	*m = measuredSlope{Estimate: e, scale: scale}
}

// lookBeyond takes the scale from e, if its step is not much longer than that of the estimate.
func (m *measuredSlope) lookBeyond(e numdiff.Estimate) {
	if e.Step < 10*m.Step {
		m.scale = max(m.scale, e.Chord)
	}
}

// slopeAlong measures the derivative of f at w along a unit direction. noise bounds the error of
// the values.
func slopeAlong(f gdkit.Objective, w, direction []float64, noise float64) measuredSlope {
	best := newMeasuredSlope()
	visible := false // whether any step has changed f by much more than noise
	for e := range estimatesAlong(f, w, direction, noise) {
		if e.Step > 10*best.Step && e.Error > 8*best.Error {
			break
		}
		best.consider(e)
		best.lookBeyond(e)
		visible = visible || e.Chord*e.Step > 100*noise
	}
	if !visible && noise > 0 {
		// f may be constant, or rounding may hide all its change over a distance the size of w.
		size := sizeAlong(w, direction)
		best.Error = max(best.Error, noise/(relativeTolerance*cmp.Or(size, 1)))
	}
	return best
}

// measuredGradient returns the gradient from values alone, and a bound on the error of each coordinate.
func measuredGradient(f gdkit.Objective, w []float64) (grad, errorBounds []float64) {
	noise := valueError(f, w)
	for i := range w {
		measured := slopeAlong(f, w, axis(len(w), i), noise)
		grad = append(grad, measured.Slope)
		errorBounds = append(errorBounds, measured.Error)
	}
	return grad, errorBounds
}

// estimatesAlong yields estimates of the derivative of f at w along a unit direction.
func estimatesAlong(f gdkit.Objective, w, direction []float64, noise float64) iter.Seq[numdiff.Estimate] {
	x := make([]float64, len(w))
	line := func(t float64) float64 { return f.Value(floats.AddScaledTo(x, w, t, direction)) }
	return numdiff.Estimates(line, sizeAlong(w, direction), noise)
}

// sizeAlong returns the size of the coordinates of w that a unit direction moves.
func sizeAlong(w, direction []float64) (size float64) {
	for i, x := range w {
		size += math.Abs(x * direction[i])
	}
	return size
}
