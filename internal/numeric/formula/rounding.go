package formula

import "github.com/gdkit-go/gdkit/internal/numeric/kernel"

// RoundingError bounds the error of the value at w, to first order. Each operation may be wrong in
// its last digit, and its adjoint says how much of that reaches the result.
func (f *Formula) RoundingError(w []float64) float64 {
	t := f.tape()
	defer f.tapes.Put(t)
	t.findAdjoints(w)
	var sum extended
	for i := range t.nodes {
		if !t.nodes[i].isLeaf() {
			sum = sum.add(product(t.adjoints[i], t.values[i]).abs())
		}
	}
	return sum.mul(plain(2 * kernel.Epsilon)).float()
}
