package tex

import (
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

func operatorCommands() commandTable {
	return commandTable{
		`\sin \cos \tan \cot \sec \csc`:          namedOperator(noLimits),
		`\arcsin \arccos \arctan`:                namedOperator(noLimits),
		`\sinh \cosh \tanh \coth`:                namedOperator(noLimits),
		`\exp \lg \ln \log`:                      namedOperator(noLimits),
		`\arg \deg \dim \hom \ker`:               namedOperator(noLimits),
		`\det \gcd \inf \lim \max \min \Pr \sup`: namedOperator(displayLimits),
		`\operatorname`:                          operatorName,

		`\mathord`:   setClass(ordinary),
		`\mathop`:    setClass(operator),
		`\mathbin`:   setClass(binary),
		`\mathrel`:   setClass(relation),
		`\mathopen`:  setClass(opening),
		`\mathclose`: setClass(closing),
		`\mathpunct`: setClass(punctuation),
		`\mathinner`: setClass(inner),

		`\not`:  not,
		`\dots`: dots,
	}
}

func setClass(c class) command {
	return func(p *parser, name token) []atom {
		a := atom{class: c, nucleus: p.boxArg(name)}
		if c == operator {
			a.limits = displayLimits
		}
		return []atom{a}
	}
}

// namedOperator returns a command that sets its own name, upright.
func namedOperator(limits limitsMode) command {
	return func(p *parser, name token) []atom {
		letters := glyphBox(string(name[1:]), font{upright, p.boldSymbol})
		return []atom{{class: operator, nucleus: letters, limits: limits}}
	}
}

func operatorName(p *parser, name token) []atom {
	a := atom{class: operator}
	if p.accept("*") {
		a.limits = displayLimits
	}
	inside := p.nested(p.arg(name))
	inside.font = font{family: upright}
	inside.inOperatorName = true
	a.nucleus = hbox(inside.parseAll())
	if a.limits == noLimits {
		p.accept(`\limits`) // which has no effect here
	}
	return []atom{a}
}

const combiningSolidus = "\u0338"

// not strikes through what follows. It uses Unicode's negated character where there is one.
func not(p *parser, name token) []atom {
	atoms := p.parseOperand(name)
	a := &atoms[0]
	if a.character == "" {
		return append(atomOf(relation, literal(`\rlap{\text{⧸}}`)), atoms...)
	}
	negated := norm.NFC.String(a.character + combiningSolidus)
	if utf8.RuneCountInString(negated) == 1 {
		a.nucleus = glyphBox(negated, font{upright, p.boldSymbol})
		return atoms
	}
	plain := a.nucleus
	a.nucleus = func(s style) string { return plain(s) + `\text{` + combiningSolidus + "}" }
	return atoms
}

// dots are centred before a binary operator or a relation, and on the baseline elsewhere.
func dots(p *parser, _ token) []atom {
	t := p.nextAfterSpaces()
	p.push(builtIn(t)...)
	kind := symbols()[t].kind
	if kind == "bin" || kind == "rel" || t == `\not` || t == `\mathbin` || t == `\mathrel` {
		return p.runCommand(`\cdots`)
	}
	return p.runCommand(`\ldots`)
}
