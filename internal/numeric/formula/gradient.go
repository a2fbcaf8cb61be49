package formula

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Grad stores the gradient. At a kink it is the mean of the gradients on two
// opposite sides, which is a subgradient if the formula is convex.
func (f *Formula) Grad(dst, w []float64) {
	t := f.tape()
	defer f.tapes.Put(t)
	roundTo(dst, t.differentiate(w, nil))
	if !t.atKink || t.singular {
		return
	}
	side := make([]float64, len(w))
	for i := range side {
		// No kink that a person writes lies along this line.
		side[i] = math.Exp(float64(i) / math.Pi)
	}
	mean := make([]extended, len(w))
	addScaled(mean, plain(0.5), t.differentiate(w, side))
	floats.Scale(-1, side)
	addScaled(mean, plain(0.5), t.differentiate(w, side))
	roundTo(dst, mean)
}

// GradToward stores the limit of the gradient as w is approached from direction's side.
func (f *Formula) GradToward(dst, w, direction []float64) {
	t := f.tape()
	defer f.tapes.Put(t)
	roundTo(dst, t.differentiate(w, direction))
	if t.singular {
		// The chain rule cannot give the limit here, so a point close by stands for it.
		distance := 1e-9 * max(floats.Norm(w, 2), 1e-9)
		nearby := slices.Clone(w)
		floats.AddScaled(nearby, distance/floats.Norm(direction, 2), direction)
		roundTo(dst, t.differentiate(nearby, direction))
	}
}

// grad returns the gradient of node i.
func (t *tape) grad(i int) []extended { return t.grads[i*t.dim:][:t.dim] }

// differentiate applies the chain rule forward, and returns the last node's gradient. At a
// kink it takes the piece that lies in the direction side, which may be nil.
func (t *tape) differentiate(w, side []float64) []extended {
	t.evaluate(w)
	t.atKink, t.singular = false, false
	clear(t.grads)
	for i := range t.nodes {
		switch n := &t.nodes[i]; n.op {
		case opConstant:
		case opVariable:
			t.grad(i)[n.a] = one
		default:
			d := &t.derivatives[i]
			d.a, d.b = t.partialsOf(i, side)
			if t.nodes[n.a].op != opConstant {
				addScaled(t.grad(i), d.a, t.grad(n.a))
			}
			if !d.b.isZero() {
				addScaled(t.grad(i), d.b, t.grad(n.b))
			}
		}
	}
	return t.grad(len(t.nodes) - 1)
}

// partialsOf returns the derivatives of node i in its arguments a and b.
func (t *tape) partialsOf(i int, side []float64) (da, db extended) {
	n := &t.nodes[i]
	a, b := t.values[n.a], t.values[n.b]
	var zero extended
	switch n.op {
	case opAdd:
		return one, one
	case opSubtract:
		return one, one.neg()
	case opMultiply:
		return b, a
	case opDivide:
		return one.div(b), t.values[i].div(b).neg()
	case opSmooth:
		da = n.smooth.first(a, t.values[i])
		if math.IsInf(da.mantissa, 0) && t.isStationary(n.a) {
			t.singular = true
		}
		return da, zero
	case opAbs:
		if a.isZero() {
			t.atKink = true
			a = t.slope(n.a, side)
		}
		return plain(kernel.Sign(a.mantissa)), zero
	}
	// What is left is a maximum or a minimum.
	difference := a.sub(b)
	if difference.isZero() {
		t.atKink = true
		difference = t.slope(n.a, side).sub(t.slope(n.b, side))
	}
	if aIsLarger := difference.mantissa >= 0; aIsLarger == (n.op == opMax) {
		return one, zero
	}
	return zero, one
}

// isStationary reports whether the gradient of node i is 0.
func (t *tape) isStationary(i int) bool {
	return !slices.ContainsFunc(t.grad(i), func(x extended) bool { return !x.isZero() })
}

// slope returns the derivative of node i in a direction.
func (t *tape) slope(i int, direction []float64) (sum extended) {
	for j, d := range direction {
		sum = sum.add(product(plain(d), t.grad(i)[j]))
	}
	return sum
}
