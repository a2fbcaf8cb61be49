package tabular

import (
	"cmp"
	"slices"
	"strings"
)

// joinHeaderLines makes one name for each column from the lines of a header. A name that is
// missing, repeated or over several columns is joined to those above and below it.
func joinHeaderLines(lines [][]string) []string {
	width := 0
	for _, line := range lines {
		width = max(width, len(line))
	}
	counts := make([]map[string]int, len(lines)) // of each line's names
	for i, line := range lines {
		lines[i] = append(line, make([]string, width-len(line))...)
		counts[i] = map[string]int{}
		for _, name := range lines[i] {
			counts[i][name]++
		}
	}

	// The first line gives the names, unless a later one is fuller and leaves out nothing at
	// the start.
	base := 0
	firstNamed := max(0, slices.IndexFunc(lines[0], func(name string) bool { return name != "" }))
	for i, line := range lines {
		if counts[i][""] < counts[base][""] && (line[firstNamed] != "" || firstNamed > 0) {
			base = i
		}
	}

	wordsBelow := func(j int) (words []string) {
		for _, line := range lines[1:] {
			words = append(words, strings.Fields(line[j])...)
		}
		return words
	}
	names := slices.Clone(lines[base])
	group := "" // the last name in the first line
	for j, name := range lines[base] {
		group = cmp.Or(lines[0][j], group)
		spansNext := base == 0 && j+1 < width && names[j+1] == "" && wordsBelow(j+1) != nil
		shared := name == "" || counts[base][name] > 1 || spansNext
		if shared && (wordsBelow(j) != nil || lines[0][j] != "") {
			names[j] = strings.TrimSpace(group + " " + strings.Join(wordsBelow(j), " "))
		}
	}
	return names
}
