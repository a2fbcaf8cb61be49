package tex

import (
	"cmp"
	"regexp"
	"strings"
)

// A style is how large a part of a formula is, and in what colour. The zero value is that of a formula in a line of text.
type style struct {
	display bool
	level   int // 1 in a script, and 2 in a script's script
	size    token
	colour  string // as \color takes it
}

type restyling func(style) style

var (
	levels = map[token]style{`\displaystyle`: {display: true}, `\textstyle`: {}, `\scriptstyle`: {level: 1}, `\scriptscriptstyle`: {level: 2}}
	sizes  = map[token]float64{
		`\tiny`: 0.5, `\Tiny`: 0.6, `\scriptsize`: 0.7, `\small`: 0.85, `\normalsize`: 1, `\large`: 1.2, `\Large`: 1.44, `\LARGE`: 1.73, `\huge`: 2.07, `\Huge`: 2.49,
	}
)

func (s style) with(changes ...restyling) style {
	for _, change := range changes {
		s = change(s)
	}
	return s
}

func (s style) script() style {
	s.display, s.level = false, min(s.level+1, 2)
	return s
}

func (s style) notDisplayed() style {
	s.display = false
	return s
}

// fractionPart returns the style of a numerator or a denominator.
func (s style) fractionPart() style {
	if s.display {
		return s.notDisplayed()
	}
	return s.script()
}

// scale returns the size of an em, as a share of the text's.
func (s style) scale() float64 {
	return cmp.Or(sizes[s.size], 1) * [...]float64{1, 0.707, 0.5}[s.level]
}

// switchTo returns a group that sets tex in another style.
func (s style) switchTo(other style, tex string) string {
	var switches string
	for name, named := range levels {
		if named.display == other.display && named.level == other.level && (s.display != other.display || s.level != other.level) {
			switches = string(name) + " "
		}
	}
	if s.size != other.size {
		switches += string(cmp.Or(other.size, `\normalsize`)) + " "
	}
	if s.colour != other.colour {
		switches += `\color` + other.colour
	}
	return "{" + switches + tex + "}"
}

func atLevel(name token) restyling {
	return func(s style) style {
		s.display, s.level = levels[name].display, levels[name].level
		return s
	}
}

func coloured(colour string) restyling {
	return func(s style) style {
		s.colour = colour
		return s
	}
}

// in returns the box in another style.
func (b box) in(changes ...restyling) box {
	return func(s style) string { return s.switchTo(s.with(changes...), b(s.with(changes...))) }
}

// styleSwitch reads the change that t makes to the rest of its group. It is nil if t makes none.
func (p *parser) styleSwitch(t token) restyling {
	if _, ok := levels[t]; ok && !p.inText {
		return atLevel(t)
	}
	if _, ok := sizes[t]; ok {
		return func(s style) style {
			s.size = t
			return s
		}
	}
	if t == `\color` {
		return coloured(p.colour(t))
	}
	return nil
}

var (
	colourName    = regexp.MustCompile(`^(#?\w+|(rgb|hsl)a?\([\d\s.,%]+\))$`)
	colourNumbers = regexp.MustCompile(`^[\d\s.,]+$`)
)

// colour reads [model]{value}, or a name.
func (p *parser) colour(of token) string {
	return p.colourIn(strings.TrimSpace(written(p.option())), p.word(of))
}

func (p *parser) colourIn(model, value string) string {
	p.formula.HasColours = true
	switch {
	case (model == "" || model == "named") && colourName.MatchString(value):
		return cmp.Or(p.formula.page.colours[value], "{"+value+"}")
	case (model == "rgb" || model == "RGB" || model == "gray") && colourNumbers.MatchString(value):
		return "[" + model + "]{" + value + "}"
	}
	fail("%q is not a colour; give a name, or numbers in rgb, RGB or gray", strings.TrimSpace(model+" "+value))
	return ""
}
