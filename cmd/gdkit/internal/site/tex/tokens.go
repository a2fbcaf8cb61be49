package tex

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A token is a command with its backslash, or one character.
type token string

// eof is what follows the last token.
const eof token = ""

var tokenPattern = regexp.MustCompile(`(?s)^(?:\\[a-zA-Z]+ ?|\\?.)`)

func tokenise(source string) (tokens []token) {
	for source != "" {
		text := tokenPattern.FindString(source)
		source = source[len(text):]
		switch name := strings.TrimSpace(text); {
		case name == `\`:
			tokens = append(tokens, `\ `)
		case name == `\verb` && source != "":
			// What it quotes becomes one token, between bars, so that nothing in it is read as TeX.
			quote := source[:1]
			quoted, rest, closed := strings.Cut(source[1:], quote)
			if !closed {
				fail(`\verb has no closing %s`, quote)
			}
			tokens = append(tokens, `\verb`, token("|"+quoted+"|"))
			source = rest
		case name == "":
			tokens = append(tokens, token(text))
		default:
			tokens = append(tokens, token(name))
		}
	}
	return tokens
}

// detokenise turns tokens back into TeX.
func detokenise(tokens []token) string {
	var source strings.Builder
	for i, t := range tokens {
		if i > 0 && t.isLetter() && tokens[i-1].isCommand() {
			source.WriteByte(' ')
		}
		source.WriteString(string(t.unmarked()))
	}
	return source.String()
}

func (t token) isCommand() bool   { return len(t) > 1 && t[0] == '\\' }
func (t token) isDigit() bool     { return len(t) == 1 && '0' <= t[0] && t[0] <= '9' }
func (t token) isLetter() bool    { return len(t) == 1 && unicode.IsLetter(rune(t[0])) }
func (t token) isSpace() bool     { return t == " " || t == "\n" || t == "\t" || t == "\r" }
func (t token) isLineBreak() bool { return t == `\\` || t == `\newline` }

// depthChange returns what the token adds to the depth of braces.
func (t token) depthChange() int {
	switch t {
	case "{":
		return 1
	case "}":
		return -1
	}
	return 0
}

func braced(tokens []token) []token { return slices.Concat([]token{"{"}, tokens, []token{"}"}) }

func trimSpaces(tokens []token) []token {
	for len(tokens) > 0 && tokens[0].isSpace() {
		tokens = tokens[1:]
	}
	for len(tokens) > 0 && tokens[len(tokens)-1].isSpace() {
		tokens = tokens[:len(tokens)-1]
	}
	return tokens
}

// replaceOutsideBraces returns the tokens with the replacement wherever old is outside braces.
func replaceOutsideBraces(tokens []token, old token, replacement []token) (result []token) {
	depth := 0
	for _, t := range tokens {
		if t == old && depth == 0 {
			result = append(result, replacement...)
			continue
		}
		depth += t.depthChange()
		result = append(result, t)
	}
	return result
}
