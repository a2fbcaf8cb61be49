package tex

import (
	"slices"
	"strings"
)

// An input is a stack of the tokens that are yet to be read. Its methods expand no macro.
// Those that read an argument take the name of the command that needs it, for their errors.
type input []token

// push puts tokens in front of the input, to be read in the order given.
func (in *input) push(tokens ...token) {
	for _, t := range slices.Backward(tokens) {
		*in = append(*in, t)
	}
}

func (in *input) peek() token {
	if len(*in) == 0 {
		return eof
	}
	return (*in)[len(*in)-1]
}

func (in *input) pop() token {
	t := in.peek()
	*in = (*in)[:max(0, len(*in)-1)]
	return t
}

func (in *input) skipSpaces() {
	for in.peek().isSpace() {
		in.pop()
	}
}

// accept skips spaces, and then reads t if it comes next. It reports whether it did.
func (in *input) accept(t token) bool {
	in.skipSpaces()
	if in.peek() != t {
		return false
	}
	in.pop()
	return true
}

// readWhile reads tokens for as long as they are wanted, and returns them as TeX.
func (in *input) readWhile(wanted func(token) bool) string {
	var tokens []token
	for in.peek() != eof && wanted(in.peek()) {
		tokens = append(tokens, in.pop())
	}
	return detokenise(tokens)
}

// readUntil reads through the first closer outside braces, and returns what came before it.
func (in *input) readUntil(closer ...token) []token {
	tokens := []token{} // not nil, since an empty optional argument differs from an absent one
	depth := 0
	for {
		t := in.pop()
		tokens = append(tokens, t)
		start := len(tokens) - len(closer)
		if depth == 0 && start >= 0 && slices.Equal(tokens[start:], closer) {
			return tokens[:start]
		}
		switch {
		case t == "{":
			depth++
		case t == "}" && depth > 0:
			depth--
		case t == eof && (depth > 0 || closer[0] == "}"):
			fail("a closing brace is missing")
		case t == eof || t == "}":
			fail("%s is missing", detokenise(closer))
		}
	}
}

// arg reads an argument: one token, or a group without its braces.
func (in *input) arg(name token) []token {
	in.skipSpaces()
	switch in.peek() {
	case eof, "}":
		fail("%s lacks an argument", name)
	case "{":
		in.pop()
		return in.readUntil("}")
	}
	return []token{in.pop()}
}

// stringArg reads an argument that is a name or a number.
func (in *input) stringArg(name token) string { return strings.TrimSpace(detokenise(in.arg(name))) }

// optionalArg reads an argument in square brackets. It returns nil if there is none.
func (in *input) optionalArg() []token {
	if !in.accept("[") {
		return nil
	}
	return in.readUntil("]")
}

// optionalStringArg is like optionalArg, but returns the argument as TeX.
func (in *input) optionalStringArg() string { return detokenise(in.optionalArg()) }

// lengthArg reads a length, with or without braces, and returns it in ems.
func (in *input) lengthArg(name token) float64 {
	in.skipSpaces()
	if in.peek() == "{" {
		return parseLength(in.stringArg(name), name)
	}
	number := in.readWhile(func(t token) bool {
		return t.isDigit() || t.isSpace() || strings.Contains("+-.,", string(t))
	})
	unit := in.pop() // every unit has two letters
	unit += in.pop()
	length := parseLength(number+string(unit), name)
	in.skipSpaces()
	return length
}
