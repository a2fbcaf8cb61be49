package tex

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A token is a command with its backslash, or one character.
type token string

// end is what follows the last token.
const end token = ""

var tokenPattern = regexp.MustCompile(`(?s)^(?:\\[a-zA-Z]+ ?|\\?.)`)

func tokenise(source string) (tokens []token) {
	for source != "" {
		text := tokenPattern.FindString(source)
		source = source[len(text):]
		switch name := strings.TrimSpace(text); {
		case name == `\`:
			tokens = append(tokens, `\ `)
		case name == `\verb` && source != "":
			// What it quotes is one token, with its two marks, so that nothing in it is read as TeX.
			quoted, rest, closed := strings.Cut(source[1:], source[:1])
			if !closed {
				fail(`\verb has no closing %s`, source[:1])
			}
			tokens, source = append(tokens, `\verb`, token("|"+quoted+"|")), rest
		case name == "":
			tokens = append(tokens, token(text))
		default:
			tokens = append(tokens, token(name))
		}
	}
	return tokens
}

func (t token) isCommand() bool { return len(t) > 1 && t[0] == '\\' }
func (t token) isDigit() bool   { return len(t) == 1 && '0' <= t[0] && t[0] <= '9' }
func (t token) isLetter() bool  { return len(t) == 1 && unicode.IsLetter(rune(t[0])) }
func (t token) isSpace() bool   { return t == " " || t == "\n" || t == "\t" || t == "\r" }

// written turns tokens back into TeX.
func written(tokens []token) string {
	var source strings.Builder
	for i, t := range tokens {
		if i > 0 && t.isLetter() && tokens[i-1].isCommand() {
			source.WriteByte(' ')
		}
		source.WriteString(string(t.unsealed()))
	}
	return source.String()
}

// An input is the tokens that are yet to be read, with the next one last. Its methods expand no macro.
type input []token

func (in *input) push(tokens ...token) {
	for _, t := range slices.Backward(tokens) {
		*in = append(*in, t)
	}
}

func (in *input) peek() token {
	if len(*in) == 0 {
		return end
	}
	return (*in)[len(*in)-1]
}

func (in *input) pop() token {
	t := in.peek()
	*in = (*in)[:max(0, len(*in)-1)]
	return t
}

// upcoming returns the next token that is not a space.
func (in *input) upcoming() token {
	for in.peek().isSpace() {
		in.pop()
	}
	return in.peek()
}

// accept reads t if it comes next.
func (in *input) accept(t token) bool {
	return in.upcoming() == t && in.pop() == t
}

func (in *input) while(wanted func(token) bool) (text string) {
	var tokens []token
	for in.peek() != end && wanted(in.peek()) {
		tokens = append(tokens, in.pop())
	}
	return written(tokens)
}

// until reads through the first closer that is outside braces, and returns what came before it.
func (in *input) until(closer ...token) []token {
	tokens, depth := []token{}, 0
	for {
		t := in.pop()
		tokens = append(tokens, t)
		if start := len(tokens) - len(closer); depth == 0 && start >= 0 && slices.Equal(tokens[start:], closer) {
			return tokens[:start]
		}
		switch {
		case t == "{":
			depth++
		case t == "}" && depth > 0:
			depth--
		case t == end && (depth > 0 || closer[0] == "}"):
			fail("a closing brace is missing")
		case t == end || t == "}":
			fail("%s is missing", written(closer))
		}
	}
}

// argument reads one token, or a group without its braces, for the command called of.
func (in *input) argument(of token) []token {
	switch in.upcoming() {
	case end, "}":
		fail("%s lacks an argument", of)
	case "{":
		in.pop()
		return in.until("}")
	}
	return []token{in.pop()}
}

// word reads an argument that is a name or a number.
func (in *input) word(of token) string { return strings.TrimSpace(written(in.argument(of))) }

// option reads an argument in square brackets. It is nil if there is none.
func (in *input) option() []token {
	if !in.accept("[") {
		return nil
	}
	return in.until("]")
}

var (
	lengthPattern = regexp.MustCompile(`^\s*([-+]?(?:\d+[.,]?\d*|[.,]\d+))\s*([a-z]{2})`)
	emsIn         = map[string]float64{"em": 1, "ex": 0.431, "mu": 1.0 / 18, "pt": 0.1, "pc": 1.2, "px": 1.0 / 16, "in": 6, "cm": 6 / 2.54, "mm": 0.6 / 2.54}
)

// length reads one, with or without braces, in ems.
func (in *input) length(of token) float64 {
	if in.upcoming() == "{" {
		return ems(in.word(of), of)
	}
	number := in.while(func(t token) bool { return t.isDigit() || t.isSpace() || strings.Contains("+-.,", string(t)) })
	length := ems(number+string(in.pop()+in.pop()), of)
	in.upcoming()
	return length
}

func ems(length string, of token) float64 {
	parts := lengthPattern.FindStringSubmatch(length)
	if parts == nil || emsIn[parts[2]] == 0 {
		fail("%s needs a length, such as 2em, and has %q", of, length)
	}
	number, err := strconv.ParseFloat(strings.Replace(parts[1], ",", ".", 1), 64)
	if err != nil || max(number, -number)*emsIn[parts[2]] > 1000 {
		fail("%s has too great a length", of)
	}
	return number * emsIn[parts[2]]
}
