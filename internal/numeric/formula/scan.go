package formula

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type kind int

const (
	end kind = iota
	number
	variable
	function
	symbol
)

type token struct {
	kind     kind
	text     string
	value    float64
	position int
	literal  bool // a number written in digits
}

// Each spelling has one character, so positions survive.
var normalizer = strings.NewReplacer(
	"−", "-", "–", "-", "×", "*", "·", "*", "⋅", "*", "÷", "/",
	"[", "(", "]", ")", "{", "(", "}", ")",
	"₀", "0", "₁", "1", "₂", "2", "₃", "3", "₄", "4",
	"₅", "5", "₆", "6", "₇", "7", "₈", "8", "₉", "9",
)

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

// normalize spells source with one character for each meaning.
func normalize(source string) string {
	return strings.Map(unicode.ToLower, normalizer.Replace(source))
}

// scan returns the tokens after any "f(x) =", and a last one of the kind end.
func scan(source string) ([]token, *Error) {
	normalized := normalize(source)
	chars := []rune(normalized)
	if len(chars) > MaxLength {
		problem := fmt.Sprintf("the formula is longer than %d characters", MaxLength)
		return nil, &Error{source, MaxLength + 1, problem}
	}
	var tokens []token
	head, _, _ := leadingHead(normalized)
	at := utf8.RuneCountInString(head)
	for at < len(chars) {
		if unicode.IsSpace(chars[at]) {
			at++
			continue
		}
		rest := string(chars[at:])
		next, problem := scanToken(rest)
		if problem != "" {
			// An unknown name is reported whole, even if its first letters were read as tokens.
			for at > 0 && isLetter(chars[at-1]) && isLetter(chars[at]) {
				at--
				problem = unknownName(string(chars[at:]))
			}
			return nil, &Error{source, at + 1, problem}
		}
		next.position = at + 1
		if problem := ambiguity(next, rest); problem != "" {
			return nil, &Error{source, next.position, problem}
		}
		at += utf8.RuneCountInString(next.text)
		if strings.ContainsAny(next.text, superscripts) {
			tokens = append(tokens, token{kind: symbol, text: "^", position: next.position})
		}
		tokens = append(tokens, next)
	}
	return append(tokens, token{kind: end, position: len(chars) + 1}), nil
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' }

// ambiguity says how the text that begins with next could mean something other than what the
// grammar makes of it.
func ambiguity(next token, rest string) string {
	after := strings.TrimSpace(rest[len(next.text):])
	raisedAgain := strings.HasPrefix(after, "^") || strings.HasPrefix(after, "**")
	switch {
	case next.kind == variable && len(next.text) == 1 && beginsWithIndex(after):
		return fmt.Sprintf("this looks like an index; the coordinates are written %[1]s1, %[1]s2, …, "+
			"and a product is written with *", next.text)
	case next.literal && strings.HasPrefix(after, "½"):
		return "this could be a sum or a product; write + or * before ½"
	case strings.ContainsAny(next.text, superscripts) && raisedAgain:
		return "a power of a power needs brackets"
	}
	return ""
}

func scanToken(rest string) (next token, problem string) {
	first := []rune(rest)[0]
	if written := leadingNumber(rest); written != "" {
		value, err := strconv.ParseFloat(written, 64)
		if err != nil {
			return next, "the number " + written + " is too large"
		}
		return token{kind: number, text: written, value: value, literal: true}, ""
	}
	switch {
	case strings.ContainsRune(superscripts, first):
		return scanSuperscript(rest), ""
	case leadingFunction(rest) != "":
		return token{kind: function, text: leadingFunction(rest)}, ""
	case leadingVariable(rest) != "":
		return token{kind: variable, text: leadingVariable(rest)}, ""
	case strings.HasPrefix(rest, "pi"):
		return token{kind: number, text: "pi", value: math.Pi}, ""
	case first == 'π':
		return token{kind: number, text: "π", value: math.Pi}, ""
	case first == 'e':
		return token{kind: number, text: "e", value: math.E}, ""
	case first == '½':
		return token{kind: number, text: "½", value: 0.5}, ""
	case strings.HasPrefix(rest, "**"):
		return token{kind: symbol, text: "**"}, ""
	case strings.ContainsRune("+-*/^(),|√", first):
		return token{kind: symbol, text: string(first)}, ""
	case isLetter(first):
		return next, unknownName(rest)
	}
	return next, fmt.Sprintf("%q has no meaning here", first)
}

func unknownName(rest string) string {
	return fmt.Sprintf("%q is not known; the variables are x, y, z, w or x1, x2, …, "+
		"and the functions abs, max, min, sqrt, exp, log, sin, cos, tan and their kin",
		leading(rest, letters))
}

// scanSuperscript reads the number in superscript digits with which rest begins.
func scanSuperscript(rest string) token {
	next := token{kind: number}
	for _, r := range rest {
		digit := slices.Index([]rune(superscripts), r)
		if digit < 0 {
			break
		}
		next.text += string(r)
		next.value = 10*next.value + float64(digit)
	}
	return next
}
