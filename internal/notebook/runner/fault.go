package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/internal/notebook/cells"
)

// fileLine matches a place in a cell's package, in a message of the compiler or in a stack trace.
var fileLine = regexp.MustCompile(`\S*` + cellFolder + `/cell-\w+/([^\s:]+):(\d+)(?::\d+)?`)

// located rewrites each place in the job's file as a line of a cell, and returns the first.
func (j *job) located(messages string) (rewritten string, first cells.Place) {
	rewritten = fileLine.ReplaceAllStringFunc(messages, func(match string) string {
		parts := fileLine.FindStringSubmatch(match)
		line, _ := strconv.Atoi(parts[2])
		place, ok := j.file.Place(line)
		if !ok || parts[1] != cells.MainFile {
			return parts[1] + ":" + parts[2]
		}
		first = cmp.Or(first, place)
		return fmt.Sprintf("cell %d, line %d", place.Cell, place.Line)
	})
	return rewritten, first
}

func (s *session) compileFault(j *job, messages string) error {
	if first := fileLine.FindStringIndex(messages); first != nil {
		messages = messages[first[0]:] // what comes before is the progress of downloads
	}
	return s.faultIn(j, messages, "")
}

// faultIn turns messages that name places in cells into a fault at the first of them.
func (s *session) faultIn(j *job, messages, headline string) error {
	messages, place := j.located(messages)
	messages = strings.TrimPrefix(messages, fmt.Sprintf("cell %d, line %d: ", place.Cell, place.Line))
	problem, cell := cmp.Or(headline, excerpt(messages)), cmp.Or(place.Cell, j.cell)
	if cell != j.cell {
		problem += fmt.Sprintf("\n(reached while running cell %d)", j.cell)
	}
	return s.notebook.Fault(cell, place.Line, problem)
}

// crash reports a program that failed, at the innermost line of the notebook in its stack trace.
func (s *session) crash(j *job, err error, stderr string) error {
	if errors.Is(err, context.DeadlineExceeded) {
		problem := fmt.Sprintf("still running after the time limit of %v; --timeout changes the limit", s.Limit)
		// The compiler gives no position to a loop that does nothing.
		_, place := j.located(stderr)
		if before, _, found := strings.Cut(string(s.notebook.Cells[j.cell-1].Source), "for {"); found && place.Cell == 0 {
			return s.notebook.Fault(j.cell, 1+strings.Count(before, "\n"), problem)
		}
		return s.faultIn(j, stderr, problem)
	}
	for _, opening := range []string{"panic: ", "fatal error: "} {
		if at := strings.Index(stderr, opening); at >= 0 {
			cause, _, _ := strings.Cut(stderr[at:], "\n\n")
			return s.faultIn(j, stderr[at:], excerpt(cause))
		}
	}
	return s.notebook.Fault(j.cell, 0, strings.TrimSpace(err.Error()+"\n"+excerpt(stderr)))
}

func excerpt(messages string) string {
	lines := strings.SplitN(strings.TrimSpace(messages), "\n", 16)
	if len(lines) == 16 {
		lines[15] = "…"
	}
	return fmt.Sprintf("%.4000s", strings.Join(lines, "\n"))
}
