package supervise

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/internal/notebook/capture"
)

const (
	// A process that lives this long after it seemed to crash has only printed those words.
	dyingTime = time.Second
	maxReport = 256 << 10
	maxCalls  = 10
)

var (
	crashOpening = regexp.MustCompile(`(panic|fatal error): `)
	traceOpening = regexp.MustCompile(`(?m)^(goroutine \d+ .*|runtime stack):$`)
)

// A crash holds back what Go prints on standard error when a program dies. It is then shown
// whatever the limit on text, and without the part of the trace that would bury its cause.
type crash struct {
	held  []byte
	since time.Time
}

// hold returns the part of the text that is not held back.
func (c *crash) hold(text string) string {
	start := 0
	if c.held == nil {
		found := crashOpening.FindStringIndex(text)
		if found == nil {
			return text
		}
		start, c.since = found[0], time.Now()
	}
	c.held = append(c.held, text[start:]...)
	return text[:start]
}

// releaseIfSurvived returns what was held back in error.
func (c *crash) releaseIfSurvived() string {
	if c.held == nil || time.Since(c.since) < dyingTime {
		return ""
	}
	return c.release()
}

func (c *crash) release() string {
	text := string(c.held)
	c.held = nil
	return text
}

// report returns the cause, and the calls in the notebook's own code that led to it.
// If what is held has no trace, it is no crash, and it stays held.
func (c *crash) report(module string) string {
	trace := traceOpening.FindIndex(c.held)
	if trace == nil {
		return ""
	}
	report := c.release()
	calls := ownCalls(report[trace[0]:], module)
	if calls == nil || os.Getenv("GOTRACEBACK") != "" {
		return shortened(report)
	}
	cause := strings.TrimSpace(report[:trace[0]])
	return shortened(cause) + "\n" + strings.Join(calls, "")
}

func shortened(text string) string {
	if len(text) <= maxReport {
		return text
	}
	return capture.WholeCharacters(text[:maxReport]) + "…\n"
}

// ownCalls returns a line for each call in the module. GoNB adds the cell and its line.
func ownCalls(trace, module string) (calls []string) {
	folder := regexp.QuoteMeta(filepath.Base(module))
	call := regexp.MustCompile(`(?m)^main\.(\S+)\(.*\)\n\t.*/` + folder + `/(\S+:\d+)`)
	for _, found := range call.FindAllStringSubmatch(trace, -1) {
		line := fmt.Sprintf("    in %s, at %s\n", found[1], found[2])
		if !slices.Contains(calls, line) && len(calls) < maxCalls {
			calls = append(calls, line)
		}
	}
	return calls
}
