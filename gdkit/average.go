package gdkit

import "github.com/gdkit-go/gdkit/internal/numeric/kernel"

// average is a running mean of points. The latest can be taken back until they
// are committed, since a run that diverges goes back to an earlier point.
type average struct {
	burnIn           int
	added, committed int // counts of points, with those of the burn-in
	total, latest    []float64
}

func newAverage(dim, burnIn int) average {
	return average{burnIn: burnIn, total: make([]float64, dim), latest: make([]float64, dim)}
}

func (a *average) add(w []float64) {
	a.added++
	if a.added > a.burnIn {
		kernel.Axpy(a.latest, 1, w)
	}
}

// commit moves the latest points into the total. What rounding drops stays behind
// for the next time (Kahan's compensation), so that 10⁸ points lose no more than a few do.
func (a *average) commit() {
	a.committed = a.added
	total := a.total[:len(a.latest)]
	for i, x := range a.latest {
		sum := total[i] + x
		a.latest[i] = x - (sum - total[i])
		total[i] = sum
	}
}

func (a *average) discard() {
	a.added = a.committed
	clear(a.latest)
}

// overwrite replaces a point by the mean, unless there is nothing to average yet.
func (a *average) overwrite(mean []float64) []float64 {
	if count := a.added - a.burnIn; count > 0 {
		for i := range mean {
			mean[i] = (a.total[i] + a.latest[i]) / float64(count)
		}
	}
	return mean
}
