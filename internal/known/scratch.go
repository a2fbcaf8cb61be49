package known

import "sync"

// spare holds vectors between uses, so that a step on a combination allocates
// nothing, while any number of goroutines may evaluate it.
var spare = sync.Pool{New: func() any { return new([]float64) }}

// borrow returns n zeros, to be put back in spare.
func borrow(n int) *[]float64 {
	v := spare.Get().(*[]float64)
	if cap(*v) < n {
		*v = make([]float64, n)
	}
	*v = (*v)[:n]
	clear(*v)
	return v
}
