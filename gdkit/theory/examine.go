package theory

import (
	"math"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/converge"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// examine returns what the convergence test's search finds at w.
func examine(f gdkit.Objective, w []float64) converge.Evidence {
	return examineWith(nil, f, w)
}

// certifiedGap returns the duality gap at w, if f has one and it shows w to be a minimiser.
func certifiedGap(f gdkit.Objective, w []float64) (gap float64, ok bool) {
	certificate := known.Of(f).Certificate(func() {})
	if certificate == nil {
		return 0, false
	}
	evidence := examineWith(certificate, f, w)
	return evidence.Gap, evidence.Minimum()
}

func examineWith(certificate *known.Certificate, f gdkit.Objective, w []float64) converge.Evidence {
	properties := *known.Of(f)
	properties.Minimizer = nil // the declared minimiser may be the point under test
	candidate := converge.Candidate{
		Problem: converge.Problem{F: &properties, Certificate: certificate},
		W:       w,
		Grad:    gradient(f, w),
		Value:   f.Value(w),
	}
	if !kernel.Finite(candidate.Value) || kernel.FirstNonFinite(candidate.Grad) >= 0 {
		return converge.Evidence{}
	}
	return candidate.Examine()
}

// decreaseFound returns how far below f(w) a value of f is found, by the convergence test's
// search or at one of the other points. It is +Inf if f has no minimum.
func decreaseFound(f gdkit.Objective, w []float64, others ...[]float64) (decrease float64) {
	value := f.Value(w)
	for _, u := range others {
		u = projection(known.Of(f).Set, u) // a point can be outside by rounding, and lower for it
		if fall := value - f.Value(u); fall > decrease && fall > valueError(f, w, u) {
			decrease = fall
		}
	}
	switch evidence := examine(f, w); {
	case evidence.NoMinimum():
		return math.Inf(1)
	case evidence.FoundLower():
		return max(decrease, value-evidence.Value, math.SmallestNonzeroFloat64)
	}
	return decrease
}
