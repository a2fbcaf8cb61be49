package known

import (
	"errors"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/internal/constraint"
)

// combine does what a sum and a maximum share. It brings the parts to the same variables, lets
// rule combine them without their constraints, and gives the result all the constraints.
// One part alone keeps all its facts.
func combine(name string, parts []*Properties, rule func(parts []*Properties) *Properties) *Properties {
	if len(parts) == 1 {
		f := parts[0].clone()
		f.Name = name
		return f
	}
	var err error
	if len(parts) == 0 {
		err = errors.New("a sum or a maximum needs at least one objective")
	}
	for _, part := range parts {
		err = errors.Join(err, part.fault())
	}
	if err != nil {
		return &Properties{Name: name, Err: err}
	}
	shape := &Properties{}
	parts, err = shape.align(parts)
	if err != nil {
		return &Properties{Name: name, Err: err}
	}

	var set constraint.Set
	for i, part := range parts {
		set = constraint.Intersect(set, part.Set)
		if part.Set != nil {
			parts[i] = part.Unconstrained()
		}
	}
	f := rule(parts)
	f.Name = name
	f.Dim = shape.Dim
	f.Variables = shape.Variables
	f.Letters = shape.Letters
	if f.Differenced {
		f.DifferencesIn = func(set constraint.Set) *Properties {
			inside := make([]*Properties, len(parts))
			for i, part := range parts {
				inside[i] = part.differencesIn(set)
			}
			return rule(inside)
		}
	}
	return f.Within(set)
}

// shared returns the facts that a sum and a maximum get from their parts in the same way.
func shared(parts []*Properties) *Properties {
	f := &Properties{Convex: true}
	for _, part := range parts {
		f.Convex = f.Convex && part.Convex
		f.Differenced = f.Differenced || part.Differenced
		f.Data = append(f.Data, part.Data...)
	}
	f.Check = func(dim int) error {
		for _, part := range parts {
			if err := part.check(dim); err != nil {
				return err
			}
		}
		return nil
	}
	return f
}

func all(parts []*Properties, has func(*Properties) bool) bool {
	return !slices.ContainsFunc(parts, func(part *Properties) bool { return !has(part) })
}

func joinNames(parts []*Properties, separator string) string {
	names := make([]string, len(parts))
	for i, part := range parts {
		names[i] = part.String()
	}
	return strings.Join(names, separator)
}
