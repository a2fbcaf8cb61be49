package known

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/constraint"
)

// Within returns the function with one more constraint. A known minimiser is kept if it is feasible.
func (f *Properties) Within(set constraint.Set) *Properties {
	if set == nil {
		return f
	}
	g := f.clone()
	g.Set = constraint.Intersect(f.Set, set)
	if f.Minimizer != nil {
		g.Minimizer = func() []float64 {
			w := f.Minimizer()
			if w == nil || constraint.Validate(set, len(w)) != nil || !constraint.Contains(set, w) {
				return nil
			}
			return w
		}
	}
	if f.DifferencesIn != nil {
		inside := f.DifferencesIn(g.Set)
		g.Grad = inside.Grad
		g.FusedValueGrad = inside.FusedValueGrad
		g.OneSidedGrad = inside.OneSidedGrad
		g.Split = inside.Split
		g.Squares = inside.Squares
		if g.Terms != nil {
			g.Terms = inside.Terms
		}
	}
	return g
}

// differencesIn returns f with no constraint, and with any differences kept inside set.
func (f *Properties) differencesIn(set constraint.Set) *Properties {
	if f.DifferencesIn != nil {
		f = f.DifferencesIn(set)
	}
	return f.Unconstrained()
}

// Unconstrained returns the function without its set.
func (f *Properties) Unconstrained() *Properties {
	if f.Set == nil {
		return f
	}
	g := f.clone()
	g.Set = nil
	g.IsIndicator = false
	g.Minimizer = nil
	return g
}

// Proximal returns the function as a smooth part plus the rest, which is the penalty and the
// set, and the prox of that rest. smooth is nil if it does not split so, and prox if the rest is 0.
func (f *Properties) Proximal() (smooth *Properties, prox constraint.Prox) {
	switch {
	case f.Penalised():
		return f.Split.Smooth(), constraint.ProxWithin(f.Set, f.Split.Prox, f.Split.Separable)
	case f.Split != nil || f.Set != nil:
		return f.Unconstrained(), constraint.ProxWithin(f.Set, nil, false)
	}
	return nil, nil
}

// ExtendedValue returns the function plus the indicator of its set, as one function with no set:
// the extended-value extension of Boyd and Vandenberghe.
func (f *Properties) ExtendedValue() *Properties {
	if f.Set == nil || f.fault() != nil {
		return f
	}
	g := f.clone()
	g.Set = nil
	g.IsIndicator = false
	g.L, g.Rho = nil, nil
	g.Model, g.Penalty = nil, nil
	g.Check = f.ValidateAllButX
	g.Value = func(w []float64) float64 {
		if !constraint.Contains(f.Set, w) {
			return math.Inf(1)
		}
		return f.Value(w)
	}
	g.FusedValueGrad = func(dst, w []float64) float64 {
		value := f.ValueGrad(dst, w)
		if !constraint.Contains(f.Set, w) {
			return math.Inf(1)
		}
		return value
	}
	g.OneSidedGrad = func(dst, w, direction []float64) {
		f.GradToward(dst, w, direction)
		// On the boundary the subgradients form an unbounded cone.
		leaves := floats.Norm(constraint.NormalPart(f.Set, w, direction), 1) > 0
		if leaves || !constraint.Contains(f.Set, w) {
			floats.AddConst(math.Inf(1), dst)
		}
	}
	smooth, prox := f.Proximal()
	g.Split = &Split{Smooth: Always(smooth), Prox: prox}
	return g
}
