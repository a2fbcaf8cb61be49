package tex

import "strings"

// widths are in eighteenths of an em.
var widths = map[token]float64{
	`\,`: 3, `\thinspace`: 3, `\:`: 4, `\>`: 4, `\;`: 5, `\!`: -3, `\negthinspace`: -3, `\negmedspace`: -4, `\negthickspace`: -5, `\enspace`: 9, `\quad`: 18, `\qquad`: 36,
}

var spaceCommands = func() []string {
	names := strings.Fields(`\hskip \hspace \kern \mskip \mspace \mkern`)
	for name := range widths {
		names = append(names, string(name))
	}
	return names
}()

func spaces() commands {
	return commands{strings.Join(spaceCommands, " "): func(p *parser, name token) []atom {
		if width, fixed := widths[name]; fixed {
			return atomOf(blank, literal(kern(width/18)).in(atLevel(`\textstyle`))) // as wide in a script
		}
		return atomOf(blank, literal(kern(p.length(name))))
	}}
}
