package formula

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

func (n *node) apply(a, b float64) float64 {
	switch n.op {
	case opAdd:
		return a + b
	case opSubtract:
		return a - b
	case opMultiply:
		return a * b
	case opAbs:
		return math.Abs(a)
	case opMax:
		return max(a, b)
	case opMin:
		return min(a, b)
	}
	value, _, _ := n.smooth(a)
	return value
}

// tape holds each node's value, gradient and Hessian during one evaluation.
type tape struct {
	values, grads, hessians []float64
	atKink                  bool // the arguments of a max or min were equal, or that of an abs was 0
	singular                bool // an infinite slope met a zero one, as at the tip of √(x²+y²)
}

func (f *Formula) tape() *tape {
	if t, ok := f.tapes.Get().(*tape); ok {
		return t
	}
	return &tape{
		values: make([]float64, len(f.nodes)),
		grads:  make([]float64, len(f.nodes)*len(f.Variables)),
	}

}

func (f *Formula) values(t *tape, w []float64) float64 {
	for i := range f.nodes {
		switch n := &f.nodes[i]; n.op {
		case opConstant:
			t.values[i] = n.constant
		case opVariable:
			t.values[i] = w[n.a]
		default:
			t.values[i] = n.apply(t.values[n.a], t.values[n.b])
		}
	}
	return t.values[len(f.nodes)-1]
}

// Value returns the formula's value at w.
func (f *Formula) Value(w []float64) float64 {
	t := f.tape()
	defer f.tapes.Put(t)
	return f.values(t, w)
}

// Grad stores the gradient. At a kink it is the mean of the gradients on two
// opposite sides, which is a subgradient if the formula is convex.
func (f *Formula) Grad(dst, w []float64) {
	t := f.tape()
	defer f.tapes.Put(t)
	copy(dst, f.differentiate(t, w, nil, false))
	if !t.atKink || t.singular {
		return
	}
	side := make([]float64, len(w))
	for i := range side {
		// No kink that a person writes lies along this line.
		side[i] = math.Exp(float64(i) / math.Pi)
	}
	floats.ScaleTo(dst, 0.5, f.differentiate(t, w, side, false))
	floats.Scale(-1, side)
	floats.AddScaled(dst, 0.5, f.differentiate(t, w, side, false))
}

// GradToward stores the limit of the gradient as w is approached from direction's side.
func (f *Formula) GradToward(dst, w, direction []float64) {
	t := f.tape()
	defer f.tapes.Put(t)
	copy(dst, f.differentiate(t, w, direction, false))
	if t.singular {
		// The chain rule cannot give the limit here, so a point close by stands for it.
		distance := 1e-9 * max(floats.Norm(w, 2), 1e-9)
		nearby := slices.Clone(w)
		floats.AddScaled(nearby, distance/floats.Norm(direction, 2), direction)
		copy(dst, f.differentiate(t, nearby, direction, false))
	}
}

// Hess stores the second derivatives row by row. At a kink they are those of one side.
func (f *Formula) Hess(dst, w []float64) {
	t := f.tape()
	defer f.tapes.Put(t)
	size := len(w) * len(w)
	if t.hessians == nil {
		t.hessians = make([]float64, len(f.nodes)*size)
	}
	f.differentiate(t, w, nil, true)
	copy(dst, t.hessians[len(t.hessians)-size:])
}

// differentiate applies the chain rule forward, and returns the last node's gradient. At a
// kink it takes the piece that lies in the direction side, which may be nil.
func (f *Formula) differentiate(t *tape, w, side []float64, withHessian bool) []float64 {
	f.values(t, w)
	t.atKink, t.singular = false, false
	dim := len(f.Variables)
	grad := func(i int) []float64 { return t.grads[i*dim:][:dim] }
	hessian := func(i int) []float64 { return t.hessians[i*dim*dim:][:dim*dim] }
	for i := range f.nodes {
		n := &f.nodes[i]
		if n.op == opVariable {
			grad(i)[n.a] = 1
		}
		if n.isLeaf() {
			continue
		}
		g, ga, gb := grad(i), grad(n.a), grad(n.b)
		da, db, daa, dab := t.partials(n, ga, gb, side)
		for j := range dim {
			g[j] = product(da, ga[j]) + product(db, gb[j])
		}
		if !withHessian {
			continue
		}
		h, ha, hb := hessian(i), hessian(n.a), hessian(n.b)
		for jk := range h {
			j, k := jk/dim, jk%dim
			h[jk] = product(da, ha[jk]) + product(db, hb[jk]) +
				product(daa, ga[j]*ga[k]) + product(dab, ga[j]*gb[k]+gb[j]*ga[k])
		}
	}
	return grad(len(f.nodes) - 1)
}

// partials returns a node's first and second derivatives in its arguments a and b, whose
// gradients are ga and gb. No operation has a second derivative in b alone.
func (t *tape) partials(n *node, ga, gb, side []float64) (da, db, daa, dab float64) {
	a, b := t.values[n.a], t.values[n.b]
	switch n.op {
	case opAdd:
		return 1, 1, 0, 0
	case opSubtract:
		return 1, -1, 0, 0
	case opMultiply:
		return b, a, 0, 1
	case opSmooth:
		_, da, daa = n.smooth(a)
		if math.IsInf(da, 0) && floats.Norm(ga, 1) == 0 {
			t.singular = true
		}
		return da, 0, daa, 0
	case opAbs:
		if a == 0 {
			t.atKink = true
			return kernel.Sign(kernel.Dot(side, ga)), 0, 0, 0
		}
		return kernel.Sign(a), 0, 0, 0
	}
	// What is left is a maximum or a minimum.
	difference := a - b
	if difference == 0 {
		t.atKink = true
		difference = kernel.Dot(side, ga) - kernel.Dot(side, gb)
	}
	if aIsLarger := difference >= 0; aIsLarger == (n.op == opMax) {
		return 1, 0, 0, 0
	}
	return 0, 1, 0, 0
}
