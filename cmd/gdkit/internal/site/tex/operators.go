package tex

import (
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

func operators() commands {
	return commands{
		`\arcsin \arccos \arctan \arg \cos \cosh \cot \coth \csc \deg \dim \exp \hom \ker \lg \ln \log \sec \sin \sinh \tan \tanh`: named(beside),
		`\det \gcd \inf \lim \max \min \Pr \sup`: named(stackedInDisplay),
		`\operatorname`:                          operatorName,

		`\mathord`: classed(ordinary), `\mathop`: classed(operator), `\mathbin`: classed(binary), `\mathrel`: classed(relation),
		`\mathopen`: classed(opening), `\mathclose`: classed(closing), `\mathpunct`: classed(punctuation), `\mathinner`: classed(inner),

		`\not`:  not,
		`\dots`: dots,
	}
}

func classed(c class) command {
	return func(p *parser, name token) []atom {
		a := atom{class: c, body: p.box(name)}
		if c == operator {
			a.limits = stackedInDisplay
		}
		return []atom{a}
	}
}

func named(limits placement) command {
	return func(p *parser, name token) []atom {
		return []atom{{class: operator, body: glyphs(string(name[1:]), font{upright, p.boldSymbol}), limits: limits}}
	}
}

func operatorName(p *parser, name token) []atom {
	a := atom{class: operator}
	if p.accept("*") {
		a.limits = stackedInDisplay
	}
	inside := p.nested(p.argument(name))
	inside.font, inside.inName = font{family: upright}, true
	a.body = row(inside.whole())
	if a.limits == beside {
		p.accept(`\limits`) // which has no effect here
	}
	return []atom{a}
}

const combiningStroke = "\u0338"

// not strikes through what follows.
func not(p *parser, name token) []atom {
	atoms := p.operand(name)
	a := &atoms[0]
	if struck := norm.NFC.String(a.character + combiningStroke); a.character != "" && utf8.RuneCountInString(struck) == 1 {
		a.body = glyphs(struck, font{upright, p.boldSymbol})
	} else if body := a.body; a.character != "" {
		a.body = func(s style) string { return body(s) + `\text{` + combiningStroke + "}" }
	} else {
		return append(atomOf(relation, literal(`\rlap{\text{⧸}}`)), atoms...)
	}
	return atoms
}

// dots are raised before an operator or a relation.
func dots(p *parser, _ token) []atom {
	t := p.nextAfterSpaces()
	p.push(sealed(t)...)
	if kind := symbols()[t].kind; kind == "bin" || kind == "rel" || t == `\not` || t == `\mathbin` || t == `\mathrel` {
		return p.command(`\cdots`)
	}
	return p.command(`\ldots`)
}
