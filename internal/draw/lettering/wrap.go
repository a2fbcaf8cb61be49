package lettering

import (
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"
)

// Shorten cuts a line that is wider than width, and ends it with an ellipsis.
func Shorten(line string, size, width vg.Length) string {
	runes := []rune(line)
	if len(runes) < 400 && Width(line, size) <= width {
		return line
	}
	runes = runes[:min(len(runes), 400)]
	for len(runes) > 0 && Width(string(runes)+"…", size) > width {
		runes = runes[:len(runes)*19/20]
	}
	return string(runes) + "…"
}

// Wrap breaks text into at most three lines that fit the width.
func Wrap(text string, size, width vg.Length) (lines []string) {
	for _, word := range strings.Fields(text) {
		if last := len(lines) - 1; last == 2 || last >= 0 && Width(lines[last]+" "+word, size) <= width {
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
	short, owners := make([]string, len(names)), map[string]string{}
	for i, name := range names {
		if short[i] = Shorten(name, size, width); short[i] != name {
			if shared, own := divide(name, names); Width(shared, size) > width/3 {
				own = Shorten(own, size, width*2/3)
				short[i] = Shorten(shared, size, width-Width(own, size)) + own
			}
		}
		if owner, taken := owners[short[i]]; taken && owner != name {
			number := " (" + strconv.Itoa(i+1) + ")"
			short[i] = Shorten(short[i], size, width-Width(number, size)) + number
		}
		owners[short[i]] = name
	}
	return short
}

// divide cuts a name a little before the letter that tells it from the most alike of the others: at the start of that word, if it is near.
func divide(name string, others []string) (shared, own string) {
	runes, at := []rune(name), 0
	for _, other := range others {
		theirs, n := []rune(other), 0
		for other != name && n < min(len(runes), len(theirs)) && runes[n] == theirs[n] {
			n++
		}
		at = max(at, n)
	}
	for earliest := max(0, at-6); at > earliest && (unicode.IsLetter(runes[at-1]) || unicode.IsDigit(runes[at-1])); {
		at--
	}
	return string(runes[:at]), string(runes[at:])
}
