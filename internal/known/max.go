package known

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Max returns the properties of the pointwise maximum.
func Max(parts ...*Properties) *Properties {
	return combine("max("+joinNames(parts, ", ")+")", parts, maxOf)
}

func maxOf(parts []*Properties) *Properties {
	f := shared(parts)
	f.Value = func(w []float64) float64 {
		_, value := highest(parts, w)
		return value
	}
	f.FusedValueGrad = func(dst, w []float64) float64 {
		active, value := highest(parts, w)
		active.Grad(dst, w)
		return value
	}
	f.Grad = func(dst, w []float64) {
		active, _ := highest(parts, w)
		active.Grad(dst, w)
	}
	f.OneSidedGrad = func(dst, w, direction []float64) {
		active, value := highest(parts, w)
		active.GradToward(dst, w, direction)
		one := make([]float64, len(w))
		for _, part := range parts {
			// Values near 0 have the rounding of the terms that cancel in them.
			part.GradToward(one, w, direction)
			size := max(math.Abs(value), absDot(w, one), absDot(w, dst))
			tied := value-part.Value(w) <= 1e-14*size
			if tied && kernel.Dot(one, direction) > kernel.Dot(dst, direction) {
				copy(dst, one)
			}
		}
	}
	f.Rho = func() (rho float64) {
		for _, part := range parts {
			rho = max(rho, part.Lipschitz())
		}
		return rho
	}
	return f
}

// highest returns the first part that attains the maximum at w, and its value.
func highest(parts []*Properties, w []float64) (active *Properties, top float64) {
	active, top = parts[0], parts[0].Value(w)
	for _, part := range parts[1:] {
		if value := part.Value(w); value > top || math.IsNaN(value) {
			active, top = part, value
		}
	}
	return active, top
}
