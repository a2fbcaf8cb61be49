package theory_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

func TestSubdifferentialsOfOneVariable(t *testing.T) {
	at := func(f gdkit.Objective, w float64) theory.Set { return theory.Subdifferential(f, vec{w}) }
	for _, c := range []struct {
		set  theory.Set
		want string
	}{
		{at(abs, -2), "{-1}"},
		{at(abs, 0), "[-1, 1]"},
		{at(abs, 1e-300), "{1}"},
		{at(objective.Kink(0.5, 2), 0), "[-0.5, 2]"},
		{at(abs, 0).Scale(3).Add(theory.Point(1)), "[-2, 4]"},
		{theory.Interval(1, 2).Scale(-1), "[-2, -1]"},
		{at(objective.Sum(objective.Scale(3, abs), objective.Linear(vec{1}, 0)), 0), "[-2, 4]"},
		{at(objective.Max(square, objective.Linear(vec{1}, 0)), 1), "[1, 2]"},
		{theory.Hull(theory.Point(1), theory.Point(2)), "[1, 2]"},
		{at(objective.Formula("max(0, 1-x) + |x-1|"), 1), "[-2, 1]"},
	} {
		if c.set.String() != c.want {
			t.Errorf("got %v, want %s", c.set, c.want)
		}
	}
}

func TestSetsOfVectors(t *testing.T) {
	diamond := theory.Subdifferential(objective.Formula("max(|x|, |y|)"), vec{0, 0})
	if !diamond.Contains(0.5, -0.5) || diamond.Contains(0.5, 0.501) || len(diamond.Corners()) != 4 {
		t.Error(diamond)
	}
	if nearest := diamond.Nearest(vec{1, 1}); !floats.EqualApprox(nearest, vec{0.5, 0.5}, 1e-12) {
		t.Error(nearest)
	}
	cube := theory.Subdifferential(objective.L1Norm(50), make(vec, 50))
	inside := floats.Span(make(vec, 50), -1, 1)
	outside := slices.Clone(inside)
	outside[7] = 1.001
	if !cube.Contains(inside...) || cube.Contains(outside...) {
		t.Error(cube)
	}
	if bad := diamond.Add(theory.Point(1)); bad.Err() == nil || bad.Contains(0, 0) {
		t.Error("sets of different dimensions were added")
	}
}
