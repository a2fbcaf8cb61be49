package chart

import (
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestSpreadMovesLabelsAsLittleAsItCan(t *testing.T) {
	type heights = []vg.Length
	// Labels are 11 apart. Those that touch keep their mean, which minimises the squared moves.
	for name, c := range map[string]struct{ given, want heights }{
		"none":          {nil, nil},
		"apart":         {heights{10, 50, 90}, heights{10, 50, 90}},
		"a pair":        {heights{10, 50, 51}, heights{10, 45, 56}},
		"three":         {heights{50, 50, 50}, heights{39, 50, 61}},
		"one pushes on": {heights{38, 50, 50}, heights{35, 46, 57}},
		"at the bottom": {heights{0, 0, 0}, heights{0, 11, 22}},
		"at the top":    {heights{100, 100}, heights{89, 100}},
	} {
		if got := spread(c.given, 0, 100); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestADirectLabelIsAtTheLeftmostPointThatCanBeDrawn(t *testing.T) {
	line := &Mark{Kind: Line, Name: "a", X: vec{3, 2, 1, 0}, Y: vec{30, 20, nan, 0}, DirectLabel: true}
	c := Chart{X: Axis{Log: true}, Marks: []*Mark{line}}
	if got := c.directLabels(); !slices.Equal(got, []directLabel{{line, "a", 2, 20}}) {
		t.Errorf("the labels are %v", got)
	}
	if legend, _ := c.legendEntries(300); len(legend) != 0 {
		t.Errorf("the legend has %v too", legend)
	}

	c.X.Limits = &Range{1, 3}
	if legend, _ := c.legendEntries(300); len(c.directLabels()) != 0 || len(legend) != 1 {
		t.Error("with a fixed range the name is not in the legend alone")
	}
}

func TestTheLegendsRowsAreBalanced(t *testing.T) {
	// Four of these fit in a row.
	for count, want := range map[int][]int{0: nil, 4: {4}, 5: {3, 2}, 6: {3, 3}, 9: {3, 3, 3}} {
		var got []int
		for _, row := range balancedRows(slices.Repeat([]entry{{width: 60}}, count), 300) {
			got = append(got, len(row))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%d entries make rows of %v, want %v", count, got, want)
		}
	}
}
