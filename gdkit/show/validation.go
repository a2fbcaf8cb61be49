package show

import (
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// CrossValidation draws the error on held-out rows against λ, on a log axis, with a band of
// one standard error. It marks the best penalty, and the largest that is within that of it.
func CrossValidation(v *objective.Validation) *Figure {
	if v == nil || len(v.Lambdas) == 0 || len(v.Mean) != len(v.Lambdas) || len(v.StdErr) != len(v.Lambdas) {
		return NewFigure("λ", "error").Note("Nothing to draw: the Validation is empty, or its slices differ in length.")
	}
	back, below := slices.Clone(v.Lambdas), floats.SubTo(slices.Clone(v.Mean), v.Mean, v.StdErr)
	slices.Reverse(back)
	slices.Reverse(below)
	fig := NewFigure("λ", v.Measure).LogX().
		Area("± one standard error", slices.Concat(v.Lambdas, back), append(floats.AddTo(slices.Clone(v.Mean), v.Mean, v.StdErr), below...), Blue).
		Line("on held-out rows", v.Lambdas, v.Mean, Blue).
		VLine("best, λ = "+text.Digits(v.Best, 3), v.Best, Orange).
		VLine("one standard error, λ = "+text.Digits(v.OneStdErr, 3), v.OneStdErr, Green, Dashed)
	if v.Best == slices.Min(v.Lambdas) && len(v.Lambdas) > 1 {
		fig.Note("The best λ is the smallest that was tried, so a smaller one may be better still.")
	}
	if v.Unconverged > 0 {
		fig.Note(text.Count(v.Unconverged, "fit") + " did not converge.")
	}
	return fig
}

// Tally is for objective.Folds.Progress. It shows how many fits are done, as [Progress] does a
// run's steps. Work that is over within a second shows nothing.
func Tally() func(done, total int) {
	var slot Slot
	var next time.Time
	shown := false
	return func(done, total int) {
		if done == 1 {
			next, shown = time.Now().Add(time.Second), false
		}
		if time.Now().After(next) || shown && done == total {
			slot.status(fmt.Sprintf("%s of %s", text.Int(done), text.Count(total, "fit")))
			next, shown = time.Now().Add(time.Second/4), true
		}
	}
}

func estimates(e *objective.Estimates) *Table {
	t := NewTable("", "estimate", "standard error").Digits(4)
	for j := range min(len(e.Names), len(e.W), len(e.StdErr)) {
		t.Row(e.Names[j], e.W[j], e.StdErr[j])
	}
	t.notes = slices.Clone(e.Warnings)
	return t
}
