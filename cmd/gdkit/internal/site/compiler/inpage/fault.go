package inpage

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

// An Exit is how a process has ended. Its zero value is success.
type Exit struct {
	Code   int
	Thrown string // what JavaScript threw, which ends a process without a message from Go
}

// A Fault is why a run failed.
type Fault struct {
	*cells.Error
	Trace string // of a crash
}

// explanations turn what Go or a browser says when a program cannot go on into a sentence for the
// reader.
var explanations = []struct {
	message  *regexp.Regexp
	sentence string
}{
	{
		regexp.MustCompile(`^fatal error: .*deadlock`),
		"The program is stuck in a deadlock: " +
			"every part of it waits for something that can no longer happen.",
	},
	{
		regexp.MustCompile(`^(fatal error: stack overflow|RangeError: Maximum call stack` +
			`|InternalError: too much recursion)`),
		"The calls are nested too deeply. " +
			"Look for an endless recursion: a function that keeps calling itself.",
	},
	{
		regexp.MustCompile(`^(fatal error|\w*Error): .*(?i:out of memory|allocat)`),
		"The program ran out of memory. " +
			"Look for a slice or a map that is huge, or that never stops growing.",
	},
	{
		regexp.MustCompile(`^panic: runtime error: makeslice`),
		"The size of a slice is negative, or so large that the program ran out of memory.",
	},
	{
		regexp.MustCompile(`^Error: flood`), // from process.js
		"The program printed or displayed more than a page can hold, so it was stopped. " +
			"Look for a loop that does not end.",
	},
}

// The runtime may print a few lines of its own before it says that the error is fatal.
var runtimeLines = regexp.MustCompile(`(?m)(^runtime: .*\n)*\z`)

// explain returns why the current process failed. A crash's trace moves from the printed output
// into the fault.
func (r *Run) explain(exit Exit) *Fault {
	messages := r.messages.String()
	cause, trace := cells.Crash(messages)
	switch {
	case exit.Thrown != "":
		cause = exit.Thrown
		trace = ""
	case r.building():
		return &Fault{Error: withTip(r.build.CompileError(messages), r.cells)}
	case trace == "":
		cause = fmt.Sprintf("The program ended with exit status %d.", exit.Code)
	default:
		beforeTrace := strings.TrimSuffix(messages, trace)
		r.trimStderr(len(runtimeLines.FindString(beforeTrace)) + len(trace))
	}
	for _, e := range explanations {
		if e.message.MatchString(cause) {
			cause = e.sentence
		}
	}
	if strings.Contains(cause, "No such file") {
		cause += "\nThat file was not handed out with this page, " +
			"and a cell cannot see your computer's folders. " +
			"Add a file of your own at the end of the page."
	}
	located, _ := r.build.Locate(trace)
	return &Fault{Error: r.build.ErrorAt(trace, cause), Trace: located}
}
