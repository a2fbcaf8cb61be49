package tex

import (
	"regexp"
	"strings"
)

// boxes are the commands that hide, move, frame or colour what they hold.
func boxes() commands {
	return commands{
		`\phantom \vphantom \hphantom \llap \rlap \mathclap \vcenter`: func(p *parser, name token) []atom { return ordinaryAtom(call(name, p.box(name))) },
		`\smash`: func(p *parser, name token) []atom {
			if side := written(p.option()); side == "t" || side == "b" {
				return ordinaryAtom(call(name+token("["+side+"]"), p.box(name)))
			}
			return ordinaryAtom(call(name, p.box(name)))
		},
		`\raise \lower`: func(p *parser, name token) []atom {
			height := p.length(name) * map[token]float64{`\raise`: 1, `\lower`: -1}[name]
			return ordinaryAtom(raised(height, row(p.operand(name))))
		},
		`\rule`: func(p *parser, name token) []atom {
			var height float64
			if option := p.option(); option != nil {
				height = ems(written(option), name)
			}
			return ordinaryAtom(raised(height, literal(rule(p.length(name), p.length(name)))))
		},
		`\mathchoice`: mathChoice,
		`\fbox`: func(p *parser, name token) []atom {
			return ordinaryAtom(call(`\enclose{box}`, p.text(p.argument(name), font{})))
		},
		`\enclose`: func(p *parser, name token) []atom {
			notation := p.word(name)
			if !notations.MatchString(notation) || p.option() != nil {
				fail(`handouts cannot draw this \enclose{%s}`, notation)
			}
			return ordinaryAtom(call(name+token("{"+notation+"}"), p.box(name)))
		},
		`\textcolor`: func(p *parser, name token) []atom {
			colour := coloured(p.colour(name))
			parts := restyle(p.atoms(name), colour)
			return []atom{{body: row(parts), parts: parts}}
		},
		`\definecolor`: func(p *parser, name token) []atom {
			colour := p.word(name)
			p.formula.page.colours[colour] = p.colourIn(p.word(name), p.word(name))
			return nil
		},
		`\colorbox \fcolorbox`: func(p *parser, name token) []atom {
			b := backdrop{padding: ems("5px", name)}
			if name == `\fcolorbox` {
				b.edge, b.thickness = p.colour(name), ems("2px", name)
			}
			b.fill = p.colour(name)
			return ordinaryAtom(b.behind(p.text(p.argument(name), font{})))
		},
		`\bbox`: func(p *parser, name token) []atom {
			return ordinaryAtom(p.backdrop(written(p.option())).behind(p.box(name)))
		},
		`\href \style \class \cssId`: func(p *parser, name token) []atom {
			p.formula.warn("%s{%s} is left out, and what it holds is shown plainly", name, p.word(name))
			return p.atoms(name)
		},
		`\ce \pu`: func(p *parser, name token) []atom {
			return p.unchecked(name, written(append([]token{name}, braced(p.argument(name))...)))
		},
		`\require`: func(p *parser, name token) []atom {
			if extension := p.word(name); !strings.Contains(" "+loaded+" ", " "+extension+" ") {
				fail("JupyterLab has no extension called %q", extension)
			}
			return nil
		},
	}
}

// loaded are the extensions that JupyterLab's MathJax begins with. It can load no other.
const loaded = "action ams amscd base bbox boldsymbol braket bussproofs cancel cases centernot color colortbl configmacros empheq enclose extpfeil " +
	"gensymb html mathtools mhchem newcommand noerrors noundefined tagformat textcomp textmacros unicode upgreek verb"

var notations = regexp.MustCompile(`^((box|roundedbox|circle|left|right|top|bottom|(updiagonal|downdiagonal|horizontal|vertical)strike)[ ,]*)+$`)

// unchecked hands the author's own TeX to the typesetter, for chemistry and diagrams, which are languages of their own.
func (p *parser) unchecked(what token, tex string) []atom {
	p.formula.warn("%s is set without a check against JupyterLab; compare the two", what)
	return ordinaryAtom(literal(tex))
}

func raised(height float64, b box) box {
	return func(s style) string {
		c := canvas{outer: s}
		c.put(0, height*s.scale(), c.measure(b, s))
		return c.finish()
	}
}

func mathChoice(p *parser, name token) []atom {
	var choices [4]box
	kind := blank
	for i := range choices {
		atoms := p.atoms(name)
		if choices[i] = row(atoms); len(atoms) > 0 {
			kind = atoms[0].class
		}
	}
	return atomOf(kind, func(s style) string {
		if s.display {
			return choices[0](s)
		}
		return choices[1+s.level](s)
	})
}

// A backdrop is a fill and a frame. Its colours are as \color takes them, and either may be missing.
type backdrop struct {
	fill, edge         string
	padding, thickness float64
}

var (
	border   = regexp.MustCompile(`^border\s*:\s*(\S+)\s+solid\s*(\S*?)\s*;?$`)
	isLength = regexp.MustCompile(lengthPattern.String() + "$")
)

// backdrop reads the options of \bbox.
func (p *parser) backdrop(options string) (b backdrop) {
	for option := range strings.SplitSeq(options, ",") {
		option = strings.TrimSpace(option)
		switch edge := border.FindStringSubmatch(option); {
		case option == "":
		case edge != nil:
			if b.thickness = ems(edge[1], `\bbox`); edge[2] != "" {
				b.edge = p.colourIn("", edge[2])
			}
		case isLength.MatchString(option):
			b.padding = ems(option, `\bbox`)
		case strings.Contains(option, ":"):
			p.formula.warn(`the style %q of \bbox is left out`, option)
		default:
			b.fill = p.colourIn("", option)
		}
	}
	return b
}

func (b backdrop) behind(content box) box {
	return func(s style) string {
		c := canvas{outer: s}
		p, margin := c.measure(content, s), (b.padding+b.thickness)*s.scale()
		whole := extent{p.width + 2*margin, p.height + margin, p.depth + margin}
		if b.fill != "" {
			c.rule(0, -whole.depth, whole.width, whole.height+whole.depth, coloured(b.fill))
		}
		if b.edge != "" {
			c.frame(whole, b.thickness*s.scale(), coloured(b.edge))
		} else if b.thickness > 0 {
			c.frame(whole, b.thickness*s.scale())
		}
		c.put(margin, 0, p)
		c.extent = whole
		return c.finish()
	}
}
