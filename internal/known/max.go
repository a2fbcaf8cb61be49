package known

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Max returns the form of the pointwise maximum.
func Max(parts ...*Form) *Form {
	return combine(parts, func(names []string) string { return "max(" + listed(names) + ")" }, (*Form).takeHighest)
}

func (f *Form) takeHighest(parts []*Form) {
	highest := func(w []float64) (winner *Form, top float64) {
		winner, top = parts[0], parts[0].Value(w)
		for _, part := range parts[1:] {
			if value := part.Value(w); value > top || math.IsNaN(value) {
				winner, top = part, value
			}
		}
		return winner, top
	}
	f.Value = func(w []float64) float64 { _, top := highest(w); return top }
	f.Grad = func(dst, w []float64) { winner, _ := highest(w); winner.Grad(dst, w) }
	f.Both = func(dst, w []float64) float64 { winner, top := highest(w); winner.Grad(dst, w); return top }
	f.Toward = func(dst, w, direction []float64) {
		winner, top := highest(w)
		winner.GradToward(dst, w, direction)
		one := make([]float64, len(w))
		for _, part := range parts {
			if top-part.Value(w) <= 1e-14*max(1, math.Abs(top)) {
				if part.GradToward(one, w, direction); kernel.Dot(one, direction) > kernel.Dot(dst, direction) {
					copy(dst, one)
				}
			}
		}
	}
	f.Rho = func() (rho float64) {
		for _, part := range parts {
			rho = max(rho, part.Lipschitz())
		}
		return rho
	}
}
