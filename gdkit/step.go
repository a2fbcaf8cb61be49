package gdkit

import (
	"errors"
	"fmt"
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// A StepRule chooses how far a method goes from s.W along direction.
type StepRule interface {
	Size(s *State, direction []float64) float64
}

// Schedule is a step rule that depends only on the step's number t, from 1.
type Schedule func(t int) float64

// Size implements [StepRule].
func (f Schedule) Size(s *State, _ []float64) float64 { return f(s.T) }

// String implements [fmt.Stringer].
func (Schedule) String() string { return "own schedule" }

// preparer is a built-in rule that checks its settings and fills in its defaults once a run.
type preparer interface {
	prepare(s *State) (StepRule, error)
}

// prepareStep returns the rule to use: rule, or fallback if there is none.
func prepareStep(s *State, rule, fallback StepRule) (StepRule, error) {
	if rule == nil {
		rule = fallback
	}
	if reflection.IsNil(rule) {
		return nil, errors.New("the step rule is nil")
	}
	if p, ok := rule.(preparer); ok {
		return p.prepare(s)
	}
	return rule, nil
}

// prepareStepWithoutSearch is prepareStep for a method that does not step from s.W along
// a direction of descent, and so cannot use a rule that looks at f there.
func prepareStepWithoutSearch(method string, s *State, rule, fallback StepRule) (StepRule, error) {
	switch rule.(type) {
	case Armijo, *Armijo, Exact, *Exact, Polyak, *Polyak:
		const format = "%s cannot use the %s rule; give it a Constant, InverseL, Decay or Schedule"
		if !reflection.IsNil(rule) {
			return nil, fmt.Errorf(format, method, nameOf(rule))
		}
	}
	return prepareStep(s, rule, fallback)
}

// Zero is 0 for a setting that takes another default when it is left out: Adam{Beta1: Zero}.
// Go cannot tell a plain 0 from a field that was left out. A setting that must be positive refuses it.
const Zero = math.SmallestNonzeroFloat64

func orDefault(setting, fallback float64) float64 {
	switch setting {
	case 0:
		return fallback
	case Zero:
		return 0
	}
	return setting
}

func positive(name string, x float64) error {
	x = orDefault(x, 0)
	if x > 0 && kernel.Finite(x) {
		return nil
	}
	return fmt.Errorf("%s is %v; it must be positive and finite", name, x)
}

func fraction(name string, x float64) error {
	if x >= 0 && x < 1 {
		return nil
	}
	return fmt.Errorf("%s is %v; it must be at least 0 and below 1", name, x)
}

// withStep names a method together with the step rule that it was given.
func withStep(method string, rule StepRule) string {
	if reflection.IsNil(rule) {
		return method
	}
	return method + ", " + nameOf(rule)
}
