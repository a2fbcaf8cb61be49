package glm

import (
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
)

// BatchGrad stores the mean gradient of some terms. The problem is the mean of a term for each
// row, and each term carries the whole penalty.
func (p *Problem) BatchGrad(dst, w []float64, rows []int) { p.addBatchGrad(dst, w, rows, 0, 1) }

// BatchStep subtracts size times [Problem.BatchGrad] from w, without storing the gradient.
func (p *Problem) BatchStep(w []float64, rows []int, size float64) {
	p.addBatchGrad(w, w, rows, 1, -size)
}

// addBatchGrad sets dst to keep·w plus factor times the batch's mean gradient. dst may be w, so every
// slope is found before anything is stored.
func (p *Problem) addBatchGrad(dst, w []float64, rows []int, keep, factor float64) {
	share := factor * p.Weight * float64(p.Rows) / float64(len(rows))
	multiple := func(i int) float64 {
		return share * p.weightOf(i) * p.Loss.Slope(p.predict(w, i), p.y[i], 0)
	}
	first := multiple(rows[0])
	if len(rows) == 1 {
		p.addRowGrad(dst, w, rows[0], first, keep, factor)
		return
	}
	others := scratch.Get(len(rows) - 1)
	for k, i := range rows[1:] {
		(*others)[k] = multiple(i)
	}
	p.addRowGrad(dst, w, rows[0], first, keep, factor)
	for k, i := range rows[1:] {
		p.addRow(dst, (*others)[k], i)
	}
	scratch.Put(others)
}

// addRowGrad sets dst to keep·w, plus factor times the penalty's gradient, plus c times row i.
func (p *Problem) addRowGrad(dst, w []float64, i int, c, keep, factor float64) {
	if p.Intercept {
		dst[0] = keep*w[0] + c
		dst, w = dst[1:], w[1:]
	}
	if p.sparse == nil && len(p.Penalty.terms) <= 1 && !p.Penalty.kinked {
		// The penalty's gradient is a multiple of w, so one pass over the vectors does it all.
		kernel.Axpby(dst, c, p.denseRow(i), keep+factor*p.Penalty.term(0).Curvature, w)
		return
	}
	p.Penalty.addGrad(dst, w, keep, factor, w)
	p.row(i).AddTo(dst, c)
}

// Prefetch asks the processor to start loading the rows that follow order[turn]. It waits
// for a page that it has not seen lately, but for many as long as for one, so it looks those up
// in groups.
func (p *Problem) Prefetch(order []int, turn int) {
	const group, ahead = 128, 4
	if turn+ahead >= len(order) {
		return
	}
	if p.sparse != nil {
		p.sparse.Row(order[turn+ahead]).Prefetch()
		return
	}
	if turn%group == 0 {
		rows := order[min(turn+group, len(order)):min(turn+2*group, len(order))]
		kernel.PrefetchAt(p.x, p.stride, rows)
		kernel.PrefetchAt(p.x[p.Cols-1:], p.stride, rows)
		kernel.PrefetchAt(p.y, 1, rows)
	}
	kernel.Prefetch(p.denseRow(order[turn+ahead]))
}
