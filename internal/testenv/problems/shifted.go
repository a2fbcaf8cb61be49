package problems

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// A ShiftedSet is a set moved by Origin.
type ShiftedSet struct {
	Set    gdkit.Set
	Origin vec
}

// Project implements [gdkit.Set].
func (s ShiftedSet) Project(x vec) {
	floats.Sub(x, s.Origin)
	s.Set.Project(x)
	floats.Add(x, s.Origin)
}

// A shiftedPenalty is the objective smooth(x) + penalty(x − origin), as a [gdkit.Composite].
type shiftedPenalty struct {
	smooth  gdkit.Objective
	penalty *objective.Function
	origin  vec
}

func (f shiftedPenalty) fromOrigin(x vec) vec { return floats.SubTo(make(vec, len(x)), x, f.origin) }

func (f shiftedPenalty) Value(x vec) float64 {
	return f.smooth.Value(x) + f.penalty.Value(f.fromOrigin(x))
}

func (f shiftedPenalty) Grad(dst, x vec) {
	subgradient := make(vec, len(x))
	f.penalty.Grad(subgradient, f.fromOrigin(x))
	f.smooth.Grad(dst, x)
	floats.Add(dst, subgradient)
}

func (f shiftedPenalty) SmoothPart() gdkit.Objective { return f.smooth }

func (f shiftedPenalty) Prox(x vec, step float64) {
	floats.Sub(x, f.origin)
	f.penalty.Prox(x, step)
	floats.Add(x, f.origin)
}
