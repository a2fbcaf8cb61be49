package solutions

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

// The pieces of a label such as "Model solution to exercise 2:".
const (
	noun      = `(solutions?|answers?)`
	number    = `\(?\d[\w.]*\)?|\(?[a-z]\)`
	task      = `(the )?(exercise|question|problem|task|part) ?(` + number + `)?`
	adjective = `model|worked|sample|suggested|reference|possible|full|dropdown|admonition`
	verb      = `click|tap|here|to|for|the|a|show|hide|reveal|see|view|open|expand|check|your`
)

var (
	// A fold's summary counts however it goes on, as in "Show the solution in full".
	summaryLabel = regexp.MustCompile(
		`(?i)^\PL*((` + verb + `|` + adjective + `|` + task + `)\PL+)*` + noun + `\b`)
	// A line must be only the label, up to a stop. "Solutions of Ax = b" is not one.
	lineLabel = regexp.MustCompile(`(?i)^((` + adjective + `|` + task + `)\PL+)*` + noun +
		`( (to|of|for) ` + task + `| ?(` + number + `))? *($|[:.—–(]|- )`)
	// This is how nbgrader and Otter mark the answer inside a starter.
	beginMarker = regexp.MustCompile(`(?i)\bbegin solution\b`)

	summary = regexp.MustCompile(`(?is)<summary\b[^>]*>(.*?)</summary`)
	markup  = regexp.MustCompile("<[^<>]*>|[*_`{}]")
)

// labelIn returns the words with which a cell announces a solution, or nothing.
func labelIn(cell *nbformat.Cell, below []*nbformat.Cell) string {
	source := string(cell.Source)
	if marker := beginMarker.FindString(source); marker != "" {
		return marker
	}
	for _, fold := range summary.FindAllStringSubmatch(source, -1) {
		if words := plain(fold[1]); summaryLabel.MatchString(words) {
			return words
		}
	}
	if cell.Type == "code" && cell.Tagged(nbformat.Exercise) {
		return "" // a comment such as "Answer:" says where to write
	}
	lines := strings.Split(source, "\n")
	for i, line := range lines {
		words := plain(line)
		label := lineLabel.FindString(words)
		if label == "" || !mayHoldLabel(cell, lines, i) {
			continue
		}
		rest := words[len(label):] + markup.ReplaceAllString(strings.Join(lines[i+1:], " "), "")
		if hasWords(rest) || headsUntaggedCell(label, below) {
			return strings.TrimSpace(label)
		}
	}
	return ""
}

// mayHoldLabel is true of a comment in code, and of any line of prose but the rest of a wrapped
// sentence.
func mayHoldLabel(cell *nbformat.Cell, lines []string, i int) bool {
	line := strings.TrimSpace(lines[i])
	if cell.Type == "code" {
		return strings.HasPrefix(line, "//") || strings.HasPrefix(line, "/*")
	}
	wrapped := i > 0 && strings.TrimSpace(lines[i-1]) != "" && unicode.IsLower(rune(line[0]))
	return !wrapped
}

// headsUntaggedCell is for a label that ends its cell. A bare "Answer:" only asks the student for
// one.
func headsUntaggedCell(label string, below []*nbformat.Cell) bool {
	if len(below) == 0 || strings.Contains(strings.ToLower(label), "answer") {
		return false
	}
	next := below[0]
	isTagged := next.Tagged(nbformat.Solution) || next.Tagged(nbformat.Exercise)
	return hasWords(string(next.Source)) && !isTagged
}

// plain returns text without its markup, from its first letter on.
func plain(text string) string {
	text = strings.Join(strings.Fields(markup.ReplaceAllString(text, "")), " ")
	return strings.TrimLeftFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
}

func hasWords(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r)
	})
}
