package objective

import (
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

func propertiesOf(objectives []gdkit.Objective) (parts []*known.Properties) {
	for _, objective := range objectives {
		parts = append(parts, &From(objective).properties)
	}
	return parts
}

// Sum adds objectives. Their constants add too. If just one of them has a kink
// and a prox, the sum suits the proximal methods. Sums of squares add up to a sum
// of squares, and a loss on data keeps its terms for the stochastic methods.
// An [Indicator] constrains the sum to its set.
//
// Formulas combine as if typed in one piece, so the sum of "x^2" and "y^2" has two
// variables. Beyond that, the sum takes the longest list of variables that a part
// has. A part whose variables are all in that list is matched by name. Any other
// takes the whole point by position, as [Abs] does beside a formula in x, and it
// is an error if that would put one name in two places.
func Sum(objectives ...gdkit.Objective) *Function {
	return function(*known.Sum(propertiesOf(objectives)...))
}

// Scale multiplies an objective by factor. A negative factor turns it upside
// down, so that minimising it maximises the original. A constraint stays as it is.
func Scale(factor float64, objective gdkit.Objective) *Function {
	if !kernel.Finite(factor) {
		return malformed("the factor is %v; it must be finite", factor)
	}
	return function(*known.Scale(factor, &From(objective).properties))
}

// Max is the pointwise maximum. Its Grad is that of the first objective to attain
// it, which is a subgradient when they are all convex (Xambó). Variables are
// matched as in a [Sum].
func Max(objectives ...gdkit.Objective) *Function {
	return function(*known.Max(propertiesOf(objectives)...))
}
