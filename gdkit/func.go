package gdkit

import (
	"errors"

	"github.com/gdkit-go/gdkit/internal/known"
)

// Func makes an objective from Go functions. A nil grad means central finite differences, which
// usually cost two values a coordinate and are good to about ten digits. Their steps are found from
// the values of f, so its units do not matter. If the problem has a constraint they stay inside its set.
func Func(value func(w []float64) float64, grad func(dst, w []float64)) Objective {
	switch {
	case value == nil:
		return (&known.Properties{Err: errors.New("the value function given to Func is nil")}).AsObjective()
	case grad == nil:
		return known.FromValues(value, nil).AsObjective()
	}
	f := &known.Properties{Value: value, Grad: grad}
	f.OneSidedGrad = f.GradBeside
	return f.AsObjective()
}
