// Package text writes numbers the same way in every sentence, table and label.
package text

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Digits writes x with at most n significant digits, and with an exponent only
// where the plain form would be hard to read.
func Digits(x float64, n int) string {
	size := math.Abs(x)
	switch {
	case x == 0:
		return "0"
	case math.IsNaN(x):
		return "NaN"
	case math.IsInf(x, 1):
		return "∞"
	case math.IsInf(x, -1):
		return "-∞"
	case size >= math.Pow10(n)-0.5 && size < 1e7:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	if n >= 17 {
		n = -1 // no more digits than tell x from its neighbours
	}
	return shortExponent.Replace(strconv.FormatFloat(x, 'g', n, 64))
}

var shortExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

// Short writes x for a sentence.
func Short(x float64) string { return Digits(x, 4) }

// Number writes x for a table.
func Number(x float64) string { return Digits(x, 6) }

// Vector writes a point. A single coordinate stands alone, and a long point is cut.
func Vector(w []float64) string { return VectorDigits(w, 6) }

// VectorDigits is [Vector] with at most n significant digits.
func VectorDigits(w []float64, n int) string {
	const shown = 12
	parts := make([]string, 0, shown+1)
	for _, x := range w[:min(len(w), shown)] {
		parts = append(parts, Digits(x, n))
	}
	if len(w) == 1 {
		return parts[0]
	}
	if len(w) > shown {
		parts = append(parts, "… "+Int(len(w)-shown)+" more")
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// Int writes n with commas between thousands.
func Int(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// Count writes "1 step" or "2 steps".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Int(n) + " " + noun + "s"
}

// Subscript writes n as it would stand below a letter.
func Subscript(n int) string { return replaceDigits(n, "₀₁₂₃₄₅₆₇₈₉₋") }

func replaceDigits(n int, alphabet string) string {
	glyphs := []rune(alphabet)
	replace := func(r rune) rune { return glyphs[strings.IndexRune("0123456789-", r)] }
	return strings.Map(replace, strconv.Itoa(n))
}

// Superscript writes n as it would stand in an exponent.
func Superscript(n int) string { return replaceDigits(n, "⁰¹²³⁴⁵⁶⁷⁸⁹⁻") }

// Quoted lists up to limit names, in quotes.
func Quoted(names []string, limit int) string {
	var quoted []string
	for _, name := range names[:min(len(names), limit)] {
		quoted = append(quoted, fmt.Sprintf("%.80q", name))
	}
	if len(names) > limit {
		quoted = append(quoted, "and "+Int(len(names)-limit)+" more")
	}
	return strings.Join(quoted, ", ")
}
