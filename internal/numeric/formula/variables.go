package formula

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// headPattern matches "f =" or "f(x, y) =", and captures the name and the list.
var headPattern = regexp.MustCompile(`^\s*([a-z])\s*(?:\(([^()]*)\))?\s*=`)

// CompareVariables orders variables as coordinates: x, y, z, w, or else by their numbers.
func CompareVariables(a, b string) int {
	rank := func(name string) int {
		if index, err := strconv.Atoi(name[1:]); err == nil {
			return index
		}
		return strings.Index("xyzw", name)
	}
	return rank(a) - rank(b)
}

func spell(variable string) string { return strings.ReplaceAll(variable, "_", "") }

// numberVariables gives each variable its coordinate, and returns their names in that order.
func (p *parser) numberVariables() []string {
	var used []string
	first := map[string]token{}
	for i := range p.nodes {
		if use, ok := p.uses[i]; ok && !slices.Contains(used, spell(use.text)) {
			used, first[spell(use.text)] = append(used, spell(use.text)), use
		}
	}
	if len(used) == 0 {
		p.fail(token{position: 1}, "the formula has no variable; use x")
		return nil
	}
	listed := p.head(first)
	all := slices.Clone(used)
	for _, name := range listed {
		if !slices.Contains(all, name) {
			all, first[name] = append(all, name), token{position: 1}
		}
	}
	for _, name := range all[1:] {
		if a := all[0]; len(a)+len(name) > 2 && (len(a) == 1 || len(name) == 1 || a[0] != name[0]) {
			p.fail(first[name], fmt.Sprintf("%s cannot be used beside %s; for a power write ^", name, a))
		}
	}
	slices.SortFunc(all, CompareVariables)
	for i, name := range all {
		if wanted := name[:1] + strconv.Itoa(i+1); len(name) > 1 && name != wanted {
			p.fail(first[name], fmt.Sprintf("%s is used but %s is not; variables are numbered from 1, and a power is written with ^", name, wanted))
		} else if i == MaxVariables {
			p.fail(first[name], fmt.Sprintf("there are more than %d variables", MaxVariables))
		} else if listed != nil && !slices.Contains(listed, name) {
			p.fail(first[name], fmt.Sprintf("%s is not among the variables (%s) before the =", name, strings.Join(listed, ", ")))
		}
	}
	if listed != nil {
		all = listed
	}
	for i, use := range p.uses {
		p.nodes[i].a = slices.Index(all, spell(use.text))
	}
	return all
}

// head returns the variables that are listed before an =. A list that is cut short by dots, or that
// has none of the variables in use, as in f(w) = x² + y², only labels the formula, and gives nil.
func (p *parser) head(used map[string]token) []string {
	match := headPattern.FindStringSubmatch(plain(p.source))
	if match == nil {
		return nil
	}
	names := strings.Split(strings.Join(strings.Fields(spell(match[2])), ""), ",")
	if use, ok := used[match[1]]; ok && !slices.Contains(names, match[1]) {
		p.fail(use, match[1]+" stands on both sides of the =, which makes an equation and not a function")
	}
	if strings.ContainsAny(match[2], ".…") || !slices.ContainsFunc(names, func(name string) bool { _, ok := used[name]; return ok }) {
		return nil
	}
	for i, name := range names {
		if name == "" || variablePattern.FindString(name) != name || slices.Index(names, name) != i {
			p.fail(token{position: 1}, fmt.Sprintf("(%s) is not a list of different variables, such as (x, y) or (w1, w2)", match[2]))
			return nil
		}
	}
	return names
}
