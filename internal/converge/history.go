package converge

import (
	"math"
	"slices"
)

// A History is what a search uses of the run that led to a point: directions and lengths.
// The zero History is that of a point that no run led to.
type History struct {
	Start, StartGrad []float64
	StartValue       float64
	Previous         []float64
	halfway, latest  []float64 // after the last two powers of 2 steps
}

// observe is told of each point. It keeps only a few, so that a step stays cheap.
func (h *History) observe(x *Iterate, checkpoint bool) {
	h.Previous = x.Previous
	switch {
	case x.Steps == 0:
		*h = History{Start: x.Start, StartValue: x.Value, StartGrad: slices.Clone(x.Grad)}
	case checkpoint:
		h.halfway, h.latest = h.latest, append(h.halfway[:0], x.W...)
	}
}

// travelTo returns how far each coordinate of w has come.
func (h *History) travelTo(w []float64) []float64 {
	travel := make([]float64, len(w))
	for i, start := range h.Start {
		travel[i] = math.Abs(w[i] - start)
	}
	return travel
}
