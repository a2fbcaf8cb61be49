package tex

import "cmp"

// A style is how large a part of a formula is, and in what colour. The zero value is that of a
// formula in a line of text.
type style struct {
	display bool
	level   int    // 1 in a script, and 2 in a script's script
	size    token  // such as \large
	colour  string // as \color takes it
}

type styleChange func(style) style

// mathStyles are TeX's four styles.
var mathStyles = map[token]style{
	`\displaystyle`:      {display: true},
	`\textstyle`:         {},
	`\scriptstyle`:       {level: 1},
	`\scriptscriptstyle`: {level: 2},
}

var sizeScales = map[token]float64{
	`\tiny`: 0.5, `\Tiny`: 0.6, `\scriptsize`: 0.7, `\small`: 0.85, `\normalsize`: 1,
	`\large`: 1.2, `\Large`: 1.44, `\LARGE`: 1.73, `\huge`: 2.07, `\Huge`: 2.49,
}

var levelScales = [...]float64{1, 0.707, 0.5}

func (s style) with(changes ...styleChange) style {
	for _, change := range changes {
		s = change(s)
	}
	return s
}

func (s style) script() style {
	s.display = false
	s.level = min(s.level+1, 2)
	return s
}

// displayed returns the display style, unless s is that of a script.
func (s style) displayed() style {
	s.display = s.level == 0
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

// scale returns the size of an em, relative to that of the text around the formula.
func (s style) scale() float64 { return cmp.Or(sizeScales[s.size], 1) * levelScales[s.level] }

func (s style) sameMathStyle(other style) bool {
	return s.display == other.display && s.level == other.level
}

// switchTo returns a group that sets tex in another style.
func (s style) switchTo(other style, tex string) string {
	var switches string
	if !s.sameMathStyle(other) {
		for name, candidate := range mathStyles {
			if candidate.sameMathStyle(other) {
				switches = string(name) + " "
			}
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

// setMathStyle returns the change that a command such as \textstyle makes.
func setMathStyle(name token) styleChange {
	return func(s style) style {
		s.display = mathStyles[name].display
		s.level = mathStyles[name].level
		return s
	}
}

func setSize(name token) styleChange {
	return func(s style) style {
		s.size = name
		return s
	}
}

func setColour(colour string) styleChange {
	return func(s style) style {
		s.colour = colour
		return s
	}
}

// with returns the box in another style.
func (b box) with(changes ...styleChange) box {
	return func(outer style) string {
		s := outer.with(changes...)
		return outer.switchTo(s, b(s))
	}
}

// parseStyleChange returns the change that t makes to the rest of its group, or nil.
func (p *parser) parseStyleChange(t token) styleChange {
	if _, ok := mathStyles[t]; ok && !p.inText {
		return setMathStyle(t)
	}
	if _, ok := sizeScales[t]; ok {
		return setSize(t)
	}
	if t == `\color` {
		return setColour(p.colourArg(t))
	}
	return nil
}
