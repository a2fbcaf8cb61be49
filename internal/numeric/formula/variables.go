package formula

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// CompareVariables orders variables as coordinates: x, y, z, w, or else by their numbers.
func CompareVariables(a, b string) int {
	rank := func(name string) int {
		if index, err := strconv.Atoi(name[1:]); err == nil {
			return index
		}
		return strings.Index(variableLetters, name)
	}
	return rank(a) - rank(b)
}

// canonicalName spells x_1 as x1.
func canonicalName(variable string) string { return strings.ReplaceAll(variable, "_", "") }

// numberVariables gives each variable its coordinate, and returns their names in that order.
func (p *parser) numberVariables() []string {
	var names []string
	firstUse := map[string]token{}
	for i := range p.nodes {
		use, isVariable := p.uses[i]
		if name := canonicalName(use.text); isVariable && !slices.Contains(names, name) {
			names = append(names, name)
			firstUse[name] = use
		}
	}
	if len(names) == 0 {
		p.fail(token{position: 1}, "the formula has no variable; use x")
		return nil
	}
	listed := p.head(firstUse)
	for _, name := range listed {
		if !slices.Contains(names, name) {
			names = append(names, name)
			firstUse[name] = token{position: 1}
		}
	}
	for _, name := range names[1:] {
		if !sameFamily(names[0], name) {
			problem := fmt.Sprintf("%s cannot be used beside %s; for a power write ^", name, names[0])
			p.fail(firstUse[name], problem)
		}
	}
	slices.SortFunc(names, CompareVariables)
	for i, name := range names {
		if problem := coordinateProblem(name, i, listed); problem != "" {
			p.fail(firstUse[name], problem)
		}
	}
	if listed != nil {
		names = listed
	}
	for i, use := range p.uses {
		p.nodes[i].a = slices.Index(names, canonicalName(use.text))
	}
	return names
}

// sameFamily reports whether two variables are both plain letters, or are the same letter
// with numbers.
func sameFamily(a, b string) bool {
	if len(a) == 1 || len(b) == 1 {
		return len(a) == len(b)
	}
	return a[0] == b[0]
}

// coordinateProblem says why name cannot be the i-th variable in sorted order, or returns "".
func coordinateProblem(name string, i int, listed []string) string {
	wanted := name[:1] + strconv.Itoa(i+1)
	switch {
	case len(name) > 1 && name != wanted:
		return fmt.Sprintf("%s is used but %s is not; variables are numbered from 1, "+
			"and a power is written with ^", name, wanted)
	case i == MaxVariables:
		return fmt.Sprintf("there are more than %d variables", MaxVariables)
	case listed != nil && !slices.Contains(listed, name):
		return fmt.Sprintf("%s is not among the variables (%s) before the =",
			name, strings.Join(listed, ", "))
	}
	return ""
}

// head returns the variables that are listed before an =. A list that is cut short by dots, or that
// has none of the variables in use, as in f(w) = x² + y², only labels the formula, and gives nil.
func (p *parser) head(used map[string]token) []string {
	head, label, list := leadingHead(normalize(p.source))
	if head == "" {
		return nil
	}
	withoutSpaces := strings.Join(strings.Fields(canonicalName(list)), "")
	names := strings.Split(withoutSpaces, ",")
	if use, ok := used[label]; ok && !slices.Contains(names, label) {
		p.fail(use, label+" stands on both sides of the =, which makes an equation and not a function")
	}
	isUsed := func(name string) bool {
		_, ok := used[name]
		return ok
	}
	if strings.ContainsAny(list, ".…") || !slices.ContainsFunc(names, isUsed) {
		return nil
	}
	for i, name := range names {
		isVariable := name != "" && leadingVariable(name) == name
		if !isVariable || slices.Index(names, name) != i {
			p.fail(token{position: 1}, fmt.Sprintf(
				"(%s) is not a list of different variables, such as (x, y) or (w1, w2)", list))
			return nil
		}
	}
	return names
}
