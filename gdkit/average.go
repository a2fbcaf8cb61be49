package gdkit

import (
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

const averageBlock = 256

// average is a running mean of points. Points are summed in blocks and the
// blocks with Kahan's compensation, so that 10⁸ of them lose no more than 256 do.
type average struct {
	skip, count        int
	block, total, lost []float64
	saved              *average
}

func newAverage(dim, burnIn int) average {
	return average{skip: burnIn, block: make([]float64, dim), total: make([]float64, dim), lost: make([]float64, dim)}
}

func (a *average) add(w []float64) {
	if a.skip > 0 {
		a.skip--
		return
	}
	kernel.Axpy(a.block, 1, w)
	if a.count++; a.count%averageBlock != 0 {
		return
	}
	for i, x := range a.block {
		x += a.lost[i]
		sum := a.total[i] + x
		a.total[i], a.lost[i], a.block[i] = sum, x-(sum-a.total[i]), 0
	}
}

// takesPlainly reports whether adding the next point is only adding it to block and counting it.
func (a *average) takesPlainly() bool { return a.skip == 0 && (a.count+1)%averageBlock != 0 }

// overwrite replaces a point by the mean, unless there is nothing to average yet.
func (a *average) overwrite(mean []float64) []float64 {
	if a.count > 0 {
		for i := range mean {
			mean[i] = (a.total[i] + (a.block[i] + a.lost[i])) / float64(a.count)
		}
	}
	return mean
}

func (a *average) save() {
	a.saved = &average{a.skip, a.count, slices.Clone(a.block), slices.Clone(a.total), slices.Clone(a.lost), nil}
}

func (a *average) restore() { *a = *a.saved }
