package known

import (
	"reflect"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/numeric/numdiff"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// FromValues returns the function whose gradient comes from finite differences. They stay inside
// the set, unless that is nil.
func FromValues(value func(w []float64) float64, set constraint.Set) *Properties {
	var project func(w []float64)
	if set != nil {
		project = set.Project
	}
	f := &Properties{
		Value:         value,
		Grad:          func(dst, w []float64) { numdiff.Gradient(dst, value, w, project) },
		Differenced:   true,
		DifferencesIn: func(set constraint.Set) *Properties { return FromValues(value, set) },
	}
	f.OneSidedGrad = f.GradBeside
	return f
}

// differencedAnew is the DifferencesIn of a function of some of the set's coordinates. The set may
// tie those to the others, so the differences are taken in all of them.
func (f *Properties) differencedAnew(set constraint.Set) *Properties {
	inside := FromValues(f.Value, set)
	g := f.clone()
	g.Grad = inside.Grad
	g.OneSidedGrad = inside.OneSidedGrad
	g.FusedValueGrad = nil
	if f.Squares != nil {
		squares := *f.Squares
		squares.Jacobian = func(dst *mat.Dense, w []float64) {
			numdiff.Jacobian(dst, squares.Residuals, w, set.Project)
		}
		g.Squares = &squares
	}
	if f.Penalised() {
		split := *f.Split
		split.Smooth = sync.OnceValue(func() *Properties { return f.Split.Smooth().differencesIn(set) })
		g.Split = &split
	}
	return g
}

// inheritDifferences is for a user's type that embeds one of our objectives. If it takes its Grad
// from that objective's finite differences, they can still be kept inside a set.
func (f *Properties) inheritDifferences(owner any) {
	embedded, ok := reflection.Embedded[Objective](owner)
	grad := func(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("Grad") }
	if !ok || reflection.Declares(owner, grad) {
		return
	}
	inner := Of(embedded)
	if inner.DifferencesIn == nil {
		return
	}
	jacobian := func(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("Jacobian") }
	inheritsJacobian := f.Squares != nil && inner.Squares != nil && !reflection.Declares(owner, jacobian)
	f.Differenced = true
	f.DifferencesIn = func(set constraint.Set) *Properties {
		inside := inner.DifferencesIn(constraint.Intersect(inner.Set, set))
		g := f.clone()
		g.Grad = inside.Grad
		g.OneSidedGrad = g.GradBeside
		if inheritsJacobian {
			squares := *f.Squares
			squares.Jacobian = inside.Squares.Jacobian
			g.Squares = &squares
		}
		return g
	}
}
