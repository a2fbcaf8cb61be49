package tex

// decorationCommands are the commands that put something over, under or through their argument.
func decorationCommands() commandTable {
	return commandTable{
		`\hat \widehat \tilde \widetilde \bar \vec \dot \ddot`: accent,
		`\dddot \ddddot \acute \grave \breve \check \mathring`: accent,

		`\overrightarrow \overleftarrow \underrightarrow \underleftarrow`: passThrough,
		`\overbrace \underbrace \overbracket \underbracket`:               horizontalBrace,

		`\xrightarrow \xleftarrow \xleftrightarrow`: extensibleArrow,
		`\xRightarrow \xLeftarrow \xLeftrightarrow`: extensibleArrow,
		`\xmapsto \xhookleftarrow \xhookrightarrow`: extensibleArrow,

		`\overline`:                        overline,
		`\underline`:                       underline,
		`\cancel \bcancel \xcancel`:        cancel,
		`\cancelto`:                        cancelTo,
		`\sqrt`:                            sqrt,
		`\overset \underset \overunderset`: overUnderSet,
		`\prescript`:                       prescript,
	}
}

func accent(p *parser, name token) []atom {
	base := p.boxArg(name)
	return []atom{{nucleus: call(name, base), accentBase: base}}
}

func horizontalBrace(p *parser, name token) []atom {
	return []atom{{nucleus: call(name, p.boxArg(name)), limits: alwaysLimits}}
}

// extensibleArrow reads \xrightarrow[below]{above}, and its like.
func extensibleArrow(p *parser, name token) []atom {
	option := p.optionalArg()
	above := asScript(p.boxArg(name))
	if option == nil {
		return atomOf(relation, call(name, above))
	}
	below := asScript(hbox(p.nested(option).parseAll()))
	return atomOf(relation, func(s style) string {
		withOption := name + token("[{"+below(s)+"}]")
		return call(withOption, above)(s)
	})
}

func overline(p *parser, name token) []atom {
	content := call(`\cramped`, p.boxArg(name))
	return ordinaryAtom(withLine(content, true))
}

func underline(p *parser, name token) []atom {
	return ordinaryAtom(withLine(p.boxArg(name), false))
}

// withLine draws a line over a box, or under it.
func withLine(b box, over bool) box {
	return func(s style) string {
		c := canvas{outer: s}
		m := c.measure(b, s)
		thickness := 0.04 * s.scale()
		gap := 0.178 * s.scale()
		margin := 0.1 * s.scale()
		c.place(0, 0, m)
		if over {
			c.rule(0, m.height+gap, m.width, thickness)
			c.height += margin
		} else {
			c.rule(0, -m.depth-gap-thickness, m.width, thickness)
			c.depth += margin
		}
		return c.finish()
	}
}

func cancel(p *parser, name token) []atom {
	p.optionalArg() // the attributes of its line
	return passThrough(p, name)
}

func cancelTo(p *parser, name token) []atom {
	value := asScript(p.boxArg(name))
	cancelled := p.boxArg(name)
	return ordinaryAtom(call(name, value, cancelled))
}

func sqrt(p *parser, name token) []atom {
	if option := p.optionalArg(); option != nil {
		index := hbox(p.nested(option).parseAll())
		return ordinaryAtom(nthRoot(index, p.boxArg(name)))
	}
	return ordinaryAtom(call(name, hbox(p.radicandArg())))
}

// radicandArg reads an argument, or a fraction that has no braces round it.
func (p *parser) radicandArg() []atom {
	p.skipSpaces()
	if p.peek() == `\frac` {
		return p.parseOperand(`\sqrt`)
	}
	return p.atomsArg(`\sqrt`)
}

func nthRoot(index, radicand box) box {
	cramped := call(`\cramped`, radicand)
	return func(s style) string {
		return `\sqrt[{` + index(s.script().script()) + "}]{" + cramped(s) + "}"
	}
}

// overUnderSet sets boxes over or under a symbol, which keeps its class.
func overUnderSet(p *parser, name token) []atom {
	a := atom{limits: alwaysLimits}
	if name != `\underset` {
		a.superscript = p.boxArg(name)
	}
	if name != `\overset` {
		a.subscript = p.boxArg(name)
	}
	base := p.atomsArg(name)
	a.nucleus = hbox(base)
	if len(base) == 1 {
		a.class = base[0].class
	}
	return atomOf(a.class, a.write)
}

func prescript(p *parser, name token) []atom {
	above := asScript(p.boxArg(name))
	below := asScript(p.boxArg(name))
	base := p.boxArg(name)
	return ordinaryAtom(call(name, above, below, base))
}
