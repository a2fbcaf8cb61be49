package runner

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

func (s *session) fault(e *cells.Error) error {
	return s.notebook.Fault(e.Cell, e.Line, e.Problem)
}

// crash reports a program that failed, at the innermost line of the notebook in its stack trace.
func (s *session) crash(j *job, err error, stderr string) error {
	if errors.Is(err, context.DeadlineExceeded) {
		return s.timedOut(j, stderr)
	}
	if cause, trace := cells.Crash(stderr); trace != "" {
		return s.fault(j.ErrorAt(trace, cause))
	}
	problem := strings.TrimSpace(err.Error() + "\n" + cells.Excerpt(stderr))
	return s.notebook.Fault(j.Cell, 0, problem)
}

// timedOut reports a program that was stopped at the time limit.
func (s *session) timedOut(j *job, stderr string) error {
	problem := fmt.Sprintf("still running after the time limit of %v; "+
		"--timeout changes the limit", s.Limit)
	located := j.ErrorAt(stderr, problem)
	// The compiler gives no position to a loop that does nothing.
	source := string(s.notebook.Cells[j.Cell-1].Source)
	if before, _, found := strings.Cut(source, "for {"); found && located.Line == 0 {
		located.Line = 1 + strings.Count(before, "\n")
	}
	return s.fault(located)
}
