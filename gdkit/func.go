package gdkit

import (
	"errors"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
)

// Func makes an objective from Go functions. A nil grad means central finite
// differences, which cost two values a coordinate. They are good to about ten
// digits if f changes on the scale of 1 or of w, whichever is larger.
func Func(value func(w []float64) float64, grad func(dst, w []float64)) Objective {
	f := &funcObjective{value: value, grad: grad}
	form := known.Read[Objective](f)
	form.Differenced, f.Holder = grad == nil, known.Hold(f, form)
	return f
}

type funcObjective struct {
	known.Holder
	value func(w []float64) float64
	grad  func(dst, w []float64)
}

func (f *funcObjective) Value(w []float64) float64 { return f.value(w) }

func (f *funcObjective) Grad(dst, w []float64) {
	if f.grad == nil {
		numdiff.Gradient(dst, f.value, w)
		return
	}
	f.grad(dst, w)
}

func (f *funcObjective) Validate(int) error {
	if f.value == nil {
		return errors.New("the value function given to Func is nil")
	}
	return nil
}
