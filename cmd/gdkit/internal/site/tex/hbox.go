package tex

import (
	"math"
	"strings"
)

// spacing is the table of chapter 18 of The TeXbook, in eighteenths of an em, by the classes on the
// left and on the right. Scripts keep only the spaces that are negative here.
var spacing = [noClass][noClass]float64{
	ordinary:    {0, -3, 4, 5, 0, 0, 0, 3},
	operator:    {-3, -3, 0, 5, 0, 0, 0, 3},
	binary:      {4, 4, 0, 0, 4, 0, 0, 4},
	relation:    {5, 5, 0, 0, 5, 0, 0, 5},
	closing:     {0, -3, 4, 5, 0, 0, 0, 3},
	punctuation: {3, 3, 0, 3, 3, 3, 3, 3},
	inner:       {3, -3, 4, 5, 3, 0, 3, 3},
}

// spaceBetween returns the space between atoms of two classes, in ems of the style.
func spaceBetween(left, right class, s style) float64 {
	if left == noClass || right == noClass {
		return 0
	}
	space := spacing[left][right]
	if space > 0 && s.level > 0 {
		return 0
	}
	return math.Abs(space) / 18
}

// hbox sets atoms side by side. Each is in braces, so the typesetter neither spaces it nor takes
// what follows for its argument.
func hbox(atoms []atom) box {
	atoms = markUnaryOperators(flatten(atoms))
	return func(outer style) string {
		var tex strings.Builder
		left := noClass
		for _, a := range atoms {
			s := outer.with(a.styleChanges...)
			if space := spaceBetween(left, a.class, s); space > 0 {
				tex.WriteString(kern(space * s.scale() / outer.scale()))
			}
			if a.endsAsClosing {
				left = closing
			} else if a.class != noClass {
				left = a.class
			}
			tex.WriteString(outer.switchTo(s, a.write(s)))
			checkSize(&tex)
		}
		return tex.String()
	}
}

// maxTeXBytes bounds the TeX that the typesetter is given.
const maxTeXBytes = 1 << 20

func checkSize(tex *strings.Builder) {
	if tex.Len() > maxTeXBytes {
		fail("it is too long")
	}
}

// flatten replaces each atom that has parts, and no scripts, with its parts.
func flatten(atoms []atom) (flat []atom) {
	for _, a := range atoms {
		if a.parts != nil && !a.hasScripts() {
			parts := restyle(flatten(a.parts), a.styleChanges...)
			flat = append(flat, parts...)
		} else {
			flat = append(flat, a)
		}
	}
	return flat
}

// markUnaryOperators makes ordinary each binary operator that lacks an operand, such as the sign
// in -1. It works in place.
func markUnaryOperators(atoms []atom) []atom {
	left := &atom{class: opening}
	for i := range atoms {
		a := &atoms[i]
		if a.class == noClass {
			continue
		}
		hasLeftOperand := left.class == ordinary || left.class == closing || left.class == inner
		endsExpression := a.class == relation || a.class == closing || a.class == punctuation
		switch {
		case a.class == binary && !hasLeftOperand:
			a.class = ordinary
		case left.class == binary && endsExpression:
			left.class = ordinary
		}
		left = a
	}
	if left.class == binary && left == &atoms[len(atoms)-1] {
		left.class = ordinary
	}
	return atoms
}
