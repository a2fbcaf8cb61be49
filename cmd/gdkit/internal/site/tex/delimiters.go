package tex

import (
	"slices"
	"strings"
)

// A delimiter is in the typesetter's spelling.
type delimiter string

const (
	nullDelimiter delimiter = "."
	// The typesetter cannot stretch these two, so they are drawn as lines.
	slash     delimiter = `\enclose{updiagonalstrike}`
	backslash delimiter = `\enclose{downdiagonalstrike}`
)

// stretchable has the delimiters by their characters.
var stretchable = map[string]delimiter{
	".": nullDelimiter,
	"(": "(", ")": ")", "[": "[", "]": "]", "{": `\{`, "}": `\}`,
	"|": `\vert`, "‖": `\Vert`, "∥": `\Vert`, "/": slash, "∖": backslash,
	"<": `\langle`, ">": `\rangle`, "⟨": `\langle`, "⟩": `\rangle`,
	"⌈": `\lceil`, "⌉": `\rceil`, "⌊": `\lfloor`, "⌋": `\rfloor`,
	"↑": `\uparrow`, "↓": `\downarrow`, "↕": `\updownarrow`,
	"⇑": `\Uparrow`, "⇓": `\Downarrow`, "⇕": `\Updownarrow`,
}

// bigHeights are total heights, with the depths, in ems.
var bigHeights = map[string]float64{`\big`: 1.2, `\Big`: 1.8, `\bigg`: 2.4, `\Bigg`: 3}

func delimiterCommands() commandTable {
	all := commandTable{
		`\left`:   leftRight,
		`\Braket`: braket(`\langle`, `\rangle`),
		`\Set`:    braket(`\{`, `\}`),
	}
	for size := range bigHeights {
		all[size] = bigDelimiter(size, ordinary)
		all[size+"l"] = bigDelimiter(size, opening)
		all[size+"r"] = bigDelimiter(size, closing)
		all[size+"m"] = bigDelimiter(size, relation)
	}
	return all
}

// braket returns a command that puts its argument between delimiters, and stretches each | in it.
func braket(left, right token) command {
	return func(p *parser, name token) []atom {
		bar := builtIn(`\,`, `\middle`, "|", `\,`)
		inside := replaceOutsideBraces(p.arg(name), "|", bar)
		p.push(slices.Concat(builtIn(`\left`, left), inside, builtIn(`\right`, right))...)
		return nil
	}
}

func bigDelimiter(size string, c class) command {
	return func(p *parser, name token) []atom {
		d := p.delimiterArg(name)
		if d.isDrawn() {
			return atomOf(c, literal(d.draw(bigHeights[size])))
		}
		return atomOf(c, literal(size+" "+string(d)))
	}
}

// delimiterArg reads a delimiter. Only \big and its like may have it in braces.
func (p *parser) delimiterArg(name token) delimiter {
	t := p.nextAfterSpaces()
	if t == "{" && strings.HasPrefix(strings.ToLower(string(name)), `\big`) {
		return p.nested(p.readUntil("}")).delimiterArg(name)
	}
	d, known := stretchable[symbols()[t].character]
	if !known || t == `\parallel` || t == `\setminus` {
		fail("%s needs a delimiter that handouts can stretch, and has %q", name, string(t))
	}
	return d
}

func (d delimiter) isDrawn() bool { return d == slash || d == backslash }

// draw returns a slash or a backslash of the given total height.
func (d delimiter) draw(height float64) string {
	const padding = 0.534 // what \enclose adds to each dimension
	strut := rule(0, max(height, 1)-padding) + kern(max(0, 0.4*height-padding))
	return `\vcenter{` + string(d) + "{" + strut + "}}"
}

// leftRight reads from \left, through any \middle, to \right and its delimiter.
func leftRight(p *parser, name token) []atom {
	delimiters := []delimiter{p.delimiterArg(name)}
	var parts []box
	for {
		atoms, closer := p.parseList(false)
		if closer != `\middle` {
			expectCloser(`\right`, closer)
		}
		parts = append(parts, hbox(slices.Concat(emptyAtom(opening), atoms, emptyAtom(closing))))
		delimiters = append(delimiters, p.delimiterArg(closer))
		if closer == `\right` {
			return delimited(delimiters, parts...)
		}
	}
}

// delimited sets parts between delimiters that grow with them. There is one more delimiter than
// there are parts.
func delimited(delimiters []delimiter, parts ...box) []atom {
	nucleus := func(s style) string {
		inside := make([]string, len(parts))
		for i, part := range parts {
			inside[i] = "{" + part(s) + "}"
		}
		var tex strings.Builder
		for i, d := range delimiters {
			drawn := ""
			if d.isDrawn() {
				drawn = d.draw(heightToCover(strings.Join(inside, ""), s))
				d = nullDelimiter
			}
			switch i {
			case 0:
				tex.WriteString(`\left` + string(d) + " " + drawn + inside[i])
			case len(parts):
				tex.WriteString(drawn + `\right` + string(d))
			default:
				tex.WriteString(`\middle` + string(d) + " " + drawn + inside[i])
			}
		}
		return tex.String()
	}
	return []atom{{class: inner, endsAsClosing: true, nucleus: nucleus}}
}

// heightToCover returns the total height of a delimiter that is centred on the axis and covers tex.
func heightToCover(tex string, s style) float64 {
	e := extentOf(initialStyle.switchTo(s, tex))
	aboveAxis := e.height/s.scale() - axisHeight
	belowAxis := e.depth/s.scale() + axisHeight
	return 2 * max(aboveAxis, belowAxis)
}
