package constraint

import (
	"errors"
	"reflect"
)

// An intersection is the points that lie in two sets.
type intersection struct {
	first, second Set
	box           Bounded // nil unless both are boxes
}

// Intersect returns the set of the points that lie in both.
func Intersect(first, second Set) Set {
	if includes(first, second) {
		return first
	}
	if includes(second, first) {
		return second
	}
	both := &intersection{first: first, second: second}
	firstBox := AsBox(first)
	secondBox := AsBox(second)
	if firstBox != nil && secondBox == nil {
		both.first, both.second = second, first // the last projection holds exactly, as bounds should
	}
	if firstBox != nil && secondBox != nil {
		both.box = boundsFunc(func(i int) (lower, upper float64) {
			lower1, upper1 := firstBox.Bounds(i)
			lower2, upper2 := secondBox.Bounds(i)
			return max(lower1, lower2), min(upper1, upper2)
		})
	}
	return both
}

// includes reports whether set already has the other's constraint, as it does if they are equal.
func includes(set, other Set) bool {
	if other == nil || reflect.DeepEqual(set, other) {
		return true
	}
	both, ok := set.(*intersection)
	return ok && (includes(both.first, other) || includes(both.second, other))
}

func (s *intersection) asBox() Bounded { return s.box }

// Project implements [Set].
func (s *intersection) Project(w []float64) {
	if s.box == nil {
		s.projectByDykstra(w)
		return
	}
	s.first.Project(w)
	s.second.Project(w)
}

// projectByDykstra starts again from its own result until that is in both sets. From a distant
// point the iteration ends with that point's rounding error, or does not end at all.
func (s *intersection) projectByDykstra(w []float64) {
	const maxRestarts = 10
	for range maxRestarts {
		dykstra(w, s.first.Project, s.second.Project)
		if Contains(s, w) {
			return
		}
	}
}

// Validate implements [Validator]. It finds an empty intersection by projecting the origin.
func (s *intersection) Validate(dim int) error {
	if err := errors.Join(Validate(s.first, dim), Validate(s.second, dim)); err != nil {
		return err
	}
	point := make([]float64, dim)
	s.Project(point)
	if !Contains(s, point) {
		return errors.New("the problem has two sets with no point in common, or that only touch")
	}
	return nil
}
