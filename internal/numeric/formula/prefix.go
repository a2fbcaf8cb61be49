package formula

import (
	"slices"
	"strings"
)

// The leading functions each return the prefix of a text that has some form, or "". Package
// regexp would do, but it adds 150 KB to the playground's page.

const (
	digits          = "0123456789"
	letters         = "abcdefghijklmnopqrstuvwxyz"
	variableLetters = "xyzw"
)

// Longer names come first, so that sinh is not read as sin.
var functionNames = strings.Fields(
	"sinh cosh tanh sqrt asin acos atan log10 log2 abs max min exp log sin cos tan ln")

// leading returns the longest prefix of s that has only the given characters.
func leading(s, chars string) string {
	return s[:len(s)-len(strings.TrimLeft(s, chars))]
}

// leadingChar returns the first character of s, if it is one of the given ASCII characters.
func leadingChar(s, chars string) string {
	return leading(s[:min(len(s), 1)], chars)
}

// leadingNumber reads a number such as 2, 2., .5 or 2.5e-3.
func leadingNumber(s string) string {
	mantissa := leading(s, digits)
	mantissa += leadingChar(s[len(mantissa):], ".")
	mantissa += leading(s[len(mantissa):], digits)
	if !strings.ContainsAny(mantissa, digits) {
		return ""
	}
	for _, mark := range []string{"e+", "e-", "e"} {
		if exponent := leadingDigitsAfter(s[len(mantissa):], mark); exponent != "" {
			return mantissa + exponent
		}
	}
	return mantissa
}

// leadingDigitsAfter reads the mark, and one or more digits after it.
func leadingDigitsAfter(s, mark string) string {
	rest, hasMark := strings.CutPrefix(s, mark)
	number := leading(rest, digits)
	if !hasMark || number == "" {
		return ""
	}
	return mark + number
}

// leadingVariable reads a variable such as x, x1 or x_1.
func leadingVariable(s string) string {
	letter := leadingChar(s, variableLetters)
	if letter == "" {
		return ""
	}
	underscore := leadingChar(s[1:], "_")
	return letter + leadingDigitsAfter(s[1:], underscore)
}

// leadingFunction reads the name of a function.
func leadingFunction(s string) string {
	i := slices.IndexFunc(functionNames, func(name string) bool { return strings.HasPrefix(s, name) })
	if i < 0 {
		return ""
	}
	return functionNames[i]
}

// beginsWithIndex reports whether s begins with a whole number in brackets.
func beginsWithIndex(s string) bool {
	inside, isOpened := strings.CutPrefix(s, "(")
	inside, _, isClosed := strings.Cut(inside, ")")
	inside = strings.TrimSpace(inside)
	return isOpened && isClosed && inside != "" && leading(inside, digits) == inside
}

// leadingHead reads "f =" or "f(x, y) =". It also returns the name, and the list in the brackets.
func leadingHead(s string) (head, name, list string) {
	left, _, hasEquals := strings.Cut(s, "=")
	trimmed := strings.TrimSpace(left)
	name = leadingChar(trimmed, letters)
	if !hasEquals || name == "" {
		return "", "", ""
	}
	afterName := strings.TrimSpace(trimmed[1:])
	list, isOpened := strings.CutPrefix(afterName, "(")
	list, isClosed := strings.CutSuffix(list, ")")
	isList := isOpened && isClosed && !strings.ContainsAny(list, "()")
	if afterName != "" && !isList {
		return "", "", ""
	}
	return left + "=", name, list
}
