package known

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/internal/numeric/formula"
)

// align gives f its variables, and returns the parts as functions of all of them.
//
// Formulas in letters come first: together they have every letter that any has,
// as if typed in one piece. Then f takes the longest list of names. A part whose
// names are all in that list is matched by name, and any other by position.
func (f *Properties) align(parts []*Properties) ([]*Properties, error) {
	parts = slices.Clone(parts)
	var letters []string
	for _, part := range parts {
		letters = append(letters, part.Letters...)
	}
	slices.SortFunc(letters, formula.CompareVariables)
	letters = slices.Compact(letters)
	hasAll := func(part *Properties) bool { return len(part.Letters) == len(letters) }
	if i := slices.IndexFunc(parts, hasAll); i >= 0 {
		letters = parts[i].Letters // its head may have put them in another order
	}
	for i, part := range parts {
		if part.Letters != nil && !slices.Equal(part.Letters, letters) {
			parts[i] = part.embed(letters, indicesOf(part.Letters, letters))
			parts[i].Letters = letters
		}
		if names := parts[i].names(); len(names) > len(f.Variables) {
			f.Variables = names
		}
	}
	var sized *Properties
	for i := range parts {
		part, err := parts[i].matched(f.Variables)
		if err != nil {
			return nil, err
		}
		parts[i] = part
		if part.Letters != nil {
			f.Letters = part.Letters
		}
		if part.Dim != 0 && sized == nil {
			sized = part
			f.Dim = part.Dim
		} else if part.Dim != 0 && part.Dim != f.Dim {
			const format = "%s takes points of length %d and %s points of length %d, so they cannot be combined"
			return nil, fmt.Errorf(format, sized, f.Dim, part, part.Dim)
		}
	}
	return parts, nil
}

// names returns the variables, if each coordinate has one.
func (f *Properties) names() []string {
	if f.Dim != 0 && f.Dim != len(f.Variables) {
		return nil
	}
	return f.Variables
}

// matched returns f as a function of the variables.
func (f *Properties) matched(variables []string) (*Properties, error) {
	names := f.names()
	if len(names) == 0 || slices.Equal(names, variables) {
		return f, nil
	}
	places := indicesOf(names, variables)
	if !slices.Contains(places, -1) {
		return f.embed(variables, places), nil
	}
	for i, place := range places {
		if place >= 0 && place != i {
			const format = "%s is coordinate %d of %s, but %d of (%s); give the parts the same variables"
			return nil, fmt.Errorf(format, names[i], i+1, f, place+1, strings.Join(variables, ", "))
		}
	}
	return f, nil
}

// indicesOf returns where each name stands among the variables, or -1. Names that are alike
// are paired in order.
func indicesOf(names, variables []string) []int {
	free := map[string][]int{}
	for i, name := range variables {
		free[name] = append(free[name], i)
	}
	places := slices.Repeat([]int{-1}, len(names))
	for i, name := range names {
		if left := free[name]; len(left) > 0 {
			places[i] = left[0]
			free[name] = left[1:]
		}
	}
	return places
}
