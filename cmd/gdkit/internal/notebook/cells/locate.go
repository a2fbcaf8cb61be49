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

// positionPattern matches a position in the program's package, such as "main.go:3:7", in a message
// of the compiler or in a stack trace.
func (b Build) positionPattern() *regexp.Regexp {
	return regexp.MustCompile(`\S*` + regexp.QuoteMeta(b.Folder) + `/([^\s:]+):(\d+)(?::\d+)?`)
}

// Locate rewrites each position in the messages as a line of a cell, and also returns the first.
func (b Build) Locate(messages string) (rewritten string, first Place) {
	pattern := b.positionPattern()
	rewritten = pattern.ReplaceAllStringFunc(messages, func(match string) string {
		parts := pattern.FindStringSubmatch(match)
		fileName, lineNumber := parts[1], parts[2]
		line, _ := strconv.Atoi(lineNumber)
		place, ok := b.File.place(line)
		if !ok || fileName != MainFile {
			return fileName + ":" + lineNumber
		}
		first = cmp.Or(first, place)
		return place.String()
	})
	return rewritten, first
}

// ErrorAt returns an error at the first line of a cell that the messages name. If they name none,
// the error is at the cell as a whole.
func (b Build) ErrorAt(messages, problem string) *Error {
	_, place := b.Locate(messages)
	place.Cell = cmp.Or(place.Cell, b.Cell)
	if place.Cell != b.Cell {
		problem += fmt.Sprintf("\n(reached while running cell %d)", b.Cell)
	}
	return &Error{place, problem}
}

// CompileError turns the messages of a failed compilation into an error at a line of a cell.
func (b Build) CompileError(messages string) *Error {
	if first := b.positionPattern().FindStringIndex(messages); first != nil {
		messages = messages[first[0]:] // what comes before is the progress of downloads
	}
	located, place := b.Locate(messages)
	return b.ErrorAt(messages, Excerpt(strings.TrimPrefix(located, place.String()+": ")))
}

// Crash finds the report that Go prints when a program crashes. It returns the report's first
// paragraph, and the whole report. Both are empty if there is none.
func Crash(stderr string) (cause, trace string) {
	for _, opening := range []string{"panic: ", "fatal error: "} {
		if at := strings.Index(stderr, opening); at >= 0 {
			cause, _, _ = strings.Cut(stderr[at:], "\n\n")
			return Excerpt(cause), stderr[at:]
		}
	}
	return "", ""
}

// Excerpt shortens a program's messages, so that they can be quoted in an error.
func Excerpt(messages string) string {
	const maxLines = 15
	lines := strings.SplitN(strings.TrimSpace(messages), "\n", maxLines+1)
	if len(lines) > maxLines {
		lines[maxLines] = "…"
	}
	return fmt.Sprintf("%.4000s", strings.Join(lines, "\n"))
}
