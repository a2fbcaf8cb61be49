package show

import (
	"slices"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/problem"
)

const nilRun = "Nothing to show: the run is nil or empty."

// empty reports whether the run did not come from Minimize.
func empty(run *gdkit.Run) bool { return run == nil || run.Objective() == nil }

func nonEmpty(runs []*gdkit.Run) []*gdkit.Run {
	return slices.DeleteFunc(slices.Clone(runs), empty)
}

// minimizer returns the point of the run's set at which its objective is known to be least, or
// nil. It may solve the problem to find it.
func minimizer(run *gdkit.Run) []float64 {
	w := problem.Minimizer(run)
	if len(w) != len(run.Start()) || kernel.FirstNonFinite(w) >= 0 {
		return nil
	}
	return w
}

// minimizers returns a [minimizer] for one figure, in which runs of one problem share the answer.
func minimizers() func(*gdkit.Run) []float64 {
	// Problems can only be compared in pairs, so a run is compared with the last few alone.
	const remembered = 32
	var solved []*gdkit.Run
	found := map[*gdkit.Run][]float64{}
	return func(run *gdkit.Run) []float64 {
		if w, ok := found[run]; ok {
			return w
		}
		for _, other := range solved[max(0, len(solved)-remembered):] {
			if problem.Same(other, run) {
				found[run] = found[other]
				return found[run]
			}
		}
		solved = append(solved, run)
		found[run] = minimizer(run)
		return found[run]
	}
}

// stepsWithPoints returns the steps whose points the run's history has kept.
func stepsWithPoints(run *gdkit.Run) []gdkit.Step {
	return slices.DeleteFunc(run.History(), func(s gdkit.Step) bool { return s.W == nil })
}

func (f *Figure) noteOtherLength(run *gdkit.Run) {
	f.Note("Left out: " + run.Name() + ", whose points have another length.")
}
