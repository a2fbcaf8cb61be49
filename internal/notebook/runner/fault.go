package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/internal/notebook/cells"
)

// compileFault reports the first cell that does not compile. A mistake in a
// declaration comes up again in every later cell, and those repeats are dropped.
func (s *session) compileFault(jobs []job, messages string) error {
	cell := jobs[0].cell
	for _, j := range jobs {
		if _, own, found := strings.Cut(messages, "# "+moduleName+"/"+j.folder()+"\n"); found {
			cell = j.cell
			messages, _, _ = strings.Cut(own, "\n# ")
			break
		}
	}
	if first := cells.Place.FindStringIndex(messages); first != nil {
		messages = messages[first[0]:] // what comes before is the progress of downloads
	}
	return s.faultIn(cell, messages, "")
}

// faultIn turns messages that name places in cells into a fault at the first of them.
func (s *session) faultIn(running int, messages, headline string) error {
	cell, line := running, 0
	if place := cells.Place.FindStringSubmatch(messages); place != nil {
		cell, _ = strconv.Atoi(place[1])
		line, _ = strconv.Atoi(place[2])
		messages = strings.TrimPrefix(messages, place[0]+": ")
	}
	problem := cmp.Or(headline, excerpt(cells.Place.ReplaceAllString(messages, "cell $1, line $2")))
	if cell != running {
		problem += fmt.Sprintf("\n(reached while running cell %d)", running)
	}
	return s.notebook.Fault(cell, line, problem)
}

// crash reports a program that failed, at the innermost line of the notebook in its stack trace.
func (s *session) crash(cell int, err error, stderr string) error {
	if errors.Is(err, context.DeadlineExceeded) {
		problem := fmt.Sprintf("still running after the time limit of %v; --timeout changes the limit", s.Limit)
		// The compiler gives no position to a loop that does nothing.
		if before, _, found := strings.Cut(string(s.notebook.Cells[cell-1].Source), "for {"); found && !cells.Place.MatchString(stderr) {
			return s.notebook.Fault(cell, 1+strings.Count(before, "\n"), problem)
		}
		return s.faultIn(cell, stderr, problem)
	}
	for _, opening := range []string{"panic: ", "fatal error: "} {
		if at := strings.Index(stderr, opening); at >= 0 {
			cause, _, _ := strings.Cut(stderr[at:], "\n\n")
			return s.faultIn(cell, stderr[at:], excerpt(cause))
		}
	}
	return s.notebook.Fault(cell, 0, strings.TrimSpace(err.Error()+"\n"+excerpt(stderr)))
}

func excerpt(messages string) string {
	lines := strings.SplitN(strings.TrimSpace(messages), "\n", 16)
	if len(lines) == 16 {
		lines[15] = "…"
	}
	return fmt.Sprintf("%.4000s", strings.Join(lines, "\n"))
}
