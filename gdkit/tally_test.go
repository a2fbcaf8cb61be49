package gdkit_test

import (
	"regexp"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
)

// A tally compares what runs report with the truth.
type tally struct {
	runs, converged int
	falseClaims     int // runs that are not at a minimum, and are reported as converged
	doubted         int // runs that are reported as converged, in a sentence that doubts it
	solved          int // runs that are at a minimum
	falseAlarms     int // those among them that are not reported as converged
	beyond          int // false claims of a kind that the search is known to miss; see [beyondTheSearch]
}

var doubts = regexp.MustCompile("not a minimum|plateau|saddle|no minimum")

// warns reports whether the run's sentence doubts that its point is a minimum.
func warns(run *gdkit.Run) bool { return doubts.MatchString(run.Reason()) }

// add counts a run that is clearly wrong, or has clearly solved its problem, or neither.
func (c *tally) add(t *testing.T, name string, run *gdkit.Run, wrong, solved bool) {
	t.Helper()
	c.runs++
	if solved {
		c.solved++
	}
	if !run.Converged() {
		if solved {
			c.falseAlarms++
			t.Logf("false alarm: %s, %s: %v", name, run.Name(), run)
		}
		return
	}
	c.converged++
	switch {
	case wrong:
		c.falseClaims++
		t.Errorf("false claim: %s, %s: %v", name, run.Name(), run)
	case warns(run):
		c.doubted++
		t.Errorf("converged, but doubted: %s, %s: %v", name, run.Name(), run)
	}
}

// check allows 1% of false alarms. That means little unless a fair share of the runs are solved.
func (c *tally) check(t *testing.T) {
	t.Helper()
	t.Logf("%+v", *c)
	if 100*c.falseAlarms > c.solved {
		t.Errorf("%d of the %d runs that solved their problem do not say so", c.falseAlarms, c.solved)
	}
	if c.solved < c.runs/10 {
		t.Errorf("only %d of %d runs solved their problem", c.solved, c.runs)
	}
}
