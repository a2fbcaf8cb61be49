package tex

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

var classCommands = map[token]class{
	`\mathord`: ordinary, `\mathop`: operator, `\mathbin`: binary, `\mathrel`: relation,
	`\mathopen`: opening, `\mathclose`: closing, `\mathpunct`: punctuation, `\mathinner`: inner,
}

func operators() commands {
	return commands{
		`\arcsin \arccos \arctan \arg \cos \cosh \cot \coth \csc \deg \dim \exp \hom \ker \lg \ln \log \sec \sin \sinh \tan \tanh`: named(beside),
		`\det \gcd \inf \lim \max \min \Pr \sup`: named(stackedInDisplay),
		`\operatorname`:                          operatorName,
		`\mathord \mathop \mathbin \mathrel \mathopen \mathclose \mathpunct \mathinner`: func(p *parser, name token) []atom {
			a := atom{class: classCommands[name], body: p.box(name)}
			if a.class == operator {
				a.limits = stackedInDisplay
			}
			return []atom{a}
		},
		`\not`:  not,
		`\dots`: dots,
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
	t := p.next()
	for t.isSpace() {
		t = p.next()
	}
	p.push(sealed(t)...)
	if kind := symbols()[t].kind; kind == "bin" || kind == "rel" || strings.Contains(`\not \mathbin \mathrel `, string(t)+" ") && t.isCommand() {
		return p.command(`\cdots`)
	}
	return p.command(`\ldots`)
}
