package formula

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Hess stores the second derivatives row by row. At a kink they are those of one side.
//
// Each node adds its own second derivatives, weighted by its adjoint.
func (f *Formula) Hess(dst, w []float64) {
	t := f.tape()
	defer f.tapes.Put(t)
	t.findAdjoints(w)
	clear(t.hessian)
	for i := len(t.nodes) - 1; i >= 0; i-- {
		n, adjoint := &t.nodes[i], t.adjoints[i]
		switch n.op {
		case opSmooth:
			second := n.smooth.second(t.values[n.a], t.values[i])
			t.addOuter(product(adjoint, second), n.a, n.a)
		case opMultiply:
			t.addOuter(adjoint.add(adjoint), n.a, n.b)
		case opDivide:
			// For q = a/b the terms add up to −(∇q∇bᵀ + ∇b∇qᵀ)/b.
			t.addOuter(product(adjoint, plain(-2).div(t.values[n.b])), i, n.b)
		}
	}
	roundTo(dst, t.hessian)
}

// findAdjoints applies the chain rule backward, for the derivative of the formula in each node.
func (t *tape) findAdjoints(w []float64) {
	t.differentiate(w, nil)
	last := len(t.nodes) - 1
	t.adjoints[last] = one
	for i := last; i >= 0; i-- {
		n := &t.nodes[i]
		if n.isLeaf() {
			continue
		}
		// A node is the argument of only one other, so there is nothing to add up.
		t.adjoints[n.a] = product(t.adjoints[i], t.derivatives[i].a)
		if n.b != n.a {
			t.adjoints[n.b] = product(t.adjoints[i], t.derivatives[i].b)
		}
	}
}

// addOuter adds weight·(∇a∇bᵀ + ∇b∇aᵀ)/2 to the Hessian, for the nodes a and b.
func (t *tape) addOuter(weight extended, a, b int) {
	if t.isStationary(a) || t.isStationary(b) {
		return
	}
	ga, gb := t.grad(a), t.grad(b)
	half := weight.mul(plain(0.5))
	for j := range t.dim {
		for k := range j + 1 {
			outer := product(ga[j], gb[k]).add(product(gb[j], ga[k]))
			if outer.isZero() {
				continue
			}
			entry := addOrCancel(t.hessian[j*t.dim+k], product(half, outer))
			t.hessian[j*t.dim+k] = entry
			t.hessian[k*t.dim+j] = entry
		}
	}
}

// addOrCancel returns a + b, or 0 if only rounding error is left. The terms of a log and of the exp
// inside it cancel in this way, and their error would swamp the terms that follow.
func addOrCancel(a, b extended) extended {
	sum := a.add(b)
	oppositeSigns := (a.mantissa < 0) != (b.mantissa < 0)
	if oppositeSigns && !a.isZero() && math.Abs(sum.div(a).float()) <= 8*kernel.Epsilon {
		return extended{}
	}
	return sum
}
