// Package scratch lends vectors, so that an objective allocates nothing in a step
// while any number of goroutines may evaluate it.
package scratch

import "sync"

var pool = sync.Pool{New: func() any { return new([]float64) }}

// Get returns n zeros. Give them back with [Put].
func Get(n int) *[]float64 {
	v := pool.Get().(*[]float64)
	if cap(*v) < n {
		*v = make([]float64, n)
	}
	*v = (*v)[:n]
	clear(*v)
	return v
}

// Put takes back a vector that [Get] returned.
func Put(v *[]float64) { pool.Put(v) }
