package linear

import (
	"runtime"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

const (
	// A block of rows is multiplied by w and then, still in cache, added to the gradient.
	blockFloats = 2048
	blockRows   = 256
	// A chunk of rows is one thread's task. Below this size a thread costs more than it saves.
	chunkFloats = 1 << 18
	maxChunks   = 32
)

// chunks returns how the rows are divided. It depends on the shape alone, and
// partial sums are added in order, so results do not depend on the threads.
func (d *Data) chunks() int {
	return max(1, min(d.Rows*d.Cols/chunkFloats, d.Rows/64, maxChunks))
}

func (d *Data) chunkRows(k int) (from, to int) {
	n := d.chunks()
	return k * d.Rows / n, (k + 1) * d.Rows / n
}

// inParallel calls work(0) … work(n-1), on as many threads as help.
func inParallel(n int, work func(k int)) {
	var next atomic.Int64
	drain := func() {
		for k := int(next.Add(1)) - 1; k < n; k = int(next.Add(1)) - 1 {
			work(k)
		}
	}
	var helpers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		helpers.Go(drain)
	}
	drain()
	helpers.Wait()
}

// partial is what one chunk adds to the loss and its gradient.
type partial struct {
	loss, slopeSum float64
	grad           []float64
	z              [2][blockRows]float64
}

// pass reads X once. It returns the sums of the losses and of their slopes, and
// stores Xᵀ·slopes in grad unless that is nil.
func (d *Data) pass(grad []float64, loss Loss, y []float64, intercept float64, beta []float64) (sum, slopeSum float64) {
	held, _ := d.scratch.Get().(*[]partial)
	if held == nil {
		parts := make([]partial, d.chunks())
		for k := range parts {
			parts[k].grad = make([]float64, d.Cols, d.Cols+8) // the spare keeps threads off each other's cache lines
		}
		held = &parts
	}
	defer d.scratch.Put(held)
	parts, withGrad := *held, grad != nil
	if len(parts) == 1 {
		d.passChunk(&parts[0], 0, withGrad, loss, y, intercept, beta)
	} else {
		inParallel(len(parts), func(k int) { d.passChunk(&parts[k], k, withGrad, loss, y, intercept, beta) })
	}
	clear(grad)
	for k := range parts {
		sum, slopeSum = sum+parts[k].loss, slopeSum+parts[k].slopeSum
		if withGrad {
			kernel.Axpy(grad, 1, parts[k].grad)
		}
	}
	return sum, slopeSum
}

func (d *Data) passChunk(part *partial, k int, withGrad bool, loss Loss, y []float64, intercept float64, beta []float64) {
	var sum, slopeSum float64
	clear(part.grad)
	rows := min(max(blockFloats/d.Cols&^3, 4), blockRows)
	var earlier, slopes []float64 // the block before, whose rows are yet to be added
	overlap := withGrad && d.Cols >= 32 && d.chunks() > 1
	for from, to := d.chunkRows(k); from < to; from += rows {
		z, x := part.z[from/rows%2][:min(rows, to-from)], d.x[from*d.stride:]
		if overlap {
			kernel.MulVecAddRows(z, x, d.stride, beta, part.grad, earlier, slopes)
		} else {
			kernel.AddRows(part.grad, earlier, d.stride, slopes)
			kernel.MulVec(z, x, d.stride, beta)
		}
		if sum += loss.apply(z, y[from:], intercept); withGrad {
			slopeSum, earlier, slopes = slopeSum+floats.Sum(z), x, z
		}
	}
	kernel.AddRows(part.grad, earlier, d.stride, slopes)
	part.loss, part.slopeSum = sum, slopeSum
}
