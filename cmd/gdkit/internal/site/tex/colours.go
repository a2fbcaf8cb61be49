package tex

import (
	"cmp"
	"regexp"
	"strings"
)

// colourCommands are the commands that colour their argument, or its background.
func colourCommands() commandTable {
	return commandTable{
		`\textcolor`:           textColour,
		`\definecolor`:         defineColour,
		`\colorbox \fcolorbox`: colourBox,
		`\bbox`:                bbox,
	}
}

var (
	colourName    = regexp.MustCompile(`^(#?\w+|(rgb|hsl)a?\([\d\s.,%]+\))$`)
	colourNumbers = regexp.MustCompile(`^[\d\s.,]+$`)
)

// colourArg reads [model]{value}, or a colour's name.
func (p *parser) colourArg(name token) string {
	model := strings.TrimSpace(p.optionalStringArg())
	value := p.stringArg(name)
	return p.resolveColour(model, value)
}

// resolveColour returns a colour as \color takes it.
func (p *parser) resolveColour(model, value string) string {
	p.formula.HasColours = true
	switch {
	case (model == "" || model == "named") && colourName.MatchString(value):
		return cmp.Or(p.formula.page.colours[value], "{"+value+"}")
	case (model == "rgb" || model == "RGB" || model == "gray") && colourNumbers.MatchString(value):
		return "[" + model + "]{" + value + "}"
	}
	given := strings.TrimSpace(model + " " + value)
	fail("%q is not a colour; give a name, or numbers in rgb, RGB or gray", given)
	return ""
}

func textColour(p *parser, name token) []atom {
	colour := p.colourArg(name)
	parts := restyle(p.atomsArg(name), setColour(colour))
	return []atom{{nucleus: hbox(parts), parts: parts}}
}

func defineColour(p *parser, name token) []atom {
	colour := p.stringArg(name)
	model := p.stringArg(name)
	value := p.stringArg(name)
	p.formula.page.colours[colour] = p.resolveColour(model, value)
	return nil
}

// A background is a fill and a border. Its colours are as \color takes them, and may be empty.
type background struct {
	fill, borderColour   string
	padding, borderWidth float64
}

func colourBox(p *parser, name token) []atom {
	b := background{padding: parseLength("5px", name)}
	if name == `\fcolorbox` {
		b.borderColour = p.colourArg(name)
		b.borderWidth = parseLength("2px", name)
	}
	b.fill = p.colourArg(name)
	return ordinaryAtom(b.behind(p.textArg(name, font{})))
}

func bbox(p *parser, name token) []atom {
	b := p.parseBackground(p.optionalStringArg())
	return ordinaryAtom(b.behind(p.boxArg(name)))
}

var (
	borderOption = regexp.MustCompile(`^border\s*:\s*(\S+)\s+solid\s*(\S*?)\s*;?$`)
	lengthOption = regexp.MustCompile(lengthPattern.String() + "$")
)

// parseBackground parses the options of \bbox.
func (p *parser) parseBackground(options string) (b background) {
	for option := range strings.SplitSeq(options, ",") {
		option = strings.TrimSpace(option)
		switch border := borderOption.FindStringSubmatch(option); {
		case option == "":
		case border != nil:
			b.borderWidth = parseLength(border[1], `\bbox`)
			if colour := border[2]; colour != "" {
				b.borderColour = p.resolveColour("", colour)
			}
		case lengthOption.MatchString(option):
			b.padding = parseLength(option, `\bbox`)
		case strings.Contains(option, ":"):
			p.formula.warn(`the style %q of \bbox is left out`, option)
		default:
			b.fill = p.resolveColour("", option)
		}
	}
	return b
}

// behind returns the content with the background behind it.
func (b background) behind(content box) box {
	return func(s style) string {
		c := canvas{outer: s}
		m := c.measure(content, s)
		margin := (b.padding + b.borderWidth) * s.scale()
		whole := extent{m.width + 2*margin, m.height + margin, m.depth + margin}
		if b.fill != "" {
			c.rule(0, -whole.depth, whole.width, whole.height+whole.depth, setColour(b.fill))
		}
		if b.borderColour != "" {
			c.frame(whole, b.borderWidth*s.scale(), setColour(b.borderColour))
		} else if b.borderWidth > 0 {
			c.frame(whole, b.borderWidth*s.scale())
		}
		c.place(margin, 0, m)
		c.extent = whole
		return c.finish()
	}
}
