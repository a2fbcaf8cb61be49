package lettering

import (
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"
)

// Shorten cuts a line that is wider than width, and ends it with an ellipsis.
func Shorten(line string, size, width vg.Length) string {
	const maxRunes = 400 // more never fit, and would be slow to measure
	runes := []rune(line)
	if len(runes) < maxRunes && Width(line, size) <= width {
		return line
	}
	runes = runes[:min(len(runes), maxRunes)]
	for len(runes) > 0 && Width(string(runes)+"…", size) > width {
		runes = runes[:len(runes)*19/20]
	}
	return string(runes) + "…"
}

// Wrap breaks text into at most three lines that fit the width.
func Wrap(text string, size, width vg.Length) (lines []string) {
	const maxLines = 3
	for _, word := range strings.Fields(text) {
		last := len(lines) - 1
		if len(lines) == maxLines || last >= 0 && Width(lines[last]+" "+word, size) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	for i, line := range lines {
		lines[i] = Shorten(line, size, width)
	}
	return lines
}

// ShortenDistinct shortens names so that those that differ still do. Of a name that
// begins as another does, it cuts the part that they share.
func ShortenDistinct(names []string, size, width vg.Length) []string {
	short := make([]string, len(names))
	fullNames := map[string]string{} // by their short forms
	for i, name := range names {
		short[i] = Shorten(name, size, width)
		if short[i] != name {
			prefix, rest := cutCommonPrefix(name, names)
			if Width(prefix, size) > width/3 {
				rest = Shorten(rest, size, width*2/3)
				short[i] = Shorten(prefix, size, width-Width(rest, size)) + rest
			}
		}
		if other, taken := fullNames[short[i]]; taken && other != name {
			number := " (" + strconv.Itoa(i+1) + ")"
			short[i] = Shorten(short[i], size, width-Width(number, size)) + number
		}
		fullNames[short[i]] = name
	}
	return short
}

// cutCommonPrefix cuts a name a little before the letter that tells it from the most alike
// of the others: at the start of that word, if it is near.
func cutCommonPrefix(name string, others []string) (prefix, rest string) {
	runes := []rune(name)
	cut := 0
	for _, other := range others {
		if other != name {
			cut = max(cut, commonPrefixLength(runes, []rune(other)))
		}
	}
	earliest := max(0, cut-6)
	for cut > earliest && (unicode.IsLetter(runes[cut-1]) || unicode.IsDigit(runes[cut-1])) {
		cut--
	}
	return string(runes[:cut]), string(runes[cut:])
}

func commonPrefixLength(a, b []rune) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}
