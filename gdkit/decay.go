package gdkit

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Decay is the family of decreasing steps in Karagiannis's Note 12:
//
//	ηₜ = (C / max(t, Hold))^Power + Floor
type Decay struct {
	C     float64 // the scale; 1 if left out
	Power float64 // how fast the step falls, usually from 0.5 to 1; 0.5 if left out
	Floor float64 // the limit of the step; 0 if left out
	Hold  int     // the step is constant until t = Hold; 0 if left out
}

// Size implements [StepRule].
func (d Decay) Size(s *State, _ []float64) float64 {
	return math.Pow(cmp.Or(d.C, 1)/float64(max(s.T, d.Hold, 1)), cmp.Or(d.Power, 0.5)) + d.Floor
}

// String implements [fmt.Stringer].
func (d Decay) String() string {
	t := "t"
	if d.Hold > 1 {
		t = fmt.Sprintf("max(t, %d)", d.Hold)
	}
	formula := text.Digits(cmp.Or(d.C, 1), 3) + "/" + t
	switch power := cmp.Or(d.Power, 0.5); power {
	case 1:
	case 0.5:
		formula = "√(" + formula + ")"
	default:
		formula = "(" + formula + ")^" + text.Digits(power, 3)
	}
	if d.Floor != 0 {
		formula += " + " + text.Digits(d.Floor, 3)
	}
	return "η = " + formula
}

func (d Decay) prepare(*State) (StepRule, error) {
	if !(d.Floor >= 0 && kernel.Finite(d.Floor)) || d.Hold < 0 {
		const format = "Decay.Floor is %v and Decay.Hold is %d; both must be finite and not negative"
		return nil, fmt.Errorf(format, d.Floor, d.Hold)
	}
	return d, errors.Join(positive("Decay.C", cmp.Or(d.C, 1)), positive("Decay.Power", cmp.Or(d.Power, 0.5)))
}
