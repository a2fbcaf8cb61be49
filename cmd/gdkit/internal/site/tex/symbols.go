package tex

import (
	"cmp"
	_ "embed"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A symbol is an entry of symbols.txt.
type symbol struct {
	kind      string
	character string
	name      token // set only for the second form of a character
}

var classOfKind = map[string]class{
	"sum": operator, "integral": operator, "bin": binary, "rel": relation, "open": opening, "close": closing, "punct": punctuation, "inner": inner,
}

//go:embed symbols.txt
var symbolList string

// symbols knows each by its name, and an operator also by its character.
var symbols = sync.OnceValue(func() map[token]symbol {
	all, kind := map[token]symbol{}, ""
	for line := range strings.Lines(symbolList) {
		fields := strings.Fields(line)
		if len(fields) == 1 {
			kind = strings.TrimSuffix(fields[0], ":")
		}
		for ; kind != "" && len(fields) > 1; fields = fields[2:] {
			name, s := token(fields[0]), symbol{kind: kind, character: fields[1]}
			if character, second := strings.CutSuffix(s.character, "*"); second && character != "" {
				s.character, s.name = character, name
			}
			all[name] = s
			if _, known := all[token(s.character)]; !known && classOfKind[kind] != ordinary && len(s.character) > 1 {
				all[token(s.character)] = symbol{kind: kind, character: s.character}
			}
		}
	}
	return all
})

// A font has for its family the typesetter's command for it. With none, each symbol has its usual one.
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

func fontCommands() commands {
	all := commands{
		`\boldsymbol \bm`: func(p *parser, name token) []atom {
			if name == `\bm` {
				p.formula.warn(`JupyterLab does not know \bm; write \boldsymbol`)
			}
			inside := p.nested(p.argument(name))
			inside.boldSymbol = true
			return inside.whole()
		},
	}
	for names, f := range fonts {
		all[names] = func(p *parser, name token) []atom {
			if !takesArgument(name) {
				p.font = f
				return nil
			}
			inside := p.nested(p.argument(name))
			inside.font = f
			return ordinaryAtom(row(inside.whole()))
		}
	}
	return all
}

// takesArgument tells \mathbf from \bf, which changes the rest of its group.
func takesArgument(fontName token) bool {
	return strings.HasPrefix(string(fontName), `\math`) || strings.HasPrefix(string(fontName), `\sym`) || fontName == `\Bbb`
}

// fontOr returns the font in force, for a symbol whose usual family is the one given.
func (p *parser) fontOr(usual token) font {
	return font{cmp.Or(p.font.family, usual), p.font.bold || p.boldSymbol}
}

// character returns the atom of one that was typed.
func (p *parser) character(t token) []atom {
	r, _ := utf8.DecodeRuneInString(string(t))
	s, known := symbols()[t]
	switch {
	case p.inName && (t == "-" || t == "*"):
		return ordinaryAtom(words(string(t), p.font))
	case t == "|":
		return p.symbol(s)
	case !known && unicode.IsLetter(r):
		return []atom{{body: glyphs(string(t), p.fontOr(italic)), character: string(t)}}
	case !known:
		s = symbol{character: string(t)}
	}
	return []atom{s.atom(p.fontOr(upright))}
}

// symbol returns the atom of one that was named. As in TeX, only a capital follows the font in force.
func (p *parser) symbol(s symbol) []atom {
	switch s.kind {
	case "text":
		return ordinaryAtom(words(s.character, p.font))
	case "capital":
		return []atom{s.atom(p.fontOr(upright))}
	case "italic":
		return []atom{s.atom(font{italic, p.boldSymbol})}
	}
	return []atom{s.atom(font{upright, p.boldSymbol})}
}

func (s symbol) atom(f font) atom {
	a := atom{class: classOfKind[s.kind], body: glyphs(s.character, f), character: s.character}
	switch {
	case s.name != "":
		a.body = literal(string(s.name))
	case a.class == operator:
		a.body = literal(s.character + `\nolimits`)
	}
	if s.kind == "sum" {
		a.limits = stackedInDisplay
	}
	return a
}

// glyphs sets characters with no space between them.
func glyphs(characters string, f font) box {
	family, struckTwice := f.family, false
	switch {
	case !f.bold || family == `\mathbb` || family == `\mathtt`:
	case family == upright:
		family = `\mathbf`
	case family == italic:
		family = `\boldsymbol`
	default:
		struckTwice = true // the typesetter has no bold form of these
	}
	var tex strings.Builder
	for _, r := range characters {
		character := string(r)
		if strings.ContainsRune(`{}$%#&_`, r) {
			character = `\` + character
		}
		switch {
		case family == `\mathbb` && '0' <= r && r <= '9': // the typesetter would make these bold
			tex.WriteString(`\mathrm{` + string('𝟘'+r-'0') + "}")
		case family == `\mathbb` && 'a' <= r && r <= 'z':
			tex.WriteString(`\mathrm{` + string('𝕒'+r-'a') + "}")
		default:
			tex.WriteString(string(family) + "{" + character + "}")
		}
	}
	if struckTwice {
		return literal(`\rlap{` + tex.String() + "}" + kern(0.03) + tex.String())
	}
	return literal(tex.String())
}
