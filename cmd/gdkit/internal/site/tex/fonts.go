package tex

import (
	"cmp"
	"strings"
)

// A font's family is the typesetter's command for it. With none, each symbol has its usual one.
type font struct {
	family token
	bold   bool
}

const (
	upright token = `\mathrm`
	italic  token = `\mathit`
)

var fonts = map[string]font{
	`\mathnormal \symnormal`:                {},
	`\rm \mathrm \mathup \symrm \symup`:     {family: upright},
	`\bf \mathbf \mathbfup \symbf \symbfup`: {upright, true},
	`\it \mit \mathit \symit`:               {family: italic},
	`\mathbfit \symbfit`:                    {italic, true},
	`\bbFont \mathbb \Bbb \symbb`:           {family: `\mathbb`},
	`\cal \mathcal \symcal`:                 {family: `\mathcal`},
	`\mathbfcal \symbfcal`:                  {`\mathcal`, true},
	`\scr \mathscr \symscr`:                 {family: `\mathscr`},
	`\mathbfscr \symbfscr`:                  {`\mathscr`, true},
	`\frak \mathfrak \symfrak`:              {family: `\mathfrak`},
	`\mathbffrak \symbffrak`:                {`\mathfrak`, true},
	`\sf \mathsf \mathsfup \symsf \symsfup`: {family: `\mathsf`},
	`\mathbfsf \mathbfsfup \symbfsf`:        {`\mathsf`, true},
	`\tt \mathtt \symtt`:                    {family: `\mathtt`},
}

func fontCommands() commandTable {
	all := commandTable{`\boldsymbol \bm`: boldSymbol}
	for names, f := range fonts {
		all[names] = setFont(f)
	}
	return all
}

func boldSymbol(p *parser, name token) []atom {
	if name == `\bm` {
		p.formula.warn(`JupyterLab does not know \bm; write \boldsymbol`)
	}
	inside := p.nested(p.arg(name))
	inside.boldSymbol = true
	return inside.parseAll()
}

func setFont(f font) command {
	return func(p *parser, name token) []atom {
		if !takesArgument(name) {
			p.font = f
			return nil
		}
		inside := p.nested(p.arg(name))
		inside.font = f
		return ordinaryAtom(hbox(inside.parseAll()))
	}
}

// takesArgument tells \mathbf from \bf, which changes the rest of its group.
func takesArgument(fontCommand token) bool {
	name := string(fontCommand)
	return strings.HasPrefix(name, `\math`) || strings.HasPrefix(name, `\sym`) || name == `\Bbb`
}

// fontOr returns the current font, for a symbol whose usual family is the one given.
func (p *parser) fontOr(usual token) font {
	return font{family: cmp.Or(p.font.family, usual), bold: p.font.bold || p.boldSymbol}
}

// glyphBox sets characters with no space between them.
func glyphBox(characters string, f font) box {
	family := f.family
	overprint := false
	switch {
	case !f.bold || family == `\mathbb` || family == `\mathtt`:
	case family == upright:
		family = `\mathbf`
	case family == italic:
		family = `\boldsymbol`
	default:
		overprint = true // the typesetter has no bold form of these
	}
	var tex strings.Builder
	for _, r := range characters {
		tex.WriteString(glyph(r, family))
	}
	if overprint {
		return literal(`\rlap{` + tex.String() + "}" + kern(0.03) + tex.String())
	}
	return literal(tex.String())
}

// glyph returns the TeX for one character.
func glyph(r rune, family token) string {
	switch {
	case family == `\mathbb` && '0' <= r && r <= '9': // the typesetter would make these bold
		return `\mathrm{` + string('𝟘'+r-'0') + "}"
	case family == `\mathbb` && 'a' <= r && r <= 'z':
		return `\mathrm{` + string('𝕒'+r-'a') + "}"
	case strings.ContainsRune(`{}$%#&_`, r):
		return string(family) + `{\` + string(r) + "}"
	}
	return string(family) + "{" + string(r) + "}"
}
