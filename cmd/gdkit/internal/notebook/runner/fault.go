package runner

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

func (s *session) fault(e *cells.Error) error { return s.notebook.Fault(e.Cell, e.Line, e.Problem) }

// crash reports a program that failed, at the innermost line of the notebook in its stack trace.
func (s *session) crash(j *job, err error, stderr string) error {
	if errors.Is(err, context.DeadlineExceeded) {
		late := j.Blame(stderr, fmt.Sprintf("still running after the time limit of %v; --timeout changes the limit", s.Limit))
		// The compiler gives no position to a loop that does nothing.
		if before, _, found := strings.Cut(string(s.notebook.Cells[j.Cell-1].Source), "for {"); found && late.Line == 0 {
			late.Line = 1 + strings.Count(before, "\n")
		}
		return s.fault(late)
	}
	if cause, trace := cells.Crash(stderr); trace != "" {
		return s.fault(j.Blame(trace, cause))
	}
	return s.notebook.Fault(j.Cell, 0, strings.TrimSpace(err.Error()+"\n"+cells.Excerpt(stderr)))
}
