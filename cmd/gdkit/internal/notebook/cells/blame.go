package cells

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A Build is the file of a cell's program, in the folder where it was compiled.
type Build struct {
	Cell   int
	File   File
	Folder string // the end of its path is enough
}

// place matches a line of the program's package, in a message of the compiler or in a stack trace.
func (b Build) place() *regexp.Regexp {
	return regexp.MustCompile(`\S*` + regexp.QuoteMeta(b.Folder) + `/([^\s:]+):(\d+)(?::\d+)?`)
}

// Locate rewrites each line of the file that the messages name as a line of a cell, and returns the first.
func (b Build) Locate(messages string) (rewritten string, first Place) {
	pattern := b.place()
	rewritten = pattern.ReplaceAllStringFunc(messages, func(match string) string {
		parts := pattern.FindStringSubmatch(match)
		line, _ := strconv.Atoi(parts[2])
		place, ok := b.File.place(line)
		if !ok || parts[1] != MainFile {
			return parts[1] + ":" + parts[2]
		}
		first = cmp.Or(first, place)
		return place.String()
	})
	return rewritten, first
}

// Blame returns a problem at the first line of a cell that the messages name, or else at the cell as a whole.
func (b Build) Blame(messages, problem string) *Error {
	_, place := b.Locate(messages)
	if place.Cell = cmp.Or(place.Cell, b.Cell); place.Cell != b.Cell {
		problem += fmt.Sprintf("\n(reached while running cell %d)", b.Cell)
	}
	return &Error{place, problem}
}

// Refusal returns what the compiler's messages say.
func (b Build) Refusal(messages string) *Error {
	if first := b.place().FindStringIndex(messages); first != nil {
		messages = messages[first[0]:] // what comes before is the progress of downloads
	}
	located, place := b.Locate(messages)
	return b.Blame(messages, Excerpt(strings.TrimPrefix(located, place.String()+": ")))
}

// Crash finds what Go prints when a program dies: the cause, and all from there on. Both are empty if it is not there.
func Crash(stderr string) (cause, trace string) {
	for _, opening := range []string{"panic: ", "fatal error: "} {
		if at := strings.Index(stderr, opening); at >= 0 {
			cause, _, _ = strings.Cut(stderr[at:], "\n\n")
			return Excerpt(cause), stderr[at:]
		}
	}
	return "", ""
}

// Excerpt returns as much of a program's messages as suits an error.
func Excerpt(messages string) string {
	lines := strings.SplitN(strings.TrimSpace(messages), "\n", 16)
	if len(lines) == 16 {
		lines[15] = "…"
	}
	return fmt.Sprintf("%.4000s", strings.Join(lines, "\n"))
}
