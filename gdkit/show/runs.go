package show

import (
	"slices"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

const nilRun = "Nothing to show: the run is nil or empty."

// empty reports whether the run did not come from Minimize.
func empty(run *gdkit.Run) bool { return run == nil || run.Objective() == nil }

func nonEmpty(runs []*gdkit.Run) []*gdkit.Run {
	return slices.DeleteFunc(slices.Clone(runs), empty)
}

// minimizer returns the point at which the run's objective is known to be least, or nil.
func minimizer(run *gdkit.Run) []float64 {
	w := objective.From(run.Objective()).Minimizer()
	if len(w) != len(run.Start()) || kernel.FirstNonFinite(w) >= 0 {
		return nil
	}
	return w
}

// stepsWithPoints returns the steps whose points the run's history has kept.
func stepsWithPoints(run *gdkit.Run) []gdkit.Step {
	return slices.DeleteFunc(run.History(), func(s gdkit.Step) bool { return s.W == nil })
}

func (f *Figure) noteOtherLength(run *gdkit.Run) {
	f.Note("Left out: " + run.Name() + ", whose points have another length.")
}
