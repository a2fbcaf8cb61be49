package widgets

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// This file refuses a widget that is far over its limit before most of its frames are computed.
// The size of a few frames is a poor guide, since frames differ, share lines, and compress against
// one another. So each estimate here errs low. A widget that is nearer to the limit is refused
// exactly, as soon as its store is full.

const (
	megabyte = 1 << 20
	// More than this would be slow to load, and JupyterLab limits the rate of output.
	maxBytes = 8 * megabyte
	// Only an estimate over this refuses a widget.
	maxEstimate = maxBytes * 4 / 3
	// In a widget near the limit, so many frames fill the 32 KB that gzip looks back over.
	contextFrames = 4
)

// tooLarge returns the error for a widget, given what is known of its size.
func tooLarge(finding string) error {
	return fmt.Errorf("a widget may take %d MB, and %s; "+
		"give the controls fewer positions, or show less in each frame", maxBytes/megabyte, finding)
}

// computeFrames computes the frames in order, unless a few of them suggest that they will not fit.
func (w *widget) computeFrames() error {
	const fewestToSample = 100 // of fewer, a sample would be most of them
	for done := 2 * contextFrames; len(w.frames) >= max(fewestToSample, 3*done); done *= 4 {
		w.framesBetween(0, done)
		packed, _ := w.addedBytes(done-contextFrames, done)
		if packed/contextFrames*float64(len(w.frames)) <= maxBytes {
			continue
		}
		if err := w.checkSample(); err != nil {
			return err
		}
		break
	}
	w.framesBetween(0, len(w.frames))
	return nil
}

// addedBytes returns what these frames add to a store of the few before them: the packed bytes,
// and the bytes of their new lines.
func (w *widget) addedBytes(from, to int) (packed, lines float64) {
	first := max(0, from-contextFrames)
	frames := w.framesBetween(first, to)
	shareAxes(w.frames)
	without, with := newStore(), newStore()
	for i, frame := range frames {
		html := frame.HTML(true)
		with.add(html)
		if first+i < from {
			without.add(html)
		}
	}
	packed = float64(len(with.finish(nil)) - len(without.finish(nil)))
	return packed, float64(with.lineBytes - without.lineBytes)
}

// checkSample returns an error if a random sample shows that the frames will not fit.
func (w *widget) checkSample() error {
	order := rand.New(rand.NewPCG(1, 1)).Perm(len(w.frames))
	// If every line is in two frames, a sample of this size has about ten such pairs.
	size := int(math.Sqrt(20 * float64(len(w.frames))))
	for _, stage := range []struct {
		size      int
		threshold float64
	}{
		{size / 3, 2 * maxEstimate}, // fewer frames are less sure, but enough for a huge widget
		{size, maxEstimate},
	} {
		sample := order[:stage.size]
		seen := tallyLines(w.htmlOf(sample))
		lineBytes := seen.totalBytes(len(w.frames))
		if lineBytes*4/3 <= stage.threshold { // it would pass in base64 with no compression
			continue
		}
		if estimate := lineBytes * w.leastPackingRatio(sample, seen.unique); estimate > stage.threshold {
			return tooLarge(fmt.Sprintf("the %s frames would take at least %s MB",
				text.Int(len(w.frames)), text.Int(int(estimate/megabyte))))
		}
	}
	return nil
}

// htmlOf writes some of the frames, on axes that hold all those computed so far.
func (w *widget) htmlOf(sample []int) []string {
	for _, i := range slices.Concat(sample, w.corners()) {
		w.computeOnce(i)
	}
	shareAxes(w.frames)
	pages := make([]string, len(sample))
	for k, i := range sample {
		pages[k] = w.frames[i].HTML(true)
	}
	return pages
}

// corners returns the frames in which every slider is at one of its ends, since those are the
// likeliest to stretch the axes. Any other control is at its last position.
func (w *widget) corners() []int {
	corners := []int{0}
	for _, c := range w.controls {
		var next []int
		for _, frame := range corners {
			first := frame * len(c.names)
			next = append(next, first+len(c.names)-1)
			if c.kind == slider || c.kind == player {
				next = append(next, first)
			}
		}
		corners = next
	}
	return corners
}

// leastPackingRatio returns the least packed size for a byte of lines, among a few of the sampled
// frames. It picks them in proportion to their bytes.
func (w *widget) leastPackingRatio(sample []int, bytes []float64) float64 {
	const probes = 5
	cumulative := floats.CumSum(make([]float64, len(bytes)), bytes)
	var ratios []float64
	for probe := range probes {
		k, _ := slices.BinarySearch(cumulative, cumulative[len(bytes)-1]*(float64(probe)+0.5)/probes)
		if packed, lines := w.addedBytes(sample[k], sample[k]+1); lines > 0 {
			ratios = append(ratios, packed/lines)
		}
	}
	if len(ratios) == 0 {
		return 0
	}
	return slices.Min(ratios)
}
