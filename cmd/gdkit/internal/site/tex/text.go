package tex

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// textFonts are the commands that set their argument as text, with the font of each.
var textFonts = map[token]font{
	`\text`:       {},
	`\textrm`:     {},
	`\textup`:     {},
	`\textnormal`: {},
	`\textbf`:     {upright, true},
	`\textit`:     {family: italic},
	`\textsf`:     {family: `\mathsf`},
	`\texttt`:     {family: `\mathtt`},
}

func textCommands() commandTable {
	all := commandTable{
		`\mbox \hbox`: mbox,
		`\verb`:       verb,
		`\unicode`:    unicodeCharacter,
	}
	for name, f := range textFonts {
		all[string(name)] = func(p *parser, name token) []atom {
			return ordinaryAtom(p.textArg(name, f))
		}
	}
	return all
}

func mbox(p *parser, name token) []atom {
	text := p.textArg(name, font{})
	return ordinaryAtom(text.with(setMathStyle(`\textstyle`)))
}

// verb reads the token that tokenise made of the quoted text.
func verb(p *parser, _ token) []atom {
	quoted := string(p.pop())
	quoted = strings.TrimPrefix(quoted, "|")
	quoted = strings.TrimSuffix(quoted, "|")
	return ordinaryAtom(textBox(quoted, font{family: `\mathtt`}))
}

func unicodeCharacter(p *parser, name token) []atom {
	for p.accept("[") {
		p.readUntil("]") // its size or its font
	}
	code := p.stringArg(name)
	base := 10
	if digits, isHex := strings.CutPrefix(strings.TrimPrefix(code, "0"), "x"); isHex {
		code = digits
		base = 16
	}
	r, err := strconv.ParseInt(code, base, 32)
	if err != nil || !unicode.IsGraphic(rune(r)) {
		fail(`\unicode needs the number of a character, and has %q`, code)
	}
	return ordinaryAtom(textBox(string(rune(r)), p.font))
}

// textArg parses the next argument in text mode.
func (p *parser) textArg(name token, f font) box { return p.parseText(p.arg(name), f) }

// parseText parses tokens in text mode.
func (p *parser) parseText(tokens []token, f font) box {
	inside := p.nested(tokens)
	inside.scope = scope{font: f, inText: true, depth: p.depth}
	return hbox(inside.parseAll())
}

var (
	// textAccents has the accent of math mode for each one of text mode.
	textAccents = map[token]token{
		`\'`: `\acute`, "\\`": `\grave`, `\^`: `\hat`, `\"`: `\ddot`, `\~`: `\tilde`,
		`\=`: `\bar`, `\.`: `\dot`, `\u`: `\breve`, `\v`: `\check`,
	}
	textSymbols = map[token]string{
		"~": " ", `\ `: " ", `\`: `\`,
		`\$`: "$", `\_`: "_", `\%`: "%", `\{`: "{", `\}`: "}", `\&`: "&", `\#`: "#",
		`\dagger`: "†", `\ddagger`: "‡", `\S`: "§",
	}
	quoteReplacer = strings.NewReplacer("``", "“", "''", "”", "`", "‘", "'", "’")

	// alsoInText are the commands that text may hold, apart from textFonts and the spaces.
	alsoInText = strings.Fields(`\rm \bf \it \mit \cal \scr \frak \sf \tt
		\textcolor \colorbox \fcolorbox \underline \llap \rlap \phantom \vphantom \hphantom \smash
		\href \style \class \cssId \unicode \ref \eqref \rule`)
)

// parseTextToken parses what t begins, in text mode.
func (p *parser) parseTextToken(t token) []atom {
	switch {
	case t == "$":
		return p.parseMathInText("$")
	case t == `\(`:
		return p.parseMathInText(`\)`)
	case textSymbols[t] != "":
		return ordinaryAtom(textBox(textSymbols[t], p.font))
	case textAccents[t] != "":
		return accent(p, textAccents[t])
	case t == `\emph`:
		return ordinaryAtom(p.textArg(t, emphasised(p.font)))
	case t.isSpace():
		p.skipSpaces()
		return ordinaryAtom(textBox(" ", p.font))
	case isWordPart(t):
		word := string(t) + p.readWhile(isWordPart)
		return ordinaryAtom(textBox(quoteReplacer.Replace(word), p.font))
	case !isAllowedInText(t) && (!t.isCommand() || p.isKnown(t)):
		fail("%s is for maths, and is in text; put it between dollar signs", t)
	}
	return p.runCommand(t)
}

func (p *parser) parseMathInText(closer token) []atom {
	inside := p.nested(p.readUntil(closer))
	inside.scope = scope{depth: p.depth}
	return ordinaryAtom(hbox(inside.parseAll()))
}

// emphasised returns the font of an \emph in text of the given font.
func emphasised(around font) font {
	if around.family == italic {
		return font{}
	}
	return font{family: italic}
}

func isWordPart(t token) bool {
	return !t.isCommand() && !t.isSpace() && !strings.ContainsAny(string(t), "{}$%&#^_~")
}

func isAllowedInText(t token) bool {
	_, isTextFont := textFonts[t]
	return isTextFont || isSpaceCommand(t) || slices.Contains(alsoInText, string(t))
}

// typesetterTextCommands are by the fonts that the typesetter has for text.
var typesetterTextCommands = map[font]string{
	{}:                  `\text`,
	{family: upright}:   `\text`,
	{upright, true}:     `\textbf`,
	{family: italic}:    `\textit`,
	{family: `\mathsf`}: `\textsf`,
	{family: `\mathtt`}: `\texttt`,
}

// textBox sets text, character for character.
func textBox(text string, f font) box {
	name, known := typesetterTextCommands[f]
	if !known {
		return glyphBox(text, f)
	}
	outsideText := func(tex string) string { return "}" + tex + name + "{" }
	// The typesetter takes text literally, except for these characters.
	escaper := strings.NewReplacer(
		" ", "\u00a0",
		"{", outsideText(`\mathrm{\{}`),
		"}", outsideText(`\mathrm{\}}`),
		"~", "∼",
		`\`, "\\\u200b",
	)
	return literal(name + "{" + escaper.Replace(text) + "}")
}
