package tex

import (
	"slices"
	"strconv"
	"strings"
)

// A box returns TeX that the typesetter sets rightly, given the style that the box finds itself in.
type box func(style) string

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

// smaller is for a box that the typesetter will put in the style of a script.
func smaller(b box) box { return func(s style) string { return b(s.script()) } }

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
	blank // its neighbours are spaced as if it were not there
)

// A placement says where an atom's scripts go.
type placement int

const (
	beside placement = iota
	stackedInDisplay
	stacked
)

// An atom is a symbol or a box, with its scripts.
type atom struct {
	class        class
	body         box
	below, above box
	primes       int
	limits       placement
	restylings   []restyling

	closes     bool   // whether it is spaced on its right as a closing bracket is
	character  string // if that is all it is, for \not
	unaccented box    // what its scripts go by, if it has an accent
	parts      []atom // what is spaced in its place, unless it has scripts
	direction  token  // to a table, such as \hline, if it is one
}

func atomOf(c class, body box) []atom { return []atom{{class: c, body: body}} }
func ordinaryAtom(body box) []atom    { return atomOf(ordinary, body) }

// restyle applies changes outside those that the atoms already have.
func restyle(atoms []atom, changes ...restyling) []atom {
	for i := range atoms {
		atoms[i].restylings = slices.Concat(changes, atoms[i].restylings)
	}
	return atoms
}

func (a atom) hasScripts() bool { return a.below != nil || a.above != nil || a.primes > 0 }

// spacing is the table of chapter 18 of The TeXbook, in eighteenths of an em, by the classes on the
// left and on the right. Scripts keep only the spaces that are negative here.
var spacing = [blank][blank]float64{
	ordinary:    {0, -3, 4, 5, 0, 0, 0, 3},
	operator:    {-3, -3, 0, 5, 0, 0, 0, 3},
	binary:      {4, 4, 0, 0, 4, 0, 0, 4},
	relation:    {5, 5, 0, 0, 5, 0, 0, 5},
	closing:     {0, -3, 4, 5, 0, 0, 0, 3},
	punctuation: {3, 3, 0, 3, 3, 3, 3, 3},
	inner:       {3, -3, 4, 5, 3, 0, 3, 3},
}

// row sets atoms side by side. Each is in braces, so the typesetter neither spaces it nor lets it read on.
func row(atoms []atom) box {
	atoms = withSigns(spliced(atoms))
	return func(outer style) string {
		var tex strings.Builder
		left := blank
		for _, a := range atoms {
			s := outer.with(a.restylings...)
			if left != blank && a.class != blank {
				if space := spacing[left][a.class]; space < 0 || space > 0 && s.level == 0 {
					tex.WriteString(kern(max(space, -space) / 18 * s.scale() / outer.scale()))
				}
			}
			if a.closes {
				left = closing
			} else if a.class != blank {
				left = a.class
			}
			tex.WriteString(outer.switchTo(s, a.write(s)))
			checkLength(&tex)
		}
		return tex.String()
	}
}

// longest bounds the TeX that the typesetter is given, in bytes.
const longest = 1 << 20

func checkLength(tex *strings.Builder) {
	if tex.Len() > longest {
		fail("it is too long")
	}
}

func spliced(atoms []atom) (flat []atom) {
	for _, a := range atoms {
		if a.parts != nil && !a.hasScripts() {
			flat = append(flat, restyle(spliced(a.parts), a.restylings...)...)
		} else {
			flat = append(flat, a)
		}
	}
	return flat
}

// withSigns makes ordinary each binary operator that lacks an operand, such as the sign in -1.
func withSigns(atoms []atom) []atom {
	left := &atom{class: opening}
	for i := range atoms {
		a := &atoms[i]
		switch {
		case a.class == blank:
			continue
		case a.class == binary && left.class != ordinary && left.class != closing && left.class != inner:
			a.class = ordinary
		case left.class == binary && (a.class == relation || a.class == closing || a.class == punctuation):
			left.class = ordinary
		}
		left = a
	}
	if left.class == binary && left == &atoms[len(atoms)-1] {
		left.class = ordinary
	}
	return atoms
}

func (a atom) write(s style) string {
	body := a.body(s)
	if !a.hasScripts() {
		return body
	}
	var below, above string
	if a.below != nil {
		below = "{" + a.below(s.script()) + "}"
	}
	if a.above != nil {
		above = a.above(s.script())
	}
	if above = strings.Repeat(`{\prime}`, a.primes) + above; above != "" {
		above = "{" + above + "}"
	}
	if stacks := a.limits == stacked || a.limits == stackedInDisplay && s.display; stacks && (a.primes == 0 || a.above != nil || a.below != nil) {
		return map[[2]bool]string{{true, true}: `\overunderset`, {true, false}: `\overset`, {false, true}: `\underset`}[[2]bool{above != "", below != ""}] + above + below + "{" + body + "}"
	}
	if body = "{" + body + "}"; a.unaccented != nil {
		body = `\rlap` + body + `{\phantom{` + a.unaccented(s) + "}}"
	}
	if below != "" {
		body += "_" + below
	}
	if above != "" {
		body += "^" + above
	}
	return body
}

func em(length float64) string { return strconv.FormatFloat(length, 'f', 3, 64) + "em" }

func kern(length float64) string { return `\kern` + em(length) + " " }
