package tex

import (
	"slices"
	"strings"
)

// A delimiter is in the typesetter's spelling.
type delimiter string

const (
	none delimiter = "."
	// The typesetter cannot stretch these two, so they are drawn as lines.
	slash     delimiter = `\enclose{updiagonalstrike}`
	backslash delimiter = `\enclose{downdiagonalstrike}`
)

// stretchable has the delimiters by their characters.
var stretchable = map[string]delimiter{
	".": none, "(": "(", ")": ")", "[": "[", "]": "]", "{": `\{`, "}": `\}`, "|": `\vert`, "‖": `\Vert`, "∥": `\Vert`, "/": slash, "∖": backslash,
	"<": `\langle`, ">": `\rangle`, "⟨": `\langle`, "⟩": `\rangle`, "⌈": `\lceil`, "⌉": `\rceil`, "⌊": `\lfloor`, "⌋": `\rfloor`,
	"↑": `\uparrow`, "↓": `\downarrow`, "↕": `\updownarrow`, "⇑": `\Uparrow`, "⇓": `\Downarrow`, "⇕": `\Updownarrow`,
}

// bigSizes are heights with depths, in ems.
var bigSizes = map[string]float64{`\big`: 1.2, `\Big`: 1.8, `\bigg`: 2.4, `\Bigg`: 3}

func delimiters() commands {
	all := commands{
		`\left`: left,
		`\Braket \Set`: func(p *parser, name token) []atom {
			marks := map[token][2]token{`\Braket`: {`\langle`, `\rangle`}, `\Set`: {`\{`, `\}`}}[name]
			inside := replaced(p.argument(name), "|", sealed(`\,`, `\middle`, "|", `\,`))
			p.push(slices.Concat(sealed(`\left`, marks[0]), inside, sealed(`\right`, marks[1]))...)
			return nil
		},
	}
	for size, height := range bigSizes {
		for suffix, c := range map[string]class{"": ordinary, "l": opening, "r": closing, "m": relation} {
			all[size+suffix] = func(p *parser, name token) []atom {
				d := p.delimiter(name)
				if d.isDrawn() {
					return atomOf(c, literal(d.drawn(height)))
				}
				return atomOf(c, literal(size+" "+string(d)))
			}
		}
	}
	return all
}

func (p *parser) delimiter(of token) delimiter {
	t := p.nextAfterSpaces()
	if t == "{" && strings.HasPrefix(strings.ToLower(string(of)), `\big`) {
		return p.nested(p.until("}")).delimiter(of)
	}
	d, known := stretchable[symbols()[t].character]
	if !known || t == `\parallel` || t == `\setminus` {
		fail("%s needs a delimiter that handouts can stretch, and has %q", of, string(t))
	}
	return d
}

func (d delimiter) isDrawn() bool { return d == slash || d == backslash }

func (d delimiter) drawn(height float64) string {
	const padding = 0.534 // what \enclose adds to each dimension
	return `\vcenter{` + string(d) + "{" + rule(0, max(height, 1)-padding) + kern(max(0, 0.4*height-padding)) + "}}"
}

func left(p *parser, name token) []atom {
	marks := []delimiter{p.delimiter(name)}
	var parts []box
	for closer := token(`\middle`); closer == `\middle`; {
		var atoms []atom
		if atoms, closer = p.list(false); closer != `\middle` {
			expect(`\right`, closer)
		}
		parts = append(parts, row(append(append(atomOf(opening, literal("")), atoms...), atomOf(closing, literal(""))...)))
		marks = append(marks, p.delimiter(closer))
	}
	return fenced(marks, parts...)
}

// fenced sets parts between delimiters that grow with them. It has one more delimiter than parts.
func fenced(marks []delimiter, parts ...box) []atom {
	body := func(s style) string {
		inside := make([]string, len(parts), len(marks))
		for i, part := range parts {
			inside[i] = "{" + part(s) + "}"
		}
		var tex strings.Builder
		for i, d := range marks {
			command, line := `\middle`, ""
			if d.isDrawn() {
				e := extentOf(outermost.switchTo(s, strings.Join(inside, "")))
				d, line = none, d.drawn(2*max(e.height/s.scale()-axis, e.depth/s.scale()+axis))
			}
			switch i {
			case 0:
				command = `\left`
			case len(parts):
				tex.WriteString(line + `\right` + string(d))
				continue
			}
			tex.WriteString(command + string(d) + " " + line + inside[i])
		}
		return tex.String()
	}
	return []atom{{class: inner, closes: true, body: body}}
}
