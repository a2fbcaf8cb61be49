package converge

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// A hearing is the search for a refutation.
type hearing struct {
	evaluator
	rng                *rand.Rand
	near               float64
	noise, blur, slack float64     // of the value
	units              []float64   // for each coordinate, a step of about the length at which f begins to rise
	shakenGrads        [][]float64 // less the gradient at W
	verdict            Verdict
	curvesDown         bool
}

func newHearing(q Question) *hearing {
	h := &hearing{evaluator: evaluator{Question: q}, rng: rand.New(rand.NewPCG(3, 4)), near: nearness, verdict: Verdict{Finding: Unrefuted}}
	if q.Strict {
		h.near = 10 * Precision(q.F)
	}
	h.noise = rounding.Of(h.valueInside, q.W, q.Value)
	// At a kink, or in a narrow well far from 0, the last digits of W are worth much of the value.
	// So they excuse no more than a billionth of what its third digit does.
	unsure := min(h.wobble(h.valueInside, q.W, q.Value, Precision(q.F)), 1e-9*h.wobble(h.valueInside, q.W, q.Value, 1e-2))
	h.blur, h.slack = h.noise+unsure+Slight(0), h.noise+unsure+Slight(q.Value)
	h.units = h.firstUnits()
	return h
}

// try looks both ways along a line, notes what it finds, and returns what it saw forward and backward.
func (h *hearing) try(direction []float64) (ways [2]sight) {
	if !usable(direction) {
		return ways
	}
	rays, at := [2]ray{h.ray(direction, 1), h.ray(direction, -1)}, [2]float64{}
	for k, r := range rays {
		ways[k], at[k] = r.look()
	}
	for k, seen := range ways {
		switch {
		case seen.trend == falls:
			v := rays[k].follow(seen, at[k])
			if ways[1-k].trend == falls {
				v.Finding, h.curvesDown = Saddle, true
			}
			h.note(v)
		case seen.distance >= flatExtent && h.mayLackMinimum():
			h.note(Verdict{Finding: Flat, Point: seen.point, Value: seen.value})
		}
	}
	return ways
}

func usable(direction []float64) bool {
	return kernel.FirstNonFinite(direction) < 0 && floats.Norm(direction, math.Inf(1)) > 0
}

func (h *hearing) note(v Verdict) {
	if data := h.F.Model; data != nil && h.Set == nil && (v.Finding == Endless || v.Finding == Flat && data.Saturated(h.from(v.Point))) {
		v.Finding = Separable
	}
	if v.Finding > h.verdict.Finding || v.Finding == h.verdict.Finding && v.Value < h.verdict.Value {
		h.verdict = v
	}
}

func (h *hearing) refuted() bool { return h.verdict.Finding >= Lower }

// closed reports whether more lines could not change the verdict to any purpose.
func (h *hearing) closed() bool {
	wantsMore := h.Thorough && h.mayLackMinimum()
	return h.verdict.NoMinimum() || h.refuted() && !wantsMore
}

// mayLackMinimum is false for a loss on data that is known to have neither saddle nor plateau.
func (h *hearing) mayLackMinimum() bool { return h.F.Model == nil || h.F.Model.MayLackMinimum() }
