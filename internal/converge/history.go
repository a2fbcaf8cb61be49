package converge

import "slices"

// A History is what a search uses of the run that led to a point: directions and lengths.
// The zero History is that of a point that no run led to.
type History struct {
	Start, StartGrad []float64
	Previous         []float64
	halfway, latest  []float64 // after the last two powers of 2 steps
	lowest, highest  []float64 // each coordinate's extremes, as far as those points show them
}

// observe is told of each point. It keeps only a few, so that a step stays cheap.
func (h *History) observe(x *Iterate, checkpoint bool) {
	h.Previous = x.Previous
	switch {
	case x.Steps == 0:
		*h = History{Start: x.Start, StartGrad: slices.Clone(x.Grad)}
		h.lowest, h.highest = slices.Clone(x.W), slices.Clone(x.W)
	case checkpoint:
		h.halfway, h.latest = h.latest, append(h.halfway[:0], x.W...)
		for i, coordinate := range x.W {
			h.lowest[i] = min(h.lowest[i], coordinate)
			h.highest[i] = max(h.highest[i], coordinate)
		}
	}
}

// travel returns how far each coordinate of w has come.
func (h *History) travel(w []float64) []float64 {
	travel := make([]float64, len(w))
	if h.Start == nil {
		return travel
	}
	for i, x := range w {
		travel[i] = max(x-h.lowest[i], h.highest[i]-x)
	}
	return travel
}
