package tex

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// textFonts say what each command makes of the font around it. Each is also a way into text.
var textFonts = map[token]func(font) font{
	`\textrm`:     func(font) font { return font{} },
	`\textup`:     func(font) font { return font{} },
	`\textnormal`: func(font) font { return font{} },
	`\textbf`:     func(font) font { return font{upright, true} },
	`\textit`:     func(font) font { return font{family: italic} },
	`\textsf`:     func(font) font { return font{family: `\mathsf`} },
	`\texttt`:     func(font) font { return font{family: `\mathtt`} },
}

func texts() commands {
	all := commands{
		`\text`: func(p *parser, name token) []atom { return ordinaryAtom(p.text(p.argument(name), font{})) },
		`\mbox \hbox`: func(p *parser, name token) []atom {
			return ordinaryAtom(p.text(p.argument(name), font{}).in(atLevel(`\textstyle`)))
		},
		`\verb`: func(p *parser, _ token) []atom {
			quoted := strings.TrimSuffix(strings.TrimPrefix(string(p.pop()), "|"), "|")
			return ordinaryAtom(words(quoted, font{family: `\mathtt`}))
		},
		`\unicode`: func(p *parser, name token) []atom {
			for p.option() != nil { // its size and its font
				p.upcoming()
			}
			code, base := p.word(name), 10
			if digits, isHex := strings.CutPrefix(strings.TrimPrefix(code, "0"), "x"); isHex {
				code, base = digits, 16
			}
			r, err := strconv.ParseInt(code, base, 32)
			if err != nil || !unicode.IsGraphic(rune(r)) {
				fail(`\unicode needs the number of a character, and has %q`, code)
			}
			return ordinaryAtom(words(string(rune(r)), p.font))
		},
	}
	for name, change := range textFonts {
		all[string(name)] = func(p *parser, name token) []atom { return ordinaryAtom(p.text(p.argument(name), change(p.font))) }
	}
	return all
}

// text reads tokens as words.
func (p *parser) text(tokens []token, f font) box {
	inside := p.nested(tokens)
	inside.scope = scope{font: f, inText: true, depth: p.depth}
	return row(inside.whole())
}

var (
	textAccents = map[token]token{`\'`: `\acute`, "\\`": `\grave`, `\^`: `\hat`, `\"`: `\ddot`, `\~`: `\tilde`, `\=`: `\bar`, `\.`: `\dot`, `\u`: `\breve`, `\v`: `\check`}
	textMarks   = map[token]string{
		"~": " ", `\ `: " ", `\$`: "$", `\_`: "_", `\%`: "%", `\{`: "{", `\}`: "}", `\&`: "&", `\#`: "#", `\`: `\`, `\dagger`: "†", `\ddagger`: "‡", `\S`: "§",
	}
	quotes = strings.NewReplacer("``", "“", "''", "”", "`", "‘", "'", "’")

	// alsoInText are the commands for maths that text may hold, beside those for fonts and spaces.
	alsoInText = strings.Fields(`\rm \bf \it \mit \cal \scr \frak \sf \tt \text \textcolor \colorbox \fcolorbox \underline \llap \rlap
		\phantom \vphantom \hphantom \smash \href \style \class \cssId \unicode \ref \eqref \rule`)
)

// textStep reads what t begins, in text.
func (p *parser) textStep(t token) []atom {
	switch {
	case t == "$" || t == `\(`:
		maths := p.nested(p.until(map[token]token{"$": "$", `\(`: `\)`}[t]))
		maths.scope = scope{depth: p.depth}
		return ordinaryAtom(row(maths.whole()))
	case textMarks[t] != "":
		return ordinaryAtom(words(textMarks[t], p.font))
	case textAccents[t] != "":
		return accent(p, textAccents[t])
	case t == `\emph`:
		return ordinaryAtom(p.text(p.argument(t), map[bool]font{false: {family: italic}}[p.font.family == italic]))
	case t.isSpace():
		p.upcoming()
		return ordinaryAtom(words(" ", p.font))
	case isWordPart(t):
		return ordinaryAtom(words(quotes.Replace(string(t)+p.while(isWordPart)), p.font))
	case slices.Contains(spaceCommands, string(t)) || textFonts[t] != nil || slices.Contains(alsoInText, string(t)):
	case !t.isCommand() || p.knows(t):
		fail("%s is for maths, and is in text; put it between dollar signs", t)
	}
	return p.command(t)
}

func isWordPart(t token) bool {
	return !t.isCommand() && !t.isSpace() && !strings.ContainsAny(string(t), "{}$%&#^_~")
}

// words sets text, character for character.
func words(text string, f font) box {
	command, known := map[font]string{
		{}: `\text`, {family: upright}: `\text`, {upright, true}: `\textbf`, {family: italic}: `\textit`, {family: `\mathsf`}: `\textsf`, {family: `\mathtt`}: `\texttt`,
	}[f]
	if !known {
		return glyphs(text, f)
	}
	// The typesetter takes text as it comes, but for these.
	reopened := func(tex string) string { return "}" + tex + command + "{" }
	escaped := strings.NewReplacer(" ", "\u00a0", "{", reopened(`\mathrm{\{}`), "}", reopened(`\mathrm{\}}`), "~", "∼", `\`, "\\\u200b").Replace(text)
	return literal(command + "{" + escaped + "}")
}
