package supervise

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

const (
	// A process that lives this long after it seemed to crash has only printed those words.
	maxCrashTime = time.Second
	maxReport    = 256 << 10
	maxCalls     = 10
	crashCode    = 2 // the exit status of a Go program that dies
)

var (
	crashOpening = regexp.MustCompile(`(panic|fatal error): `)
	traceOpening = regexp.MustCompile(`(?m)^(goroutine \d+ .*|runtime stack):$`)
)

// A crashBuffer holds back what Go prints on standard error when a program crashes. It is then
// shown whatever the limit on text, and without the part of the trace that would hide its cause.
type crashBuffer struct {
	held  []byte
	since time.Time
}

// hold returns the part of the text that is not held back.
func (c *crashBuffer) hold(text string) string {
	start := 0
	if c.held == nil {
		found := crashOpening.FindStringIndex(text)
		if found == nil {
			return text
		}
		start = found[0]
		c.since = time.Now()
	}
	c.held = append(c.held, text[start:]...)
	return text[:start]
}

// releaseIfSurvived returns the held text once the process has run on too long for it to be a
// crash.
func (c *crashBuffer) releaseIfSurvived() string {
	if c.held == nil || time.Since(c.since) < maxCrashTime {
		return ""
	}
	return c.release()
}

func (c *crashBuffer) release() string {
	text := string(c.held)
	c.held = nil
	return text
}

// report returns the cause, and the calls in the notebook's own code that led to it.
// If what is held does not end in a trace, it is no crash, and it stays held.
func (c *crashBuffer) report(module string) string {
	openings := crashOpening.FindAllIndex(c.held, -1)
	if openings == nil {
		return ""
	}
	// An earlier one may be a panic that the program recovered from, and printed.
	last := openings[len(openings)-1][0]
	found := traceOpening.FindIndex(c.held[last:])
	if found == nil {
		return ""
	}
	report := c.release()
	cause, trace := report[:last+found[0]], report[last+found[0]:]
	calls := notebookCalls(trace, module)
	if calls == nil || os.Getenv("GOTRACEBACK") != "" {
		return shortened(report)
	}
	return shortened(strings.TrimSpace(cause)) + "\n" + strings.Join(calls, "")
}

// shortened leaves out the middle of a very long text, since its cause may be at either end.
func shortened(text string) string {
	if len(text) <= maxReport {
		return text
	}
	return strings.ToValidUTF8(text[:maxReport/2]+"\n…\n"+text[len(text)-maxReport/2:], "")
}

// notebookCalls returns a line for each call in the module. GoNB adds the cell and its line.
func notebookCalls(trace, module string) (calls []string) {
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
