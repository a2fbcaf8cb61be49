package tex

import "slices"

// fixedSpaces are widths, in eighteenths of an em.
var fixedSpaces = map[token]float64{
	`\,`: 3, `\thinspace`: 3, `\:`: 4, `\>`: 4, `\;`: 5,
	`\!`: -3, `\negthinspace`: -3, `\negmedspace`: -4, `\negthickspace`: -5,
	`\enspace`: 9, `\quad`: 18, `\qquad`: 36,
}

// variableSpaces take their width as an argument.
var variableSpaces = []token{`\hskip`, `\hspace`, `\kern`, `\mskip`, `\mspace`, `\mkern`}

func isSpaceCommand(t token) bool {
	_, isFixed := fixedSpaces[t]
	return isFixed || slices.Contains(variableSpaces, t)
}

func spaceCommands() commandTable {
	all := commandTable{}
	for name := range fixedSpaces {
		all[string(name)] = fixedSpace
	}
	for _, name := range variableSpaces {
		all[string(name)] = variableSpace
	}
	return all
}

// fixedSpace is as wide in a script as it is outside.
func fixedSpace(_ *parser, name token) []atom {
	space := literal(kern(fixedSpaces[name] / 18))
	return atomOf(noClass, space.with(setMathStyle(`\textstyle`)))
}

func variableSpace(p *parser, name token) []atom {
	width := p.lengthArg(name)
	return atomOf(noClass, literal(kern(width)))
}
