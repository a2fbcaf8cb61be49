package known

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"sync"

	"gonum.org/v1/gonum/mat"
)

// objective is the shape of gdkit.Objective. This package lies beneath gdkit, so
// it spells out that interface and the optional ones. Composite's method returns
// gdkit.Objective by name, which is why [Of] and [Read] are generic.
type objective interface {
	Value(w []float64) float64
	Grad(dst, w []float64)
}

type valueGrader interface {
	ValueGrad(dst, w []float64) float64
}

// A Holder that is embedded in an objective lets [Of] find its form, without
// adding to the objective's exported methods.
type Holder struct{ form *Form }

// Hold makes form that of owner, which is a pointer and must embed the result.
func Hold(owner any, form *Form) Holder {
	form.Owner = owner
	return Holder{form}
}

func (h Holder) held() *Form { return h.form }

func held(f any) *Form {
	if holder, ok := f.(interface{ held() *Form }); ok {
		return holder.held()
	}
	return nil
}

// Own returns the form of one of gdkit's own objectives, and nil for any other.
// A user's type that embeds one is another: it may have changed the Value.
func Own(f any) *Form {
	if form := held(f); form != nil && form.Owner == f {
		return form
	}
	return nil
}

// Of returns the form of a gdkit.Objective. It must not be changed.
func Of[O objective](f O) *Form {
	if form := Own(f); form != nil {
		return form
	}
	return Read(f)
}

// Read makes a form from what a gdkit.Objective says of itself by its methods.
func Read[O objective](o O) *Form {
	f := any(o)
	form := &Form{Owner: f, Value: o.Value, Grad: o.Grad}
	if inner := held(f); inner != nil {
		form.Differenced = inner.Differenced
	}
	if v, ok := f.(valueGrader); ok && !embedsValueGrader(reflect.TypeOf(f)) {
		form.Both = v.ValueGrad
	}
	if v, ok := f.(fmt.Stringer); ok {
		form.Name = v.String()
	}
	if v, ok := f.(interface{ Variables() []string }); ok {
		form.Variables = v.Variables()
	}
	if v, ok := f.(interface{ Validate(int) error }); ok {
		form.Check = v.Validate
	}
	if v, ok := f.(interface{ Convex() bool }); ok {
		form.Convex = v.Convex()
	}
	if v, ok := f.(interface{ Smoothness() float64 }); ok {
		form.L = v.Smoothness
	}
	if v, ok := f.(interface{ Lipschitz() float64 }); ok {
		form.Rho = v.Lipschitz
	}
	if v, ok := f.(interface{ Minimizer() []float64 }); ok {
		form.Least, form.Solves = v.Minimizer, true
	}
	if v, ok := f.(interface {
		Hess(*mat.SymDense, []float64) bool
	}); ok {
		form.Hessian = v.Hess
	}
	if v, ok := f.(interface {
		SampleGrad(_, _ []float64, _ *rand.Rand)
	}); ok {
		form.Sample = v.SampleGrad
	}
	form.Toward = form.probeToward
	if v, ok := f.(interface{ GradToward(_, _, _ []float64) }); ok {
		form.Toward = v.GradToward
	}
	form.Split, form.Squares, form.Terms = readSplit(o), readSquares(o), readTerms(o)
	return form
}

// embedsValueGrader reports whether a struct may have its ValueGrad from a field.
// That knows nothing of a Value that the struct itself changes.
func embedsValueGrader(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return false
	}
	fused := reflect.TypeFor[valueGrader]()
	for field := range t.Fields() {
		if field.Anonymous && (field.Type.Implements(fused) || reflect.PointerTo(field.Type).Implements(fused)) {
			return true
		}
	}
	return false
}

func readSplit[O objective](f O) *Split {
	composite, ok := any(f).(interface {
		SmoothPart() O
		Prox([]float64, float64)
	})
	if !ok {
		return nil
	}
	smooth := composite.SmoothPart()
	if any(smooth) == nil {
		return nil
	}
	return &Split{sync.OnceValue(func() *Form { return Of(smooth) }), composite.Prox}
}

func readSquares(f objective) *Squares {
	squares, ok := f.(interface {
		NumResiduals() int
		Residuals(_, _ []float64)
		Jacobian(*mat.Dense, []float64)
	})
	if !ok || squares.NumResiduals() < 1 {
		return nil
	}
	return &Squares{Count: squares.NumResiduals(), Residuals: squares.Residuals, Jacobian: squares.Jacobian}
}

func readTerms(f objective) *Terms {
	sum, ok := f.(interface {
		Terms() int
		TermGrad(_, _ []float64, _ int)
	})
	if !ok {
		return nil
	}
	return &Terms{Count: sum.Terms(), Grad: sum.TermGrad}
}
