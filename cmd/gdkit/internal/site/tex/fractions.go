package tex

import (
	"fmt"
	"strconv"
	"strings"
)

func fractions() commands {
	return commands{
		`\frac`: func(p *parser, name token) []atom { return ordinaryAtom(fraction{}.of(p.box(name), p.box(name))) },
		`\genfrac`: func(p *parser, name token) []atom {
			f := fraction{left: p.nested(p.argument(name)).fence(name), right: p.nested(p.argument(name)).fence(name)}
			if thickness := p.word(name); thickness != "" {
				f.thickness = em(ems(thickness, name))
			}
			var changes []restyling
			if size := p.word(name); size != "" {
				n, err := strconv.Atoi(size)
				if err != nil || n < 0 || n > 3 {
					fail(`\genfrac needs a style from 0 to 3, and has %q`, size)
				}
				changes = append(changes, atLevel([]token{`\displaystyle`, `\textstyle`, `\scriptstyle`, `\scriptscriptstyle`}[n]))
			}
			return ordinaryAtom(f.of(p.box(name), p.box(name)).in(changes...))
		},
	}
}

// A fraction has the usual bar and no delimiters, unless it says otherwise.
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

// fence reads a delimiter of a fraction, which may be left out.
func (p *parser) fence(of token) delimiter {
	if p.upcoming() == end {
		return ""
	}
	if d := p.delimiter(of); d != none {
		return d
	}
	return ""
}

// infixFraction reads what follows a command such as \over, and returns what makes the fraction, given its denominator.
func (p *parser) infixFraction(name token, numerator []atom) func([]atom) []atom {
	f := map[token]fraction{`\choose`: {left: "(", right: ")"}, `\brace`: {left: `\{`, right: `\}`}, `\brack`: {left: "[", right: "]"}}[name]
	if strings.HasSuffix(string(name), "withdelims") {
		f.left, f.right = p.fence(name), p.fence(name)
	}
	switch {
	case strings.HasPrefix(string(name), `\above`):
		f.thickness = em(p.length(name))
	case !strings.HasPrefix(string(name), `\over`):
		f.thickness = "0em"
	}
	return func(denominator []atom) []atom { return ordinaryAtom(f.of(row(numerator), row(denominator))) }
}
