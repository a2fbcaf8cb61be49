package show

import (
	"math"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/draw/chart"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/problem"
)

const (
	setName = "constraint set"
	maxSets = 12 // the shade of more would hide the runs
)

// drawnFunction returns f without its constraint, so that a figure shows what lies beyond the
// set. An indicator alone stays as it is, since nothing else would be left of it.
func drawnFunction(f *objective.Function) *objective.Function {
	if properties := known.Of(f); properties.Set == nil || properties.IsIndicator {
		return f
	}
	indicator := objective.Indicator(gdkit.Box{}).String()
	name := strings.NewReplacer(" + "+indicator, "", indicator+" + ", "").Replace(f.String())
	return problem.WithoutSet(f).WithName(name)
}

// addSet shades a set of points with one or two coordinates. One of numbers is a vertical band.
func (f *Figure) addSet(name string, set gdkit.Set, dim int) *Figure {
	project := func(w []float64) { set.Project(w[:dim]) }
	// Black uses up no colour of the palette, so a run has the same colour in every figure.
	return f.add(&chart.Mark{Kind: chart.Set, Name: name, Project: project}, Black)
}

// addSetOf shades the set of an objective, if it has one that suits points of this length.
func (f *Figure) addSetOf(g gdkit.Objective, dim int) *Figure {
	function := objective.From(g)
	set := known.Of(function).Set
	if set == nil || function.Validate(dim) != nil {
		return f
	}
	return f.addSet(setName, set, dim)
}

// addSetsOfRuns shades each different set of the runs, whose points have this length.
func (f *Figure) addSetsOfRuns(runs []*gdkit.Run, dim int) {
	var owners []*gdkit.Run // the first run to have each set
	for _, run := range runs {
		if run.Set() == nil {
			continue
		}
		if dim > 2 {
			f.Note("The constraint set is not drawn.")
			return
		}
		hasSameSet := func(owner *gdkit.Run) bool { return sameSet(owner, run) }
		if slices.ContainsFunc(owners, hasSameSet) {
			continue
		}
		if len(owners) == maxSets {
			f.Note("Only the first " + text.Count(maxSets, "constraint set") + " are drawn.")
			break
		}
		owners = append(owners, run)
	}
	name := setName
	if len(owners) > 1 {
		name += "s"
	}
	for _, owner := range owners {
		f.addSet(name, owner.Set(), dim)
		name = "" // one entry in the legend stands for them all
	}
}

// sameSet compares the projections of points all around a run, near and far, since a user's
// sets may be functions, which cannot be compared.
func sameSet(a, b *gdkit.Run) bool {
	for k := range 64 {
		radius := math.Pow(2, float64(k-32))
		sin, cos := math.Sincos(float64(k) * 2.4) // about the golden angle
		u := a.Start()
		for i := range u {
			u[i] += radius * []float64{cos, sin}[i]
		}
		v := slices.Clone(u)
		a.Set().Project(u)
		b.Set().Project(v)
		if !slices.Equal(u, v) {
			return false
		}
	}
	return true
}
