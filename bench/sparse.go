package main

import (
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/converge"
)

const sparseGap = 1e-6

// benchSparse uses a datasets.Sparse, which gdkit does not copy.
func benchSparse(logistic bool) {
	for _, rows := range []int{20_000, 200_000} {
		p := penalised{data: sparseRegression(rows, 100_000, 100, *skew), logistic: logistic}
		if logistic {
			p.data = p.labelled()
		}
		skipPeers := rows > 20_000
		p.compare(fit{divisor: 10, gap: sparseGap, skipPeers: skipPeers})
		p.compare(fit{divisor: 100, gap: sparseGap, skipPeers: skipPeers})
	}
}

// benchSmallSparse uses a caller's own type, which gdkit copies within the time. The later rows
// each change one thing in the row at λ_max/10.
func benchSmallSparse() {
	const rows, columns, entriesInRow = 5000, 30_000, 60
	d := sparseRegression(rows, columns, entriesInRow, *skew)
	byRows := penalised{data: d.in(newCSR(d.X))}
	for _, divisor := range []float64{2, 10, 100} {
		byRows.compare(fit{divisor: divisor, gap: sparseGap})
	}

	transposed := newCSR(d.X.T())
	skewed := sparseRegression(rows, columns, entriesInRow, *skew+2)
	for _, variant := range []struct {
		remark string
		p      penalised
	}{
		{", by columns", penalised{data: d.in(csc{transposed})}},
		{", through T()", penalised{data: d.in(transposed.T())}},
		{", skewed", penalised{data: skewed.in(newCSR(skewed.X))}},
		{", with an intercept", penalised{data: byRows.data, intercept: true}},
	} {
		variant.p.compare(fit{divisor: 10, gap: sparseGap, remark: variant.remark})
	}

	const gap = converge.ValueTolerance // what these routes certify, so the peers must reach it
	byRows.compare(fit{divisor: 10, gap: gap, route: byDefault, remark: ", with no option"})
	byRows.compare(fit{divisor: 10, gap: gap, route: byMinimizer, remark: ", by Minimizer"})
}

// in returns the data with the same matrix in another type.
func (d data) in(x mat.Matrix) data {
	d.X = x
	return d
}
