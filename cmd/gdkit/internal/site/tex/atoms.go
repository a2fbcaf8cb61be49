package tex

import (
	"slices"
	"strings"
)

// A box returns TeX that the typesetter handles correctly, given the style around the box.
type box func(style) string

// literal returns a box that is the same in every style.
func literal(tex string) box { return func(style) string { return tex } }

// call returns a box that gives arguments to a command of the typesetter's.
func call(name token, arguments ...box) box {
	return func(s style) string {
		tex := string(name)
		for _, argument := range arguments {
			tex += "{" + argument(s) + "}"
		}
		return tex
	}
}

// asScript is for a box that the typesetter will put in the style of a script.
func asScript(b box) box { return func(s style) string { return b(s.script()) } }

// A class decides the space on each side of an atom.
type class int

const (
	ordinary class = iota
	operator
	binary
	relation
	opening
	closing
	punctuation
	inner
	noClass // its neighbours are spaced as if it were not there
)

// A limitsMode says when an atom's scripts go above and below it, rather than beside it.
type limitsMode int

const (
	noLimits limitsMode = iota
	displayLimits
	alwaysLimits
)

// An atom is a symbol or a box, with its scripts.
type atom struct {
	class                  class
	nucleus                box
	subscript, superscript box
	primes                 int
	limits                 limitsMode
	styleChanges           []styleChange

	endsAsClosing bool   // whether it is spaced on its right as a closing bracket is
	character     string // set if it is a single character, for \not
	accentBase    box    // if it has an accent, its scripts are placed as they would be on this
	parts         []atom // these are spaced in its place, unless it has scripts
	tableCommand  token  // set if it is an instruction to a table, such as \hline
}

// atomOf returns a list of one atom, which is what most commands return.
func atomOf(c class, nucleus box) []atom { return []atom{{class: c, nucleus: nucleus}} }

func ordinaryAtom(nucleus box) []atom { return atomOf(ordinary, nucleus) }

// emptyAtom shows nothing, but its class affects the spaces around it.
func emptyAtom(c class) []atom { return atomOf(c, literal("")) }

// restyle applies changes before those that the atoms already have. It works in place.
func restyle(atoms []atom, changes ...styleChange) []atom {
	for i := range atoms {
		atoms[i].styleChanges = slices.Concat(changes, atoms[i].styleChanges)
	}
	return atoms
}

func (a atom) hasScripts() bool {
	return a.subscript != nil || a.superscript != nil || a.primes > 0
}

// hasLimits reports whether the scripts go above and below. Primes alone never do.
func (a atom) hasLimits(s style) bool {
	allowed := a.limits == alwaysLimits || a.limits == displayLimits && s.display
	return allowed && (a.primes == 0 || a.superscript != nil || a.subscript != nil)
}

// write returns the atom with its scripts, as TeX for the typesetter.
func (a atom) write(s style) string {
	nucleus := a.nucleus(s)
	if !a.hasScripts() {
		return nucleus
	}
	tex := "{" + nucleus + "}"
	below, above := a.writeScripts(s)
	if a.hasLimits(s) {
		return limitsCommand(below, above) + above + below + tex
	}
	if a.accentBase != nil {
		tex = `\rlap` + tex + `{\phantom{` + a.accentBase(s) + "}}"
	}
	if below != "" {
		tex += "_" + below
	}
	if above != "" {
		tex += "^" + above
	}
	return tex
}

// writeScripts returns each script in braces, or "" for one that is absent.
func (a atom) writeScripts(s style) (below, above string) {
	if a.subscript != nil {
		below = "{" + a.subscript(s.script()) + "}"
	}
	above = strings.Repeat(`{\prime}`, a.primes)
	if a.superscript != nil {
		above += a.superscript(s.script())
	}
	if above != "" {
		above = "{" + above + "}"
	}
	return below, above
}

func limitsCommand(below, above string) string {
	switch {
	case above != "" && below != "":
		return `\overunderset`
	case above != "":
		return `\overset`
	case below != "":
		return `\underset`
	}
	return ""
}
