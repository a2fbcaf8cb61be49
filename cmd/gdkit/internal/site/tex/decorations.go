package tex

import "strings"

// ornaments are what goes over, under or through a box.
func ornaments() commands {
	return commands{
		`\hat \widehat \tilde \widetilde \bar \vec \dot \ddot \dddot \ddddot \acute \grave \breve \check \mathring`: accent,
		`\overrightarrow \overleftarrow \underrightarrow \underleftarrow \cancel \bcancel \xcancel`: func(p *parser, name token) []atom {
			if strings.HasSuffix(string(name), "cancel") {
				p.option()
			}
			return ordinaryAtom(call(name, p.box(name)))
		},
		`\overbrace \underbrace \overbracket \underbracket`: func(p *parser, name token) []atom {
			return []atom{{body: call(name, p.box(name)), limits: stacked}}
		},
		`\overline`:  func(p *parser, name token) []atom { return ordinaryAtom(lined(call(`\cramped`, p.box(name)), true)) },
		`\underline`: func(p *parser, name token) []atom { return ordinaryAtom(lined(p.box(name), false)) },
		`\cancelto`: func(p *parser, name token) []atom {
			return ordinaryAtom(call(name, smaller(p.box(name)), p.box(name)))
		},
		`\sqrt`: func(p *parser, name token) []atom {
			if degree := p.option(); degree != nil {
				return ordinaryAtom(root(row(p.nested(degree).whole()), p.box(name)))
			}
			return ordinaryAtom(call(name, row(p.radicand())))
		},
		`\overset \underset \overunderset`: stack,
		`\xrightarrow \xleftarrow \xleftrightarrow \xRightarrow \xLeftarrow \xLeftrightarrow \xmapsto \xhookleftarrow \xhookrightarrow`: func(p *parser, name token) []atom {
			option, above := p.option(), smaller(p.box(name))
			if option == nil {
				return atomOf(relation, call(name, above))
			}
			below := smaller(row(p.nested(option).whole()))
			return atomOf(relation, func(s style) string { return call(name+token("[{"+below(s)+"}]"), above)(s) })
		},
		`\prescript`: func(p *parser, name token) []atom {
			return ordinaryAtom(call(name, smaller(p.box(name)), smaller(p.box(name)), p.box(name)))
		},
	}
}

func accent(p *parser, name token) []atom {
	base := p.box(name)
	return []atom{{body: call(name, base), unaccented: base}}
}

// radicand reads an argument, or a fraction that has no braces round it.
func (p *parser) radicand() []atom {
	if p.upcoming() == `\frac` {
		return p.operand(`\sqrt`)
	}
	return p.atoms(`\sqrt`)
}

func root(degree, radicand box) box {
	return func(s style) string {
		return `\sqrt[{` + degree(s.script().script()) + "}]{" + call(`\cramped`, radicand)(s) + "}"
	}
}

// stack sets boxes over or under a symbol, which keeps its class.
func stack(p *parser, name token) []atom {
	a := atom{limits: stacked}
	if name != `\underset` {
		a.above = p.box(name)
	}
	if name != `\overset` {
		a.below = p.box(name)
	}
	base := p.atoms(name)
	if a.body = row(base); len(base) == 1 {
		a.class = base[0].class
	}
	return atomOf(a.class, a.write)
}

// lined draws a line over a box, or under it.
func lined(b box, over bool) box {
	return func(s style) string {
		c := canvas{outer: s}
		p, unit := c.measure(b, s), s.scale()
		thickness, gap, margin := 0.04*unit, 0.178*unit, 0.1*unit
		c.put(0, 0, p)
		if over {
			c.rule(0, p.height+gap, p.width, thickness)
			c.height += margin
		} else {
			c.rule(0, -p.depth-gap-thickness, p.width, thickness)
			c.depth += margin
		}
		return c.finish()
	}
}
