package tex

import "strings"

// extensionCommands are those of MathJax's extensions html, mhchem and require.
func extensionCommands() commandTable {
	return commandTable{
		`\href \style \class \cssId`: htmlCommand,
		`\ce \pu`:                    chemistry,
		`\require`:                   require,
	}
}

func htmlCommand(p *parser, name token) []atom {
	attribute := p.stringArg(name)
	p.formula.warn("%s{%s} is left out, and what it holds is shown plainly", name, attribute)
	return p.atomsArg(name)
}

func chemistry(p *parser, name token) []atom {
	tokens := append([]token{name}, braced(p.arg(name))...)
	return p.unchecked(name, detokenise(tokens))
}

// unchecked hands the author's own TeX to the typesetter. It is for chemistry and commutative
// diagrams, which are languages of their own.
func (p *parser) unchecked(name token, tex string) []atom {
	p.formula.warn("%s is set without a check against JupyterLab; compare the two", name)
	return ordinaryAtom(literal(tex))
}

// loadedExtensions are those that JupyterLab's MathJax begins with. It can load no other.
const loadedExtensions = "action ams amscd base bbox boldsymbol braket bussproofs cancel cases " +
	"centernot color colortbl configmacros empheq enclose extpfeil gensymb html mathtools mhchem " +
	"newcommand noerrors noundefined tagformat textcomp textmacros unicode upgreek verb"

func require(p *parser, name token) []atom {
	extension := p.stringArg(name)
	if !strings.Contains(" "+loadedExtensions+" ", " "+extension+" ") {
		fail("JupyterLab has no extension called %q", extension)
	}
	return nil
}
