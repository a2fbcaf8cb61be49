package show

import (
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// CrossValidation draws the error on held-out rows against λ, on a log axis, with a band of
// one standard error. It marks the best penalty, and the largest that is within that of it.
func CrossValidation(v *objective.Validation) *Figure {
	if v == nil || len(v.Lambdas) == 0 || len(v.Mean) != len(v.Lambdas) || len(v.StdErr) != len(v.Lambdas) {
		const note = "Nothing to draw: the Validation is empty, or its slices differ in length."
		return NewFigure("λ", "error").Note(note)
	}
	bandX, bandY := errorBand(v)
	fig := NewFigure("λ", v.Measure).LogX().
		Area("± one standard error", bandX, bandY, Blue).
		Line("on held-out rows", v.Lambdas, v.Mean, Blue).
		VLine("best, λ = "+text.Digits(v.Best, 3), v.Best, Orange).
		VLine("one standard error, λ = "+text.Digits(v.OneStdErr, 3), v.OneStdErr, Green, Dashed)
	for _, warning := range v.Warnings() {
		fig.Note(strings.ToUpper(warning[:1]) + warning[1:] + ".")
	}
	return fig
}

// errorBand returns a polygon that runs one standard error above the mean, and back below it.
func errorBand(v *objective.Validation) (xs, ys []float64) {
	for i, lambda := range v.Lambdas {
		xs = append(xs, lambda)
		ys = append(ys, v.Mean[i]+v.StdErr[i])
	}
	for i, lambda := range slices.Backward(v.Lambdas) {
		xs = append(xs, lambda)
		ys = append(ys, v.Mean[i]-v.StdErr[i])
	}
	return xs, ys
}

func estimates(e *objective.Estimates) *Table {
	t := NewTable("", "estimate", "standard error").Digits(4)
	for j := range min(len(e.Names), len(e.W), len(e.StdErr)) {
		t.Row(e.Names[j], e.W[j], e.StdErr[j])
	}
	t.notes = slices.Clone(e.Warnings)
	return t
}
