package formula

import "math"

// tape holds what is computed for each node during one evaluation.
type tape struct {
	nodes       []node
	dim         int
	values      []extended
	grads       []extended // dim for each node
	derivatives []partials
	adjoints    []extended // the derivative of the formula in each node
	hessian     []extended // of the formula
	atKink      bool       // the arguments of a max or min were equal, or that of an abs was 0
	singular    bool       // an infinite slope met a zero one, as at the tip of √(x²+y²)
}

// partials are the derivatives of a node in its arguments a and b.
type partials struct{ a, b extended }

func (f *Formula) tape() *tape {
	if t, ok := f.tapes.Get().(*tape); ok {
		return t
	}
	dim := len(f.Variables)
	return &tape{
		nodes:       f.nodes,
		dim:         dim,
		values:      make([]extended, len(f.nodes)),
		grads:       make([]extended, len(f.nodes)*dim),
		derivatives: make([]partials, len(f.nodes)),
		adjoints:    make([]extended, len(f.nodes)),
		hessian:     make([]extended, dim*dim),
	}
}

// Value returns the formula's value at w. It overflows only if the result itself is too large.
func (f *Formula) Value(w []float64) float64 {
	t := f.tape()
	defer f.tapes.Put(t)
	return t.evaluate(w).float()
}

// evaluate computes the value of each node, and returns that of the last.
func (t *tape) evaluate(w []float64) extended {
	for i := range t.nodes {
		switch n := &t.nodes[i]; n.op {
		case opConstant:
			t.values[i] = n.constant
		case opVariable:
			t.values[i] = plain(w[n.a])
		case opSmooth:
			t.values[i] = n.smooth.value(t.values[n.a])
			if n.smooth.isLogarithm {
				t.correctLogarithm(i)
			}
		default:
			t.values[i] = n.apply(t.values[n.a], t.values[n.b])
		}
	}
	return t.values[len(t.nodes)-1]
}

func (n *node) apply(a, b extended) extended {
	switch n.op {
	case opAdd:
		return a.add(b)
	case opSubtract:
		return a.sub(b)
	case opMultiply:
		return a.mul(b)
	case opDivide:
		return a.div(b)
	case opAbs:
		return a.abs()
	case opMax:
		return a.max(b)
	case opMin:
		return a.neg().max(b.neg()).neg()
	}
	return n.smooth.value(a)
}

// correctLogarithm gives node i, the logarithm of a sum near 1, the digits that the sum lost.
// So log(1 + u) is u, and not 0, when u is tiny.
func (t *tape) correctLogarithm(i int) {
	n, value := &t.nodes[i], t.values[i]
	if math.Abs(value.mantissa) < 0x1p-8 {
		slope := n.smooth.first(t.values[n.a], value)
		t.values[i] = value.add(slope.mul(t.lostInSum(n.a)))
	}
}

// lostInSum returns the exact sum of node i's terms minus its value, or 0 if it is not a sum.
func (t *tape) lostInSum(i int) extended {
	n := &t.nodes[i]
	if n.op != opAdd && n.op != opSubtract {
		return extended{}
	}
	a, b, lostInB := t.values[n.a], t.values[n.b], t.lostInSum(n.b)
	if n.op == opSubtract {
		b, lostInB = b.neg(), lostInB.neg()
	}
	// This is Knuth's TwoSum.
	keptOfB := t.values[i].sub(a)
	keptOfA := t.values[i].sub(keptOfB)
	lostHere := a.sub(keptOfA).add(b.sub(keptOfB))
	return lostHere.add(t.lostInSum(n.a)).add(lostInB)
}

// roundTo stores the nearest float64 to each number.
func roundTo(dst []float64, numbers []extended) {
	for i, x := range numbers {
		dst[i] = x.float()
	}
}
