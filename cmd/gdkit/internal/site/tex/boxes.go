package tex

import "regexp"

// boxCommands are the commands that hide, move or frame their argument.
func boxCommands() commandTable {
	return commandTable{
		`\phantom \vphantom \hphantom`:   passThrough,
		`\llap \rlap \mathclap \vcenter`: passThrough,
		`\smash`:                         smash,
		`\raise \lower`:                  raiseOrLower,
		`\rule`:                          ruleCommand,
		`\mathchoice`:                    mathChoice,
		`\fbox`:                          fbox,
		`\enclose`:                       enclose,
	}
}

func smash(p *parser, name token) []atom {
	withOption := name
	if side := p.optionalStringArg(); side == "t" || side == "b" {
		withOption += token("[" + side + "]")
	}
	return ordinaryAtom(call(withOption, p.boxArg(name)))
}

func raiseOrLower(p *parser, name token) []atom {
	height := p.lengthArg(name)
	if name == `\lower` {
		height = -height
	}
	content := hbox(p.parseOperand(name))
	return ordinaryAtom(raised(height, content))
}

// ruleCommand reads \rule[lift]{width}{height}.
func ruleCommand(p *parser, name token) []atom {
	var lift float64
	if option := p.optionalArg(); option != nil {
		lift = parseLength(detokenise(option), name)
	}
	width := p.lengthArg(name)
	height := p.lengthArg(name)
	return ordinaryAtom(raised(lift, literal(rule(width, height))))
}

func raised(height float64, b box) box {
	return func(s style) string {
		c := canvas{outer: s}
		c.place(0, height*s.scale(), c.measure(b, s))
		return c.finish()
	}
}

// mathChoice reads one argument for each of the four styles.
func mathChoice(p *parser, name token) []atom {
	var choices [4]box
	c := noClass
	for i := range choices {
		atoms := p.atomsArg(name)
		choices[i] = hbox(atoms)
		if len(atoms) > 0 {
			c = atoms[0].class
		}
	}
	return atomOf(c, func(s style) string {
		if s.display {
			return choices[0](s)
		}
		return choices[1+s.level](s)
	})
}

func fbox(p *parser, name token) []atom {
	return ordinaryAtom(call(`\enclose{box}`, p.textArg(name, font{})))
}

// supportedNotations matches the first argument of an \enclose that the typesetter can draw.
var supportedNotations = regexp.MustCompile(`^((box|roundedbox|circle|left|right|top|bottom|` +
	`(updiagonal|downdiagonal|horizontal|vertical)strike)[ ,]*)+$`)

func enclose(p *parser, name token) []atom {
	const unsupported = `handouts cannot draw this \enclose{%s}`
	notation := p.stringArg(name)
	if !supportedNotations.MatchString(notation) {
		fail(unsupported, notation)
	}
	if attributes := p.optionalArg(); attributes != nil {
		fail(unsupported, notation)
	}
	return ordinaryAtom(call(name+token("{"+notation+"}"), p.boxArg(name)))
}
