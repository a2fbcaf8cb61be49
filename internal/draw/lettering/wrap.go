package lettering

import (
	"strings"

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
