package show

import (
	"fmt"
	"os"
	"time"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/output/display"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Progress is an option for gdkit.Minimize that shows how far a long run has
// got, in place in a notebook and on standard error elsewhere.
func Progress() gdkit.Option {
	var slot Slot
	return gdkit.Progress(func(s gdkit.Step) {
		slot.status(fmt.Sprintf("step %s: f(w) = %s", text.Int(s.T), text.Short(s.Value)))
	})
}

// Tally is for objective.Folds.Progress. It shows how many fits are done, as [Progress] does a
// run's steps. Work that is over within a second shows nothing.
func Tally() func(done, total int) {
	var slot Slot
	var next time.Time // nothing is shown before this
	shown := false
	return func(done, total int) {
		if done == 1 {
			next = time.Now().Add(time.Second)
			shown = false
		}
		if time.Now().After(next) || shown && done == total {
			slot.status(fmt.Sprintf("%s of %s", text.Int(done), text.Count(total, "fit")))
			next = time.Now().Add(time.Second / 4)
			shown = true
		}
	}
}

func (s *Slot) status(line string) {
	if display.InNotebook() {
		s.Display(line)
	} else {
		fmt.Fprintln(os.Stderr, line)
	}
}
