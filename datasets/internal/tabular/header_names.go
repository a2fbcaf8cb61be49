package tabular

import (
	"cmp"
	"slices"
	"strings"
)

// joinHeaderLines makes one name for each column from the lines of a header. A name that is
// missing, repeated or over several columns is joined to those above and below it.
func joinHeaderLines(lines [][]string) []string {
	lines = padToOneWidth(lines)
	base := namingLine(lines)
	uses := countTexts(lines[base])
	below := func(j int) string { return wordsIn(lines[1:], j) }

	names := slices.Clone(lines[base])
	group := "" // the latest name in the first line
	for j, name := range lines[base] {
		group = cmp.Or(lines[0][j], group)
		spansNext := base == 0 && j+1 < len(names) && names[j+1] == "" && below(j+1) != ""
		shared := name == "" || uses[name] > 1 || spansNext
		if shared && (below(j) != "" || lines[0][j] != "") {
			names[j] = strings.TrimSpace(group + " " + below(j))
		}
	}
	return names
}

func padToOneWidth(lines [][]string) (padded [][]string) {
	width := 0
	for _, line := range lines {
		width = max(width, len(line))
	}
	for _, line := range lines {
		padded = append(padded, slices.Concat(line, make([]string, width-len(line))))
	}
	return padded
}

// namingLine returns the index of the line that gives the names. That is the first, unless a later
// one has fewer blanks and leaves out nothing at the start.
func namingLine(lines [][]string) (base int) {
	for i, line := range lines[1:] {
		fuller := countTexts(line)[""] < countTexts(lines[base])[""]
		dropsFirstName := line[0] == "" && firstNamed(lines[0]) <= 0
		if fuller && !dropsFirstName {
			base = i + 1
		}
	}
	return base
}

// firstNamed returns the index of the first name that is not empty, or -1.
func firstNamed(names []string) int {
	return slices.IndexFunc(names, func(name string) bool { return name != "" })
}

func countTexts(line []string) map[string]int {
	counts := map[string]int{}
	for _, name := range line {
		counts[name]++
	}
	return counts
}

// wordsIn joins the words of column j, from the top down.
func wordsIn(lines [][]string, j int) string {
	var words []string
	for _, line := range lines {
		words = append(words, strings.Fields(line[j])...)
	}
	return strings.Join(words, " ")
}
