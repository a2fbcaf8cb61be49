package tex

import (
	"fmt"
	"strconv"
	"strings"
)

func fractionCommands() commandTable {
	return commandTable{`\frac`: frac, `\genfrac`: genfrac}
}

func frac(p *parser, name token) []atom {
	numerator := p.boxArg(name)
	denominator := p.boxArg(name)
	return ordinaryAtom(fraction{}.of(numerator, denominator))
}

// genfrac reads \genfrac{left}{right}{thickness}{style}{numerator}{denominator}.
func genfrac(p *parser, name token) []atom {
	var f fraction
	f.left = p.nested(p.arg(name)).optionalDelimiter(name)
	f.right = p.nested(p.arg(name)).optionalDelimiter(name)
	if thickness := p.stringArg(name); thickness != "" {
		f.thickness = em(parseLength(thickness, name))
	}
	var changes []styleChange
	if number := p.stringArg(name); number != "" {
		n, err := strconv.Atoi(number)
		if err != nil || n < 0 || n > 3 {
			fail(`\genfrac needs a style from 0 to 3, and has %q`, number)
		}
		styles := []token{`\displaystyle`, `\textstyle`, `\scriptstyle`, `\scriptscriptstyle`}
		changes = append(changes, setMathStyle(styles[n]))
	}
	numerator := p.boxArg(name)
	denominator := p.boxArg(name)
	return ordinaryAtom(f.of(numerator, denominator).with(changes...))
}

// A fraction is the form of one. The zero value has the usual bar and no delimiters.
type fraction struct {
	left, right delimiter
	thickness   string
}

func (f fraction) of(numerator, denominator box) box {
	name := token(`\frac`)
	if f != (fraction{}) {
		name = token(fmt.Sprintf(`\genfrac{%s}{%s}{%s}{}`, f.left, f.right, f.thickness))
	}
	return func(s style) string { return call(name, numerator, denominator)(s.fractionPart()) }
}

// optionalDelimiter reads a delimiter of a fraction. It returns "" if that is absent or null.
func (p *parser) optionalDelimiter(name token) delimiter {
	p.skipSpaces()
	if p.peek() == eof {
		return ""
	}
	if d := p.delimiterArg(name); d != nullDelimiter {
		return d
	}
	return ""
}

// infixFraction reads the arguments of a command such as \over. It returns a function that makes
// the fraction, given its denominator.
func (p *parser) infixFraction(name token, numerator []atom) func([]atom) []atom {
	var f fraction
	switch name {
	case `\choose`:
		f.left, f.right = "(", ")"
	case `\brace`:
		f.left, f.right = `\{`, `\}`
	case `\brack`:
		f.left, f.right = "[", "]"
	case `\overwithdelims`, `\atopwithdelims`, `\abovewithdelims`:
		f.left = p.optionalDelimiter(name)
		f.right = p.optionalDelimiter(name)
	}
	switch {
	case strings.HasPrefix(string(name), `\above`):
		f.thickness = em(p.lengthArg(name))
	case !strings.HasPrefix(string(name), `\over`):
		f.thickness = "0em"
	}
	return func(denominator []atom) []atom {
		return ordinaryAtom(f.of(hbox(numerator), hbox(denominator)))
	}
}
