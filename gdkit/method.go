package gdkit

import (
	"fmt"
	"reflect"

	"github.com/gdkit-go/gdkit/internal/known"
)

// A Method is an update rule. Stopping, recording and averaging are done around it, so a new
// method is only its formula. The built-in methods use nothing of [State] that yours cannot.
//
// A method that is also a [fmt.Stringer] is called by that name in figures.
type Method interface {
	// Start checks the method's settings and returns its update for one run.
	// What the method remembers between steps lives in that closure.
	Start(s *State) (Update, error)
}

// An Update takes one step, by changing [State].W in place.
type Update func()

// problemOf returns what is known of the run's objective, with all its constraints.
func problemOf(s *State) *known.Properties { return known.Of(s.Objective).Within(s.Set()) }

func nameOf(x any) string {
	if x == nil {
		return "no method"
	}
	if named, ok := x.(fmt.Stringer); ok {
		return named.String()
	}
	return typeName(x)
}

func typeName(x any) string { return reflect.Indirect(reflect.ValueOf(x)).Type().Name() }

func lacks(method string, capability string) error {
	return fmt.Errorf("%s needs an objective with %s, and this one has none", method, capability)
}

// vectorLike returns as many zeros as w has coordinates.
func vectorLike(w []float64) []float64 { return make([]float64, len(w)) }
