package known

import (
	"fmt"
	"sync"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/scratch"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// A Holder that is embedded in an objective lets [Of] find its properties, without
// adding to the objective's exported methods.
type Holder struct{ properties *Properties }

// Hold makes these the properties of owner, which is a pointer and must embed the result.
func Hold(owner any, properties *Properties) Holder {
	properties.Owner = owner
	return Holder{properties}
}

func (h Holder) held() *Properties { return h.properties }

func held(f any) *Properties {
	if holder, ok := f.(interface{ held() *Properties }); ok {
		return holder.held()
	}
	return nil
}

// Of returns the properties of a gdkit.Objective. They must not be changed.
//
// gdkit's own objectives hold theirs. Any other is read through its methods. So is a user's type
// that embeds one of ours, since it may have changed the Value.
func Of[O Objective](f O) *Properties {
	if properties := held(f); properties != nil && properties.Owner == any(f) {
		return properties
	}
	return read(f)
}

// Plain is an objective that has nothing but its properties, for [Of] to find.
type Plain struct{ Holder }

// AsObjective returns an objective with a copy of these properties.
func (f *Properties) AsObjective() *Plain {
	plain := &Plain{}
	plain.Holder = Hold(plain, f.clone())
	return plain
}

// Value implements [Objective].
func (p *Plain) Value(w []float64) float64 { return p.properties.Value(w) }

// Grad implements [Objective].
func (p *Plain) Grad(dst, w []float64) { p.properties.Grad(dst, w) }

// Validate implements [constraint.Validator].
func (p *Plain) Validate(dim int) error { return p.properties.Validate(dim) }

func read[O Objective](objective O) *Properties {
	f := any(objective)
	p := &Properties{Owner: f, Value: objective.Value, Grad: objective.Grad}
	if inner := held(f); inner != nil {
		p.Differenced = inner.Differenced
	}
	if v, ok := f.(ValueGrader); ok && !reflection.Embeds[ValueGrader](f) {
		p.FusedValueGrad = v.ValueGrad
	}
	if v, ok := f.(fmt.Stringer); ok {
		p.Name = v.String()
	}
	if v, ok := f.(Named); ok {
		p.Variables = v.Variables()
	}
	if v, ok := f.(constraint.Validator); ok {
		p.Check = v.Validate
	}
	if v, ok := f.(Convex); ok {
		p.Convex = v.Convex()
	}
	if v, ok := f.(Smooth); ok {
		p.L = v.Smoothness
	}
	if v, ok := f.(Lipschitz); ok {
		p.Rho = v.Lipschitz
	}
	if v, ok := f.(Solved); ok {
		p.Minimizer = v.Minimizer
		p.MinimizerSolves = true
	}
	if v, ok := f.(Hessian); ok {
		p.Hessian = v.Hess
	}
	if v, ok := f.(Sampler); ok {
		p.Sample = v.SampleGrad
	}
	p.OneSidedGrad = p.GradBeside
	if v, ok := f.(Kinked); ok {
		p.OneSidedGrad = v.GradToward
	}
	if v, ok := f.(Composite[O]); ok {
		p.Split = readSplit(v)
	}
	if v, ok := f.(SumOfSquares); ok && v.NumResiduals() > 0 {
		p.Squares = &Squares{Count: v.NumResiduals(), Residuals: v.Residuals, Jacobian: v.Jacobian}
	}
	if v, ok := f.(FiniteSum); ok {
		p.Terms = readTerms(v)
	}
	p.inheritDifferences(f)
	return p
}

func readSplit[O Objective](f Composite[O]) *Split {
	smooth := f.SmoothPart()
	if any(smooth) == nil {
		return nil
	}
	return &Split{Smooth: sync.OnceValue(func() *Properties { return Of(smooth) }), Prox: f.Prox}
}

func readTerms(f FiniteSum) *Terms {
	return &Terms{Count: f.Terms(), Grad: func(dst, w []float64, batch []int) {
		clear(dst)
		one := scratch.Get(len(dst))
		for _, i := range batch {
			f.TermGrad(*one, w, i)
			kernel.Axpy(dst, 1/float64(len(batch)), *one)
		}
		scratch.Put(one)
	}}
}
