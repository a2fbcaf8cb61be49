package main

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A csr is a sparse matrix as a caller might write one. It lists its entries row by row.
type csr struct {
	rows, columns int
	start         []int // row i has the entries from start[i] up to start[i+1]
	at            []int
	values        []float64
}

func newCSR(x mat.Matrix) *csr {
	rows, columns := x.Dims()
	at, values := make([][]int, rows), make([][]float64, rows)
	entriesOf(x)(func(i, j int, v float64) {
		at[i] = append(at[i], j)
		values[i] = append(values[i], v)
	})
	start := make([]int, rows+1)
	for i := range rows {
		start[i+1] = start[i] + len(at[i])
	}
	return &csr{rows, columns, start, slices.Concat(at...), slices.Concat(values...)}
}

func (m *csr) Dims() (rows, columns int) { return m.rows, m.columns }

func (m *csr) T() mat.Matrix { return mat.Transpose{Matrix: m} }

func (m *csr) At(i, j int) float64 {
	if k := slices.Index(m.at[m.start[i]:m.start[i+1]], j); k >= 0 {
		return m.values[m.start[i]+k]
	}
	return 0
}

func (m *csr) DoNonZero(visit func(i, j int, v float64)) {
	for i := range m.rows {
		for k := m.start[i]; k < m.start[i+1]; k++ {
			visit(i, m.at[k], m.values[k])
		}
	}
}

// A csc is the same, but lists its entries column by column.
type csc struct{ transposed *csr }

func (m csc) Dims() (rows, columns int) { return m.transposed.columns, m.transposed.rows }

func (m csc) T() mat.Matrix { return m.transposed }

func (m csc) At(i, j int) float64 { return m.transposed.At(j, i) }

func (m csc) DoNonZero(visit func(i, j int, v float64)) {
	t := m.transposed
	for j := range t.rows {
		for k := t.start[j]; k < t.start[j+1]; k++ {
			visit(t.at[k], j, t.values[k])
		}
	}
}
