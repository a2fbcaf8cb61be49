package tex

import (
	_ "embed"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A symbol is an entry of symbols.txt.
type symbol struct {
	kind      string // the heading that it is under
	character string
	variant   token // its name, if it is a second form of the character
}

var classOfKind = map[string]class{
	"sum":      operator,
	"integral": operator,
	"bin":      binary,
	"rel":      relation,
	"open":     opening,
	"close":    closing,
	"punct":    punctuation,
	"inner":    inner,
}

//go:embed symbols.txt
var symbolList string

// symbols has each symbol by its name. One that is not ordinary is also there by its character.
var symbols = sync.OnceValue(func() map[token]symbol {
	all := map[token]symbol{}
	kind := ""
	for line := range strings.Lines(symbolList) {
		fields := strings.Fields(line)
		if len(fields) == 1 {
			kind = strings.TrimSuffix(fields[0], ":")
		}
		if kind == "" {
			continue // the comments at the top
		}
		for ; len(fields) > 1; fields = fields[2:] {
			addSymbol(all, kind, token(fields[0]), fields[1])
		}
	}
	return all
})

func addSymbol(all map[token]symbol, kind string, name token, character string) {
	s := symbol{kind: kind, character: character}
	if unstarred, isVariant := strings.CutSuffix(character, "*"); isVariant && unstarred != "" {
		s.character = unstarred
		s.variant = name
	}
	all[name] = s

	_, known := all[token(s.character)]
	isASCII := len(s.character) == 1
	if !known && !isASCII && classOfKind[kind] != ordinary {
		all[token(s.character)] = symbol{kind: kind, character: s.character}
	}
}

// character returns the atom of a character that was typed as itself.
func (p *parser) character(t token) []atom {
	r, _ := utf8.DecodeRuneInString(string(t))
	s, known := symbols()[t]
	switch {
	case p.inOperatorName && (t == "-" || t == "*"):
		return ordinaryAtom(textBox(string(t), p.font))
	case t == "|":
		return p.namedSymbol(s)
	case !known && unicode.IsLetter(r):
		return []atom{{nucleus: glyphBox(string(t), p.fontOr(italic)), character: string(t)}}
	case !known:
		s = symbol{character: string(t)}
	}
	return []atom{s.atom(p.fontOr(upright))}
}

// namedSymbol returns the atom of a symbol that was typed as a command. As in TeX, only a capital
// follows the current font.
func (p *parser) namedSymbol(s symbol) []atom {
	switch s.kind {
	case "text":
		return ordinaryAtom(textBox(s.character, p.font))
	case "capital":
		return []atom{s.atom(p.fontOr(upright))}
	case "italic":
		return []atom{s.atom(font{italic, p.boldSymbol})}
	}
	return []atom{s.atom(font{upright, p.boldSymbol})}
}

func (s symbol) atom(f font) atom {
	a := atom{class: classOfKind[s.kind], character: s.character}
	switch {
	case s.variant != "":
		a.nucleus = literal(string(s.variant))
	case a.class == operator:
		a.nucleus = literal(s.character + `\nolimits`)
	default:
		a.nucleus = glyphBox(s.character, f)
	}
	if s.kind == "sum" {
		a.limits = displayLimits
	}
	return a
}
