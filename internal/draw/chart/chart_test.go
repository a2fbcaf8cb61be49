package chart

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"
)

// strokeIn draws the chart on gonum's recorder, and returns the first path of this colour.
func strokeIn(t *testing.T, c *Chart, colour color.Color) vg.Path {
	t.Helper()
	var canvas recorder.Canvas
	_, _, paint := c.layout()
	paint(&canvas)
	var current color.Color
	for _, action := range canvas.Actions {
		switch action := action.(type) {
		case *recorder.SetColor:
			current = action.Color
		case *recorder.Stroke:
			if current == colour {
				return action.Path
			}
		}
	}
	t.Fatal("nothing is drawn in ", colour)
	return nil
}

func TestALineBreaksAtNaN(t *testing.T) {
	c := Chart{Marks: []*Mark{lineOf(1, 2, nan, 4, 3)}}
	var got []int
	for _, part := range strokeIn(t, &c, palette[0]) {
		got = append(got, part.Type)
	}
	if want := []int{vg.MoveComp, vg.LineComp, vg.MoveComp, vg.LineComp}; !slices.Equal(got, want) {
		t.Errorf("the path is %v, want %v", got, want)
	}
}

func TestGeometricDecayIsStraightOnALogAxis(t *testing.T) {
	c := Chart{Y: Axis{Log: true}, Marks: []*Mark{lineOf(1, 1e-2, 1e-4, 1e-6, 1e-8)}}
	if path := strokeIn(t, &c, palette[0]); len(path) != 2 || path[1].Pos.Y >= path[0].Pos.Y {
		t.Errorf("the path is %v, want one falling segment", path)
	}
}

func TestTheDescription(t *testing.T) {
	named := func(kind Kind, xs, ys vec) []*Mark { return []*Mark{{Kind: kind, Name: "a", X: xs, Y: ys}} }
	for want, c := range map[string]Chart{
		"y against x.":                {},
		"Mine.":                       {Alt: "Mine.", Title: "T"},
		"T. f (log scale) against t.": {Title: "T", X: Axis{Label: "t"}, Y: Axis{Label: "f", Log: true}},
		"y against x. A line from (0, 5) to (2, 7).": {Marks: []*Mark{lineOf(5, 6, 7)}},
		"y against x. a at (1, 3.14).":               {Marks: named(Dots, vec{1}, vec{math.Pi})},
		"y against x. a: 2 points.":                  {Marks: named(Dots, vec{1, 2}, vec{3, 4})},
		"Bars of w. a: top 4, bottom 3.": {
			X:     Axis{Label: "w"},
			Y:     Axis{Categories: []string{"bottom", "top"}},
			Marks: named(Bar, vec{3, 4}, vec{0, 1}),
		},
	} {
		if got := c.Text(); got != "[Figure] "+want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNotesSayWhatWasLeftOut(t *testing.T) {
	log := Axis{Log: true}
	for _, c := range []struct {
		x, y Axis
		ys   vec
		want string
	}{
		{ys: vec{1, 0, -1}, want: ""},
		{ys: vec{1, nan, inf}, want: "Left out: 2 points with NaN or ∞."},
		{x: log, ys: vec{1, 2}, want: "Left out: 1 point with x ≤ 0 on a log axis."},
		{x: Axis{Log: true, Integer: true}, ys: vec{1, 2}, want: ""},
		{y: Axis{Limits: &Range{0, 1}}, ys: vec{1, 2}, want: "Left out: 1 point beyond the axes."},
		{y: log, ys: vec{1, 0}, want: "▼ marks a value of 0 or less, which a log axis cannot show."},
	} {
		chart := Chart{X: c.x, Y: c.y, Marks: []*Mark{lineOf(c.ys...)}}
		if got := strings.Join(chart.omissions(chart.plot()), " "); got != c.want {
			t.Errorf("%v: got %q, want %q", c.ys, got, c.want)
		}
	}
}

func TestEveryKindOfMarkDrawsAwkwardData(t *testing.T) {
	awkward := []vec{{}, {nan}, {0, 0}, {-inf, 1, inf}, {5e-324, 1}, {-math.MaxFloat64, math.MaxFloat64}}
	for kind := Line; kind <= Invisible; kind++ {
		for _, values := range awkward {
			if len(values) == 0 && (kind == HLine || kind == VLine) {
				continue // these always have their one value
			}
			m := &Mark{Kind: kind, Name: "a", X: values, Y: values, F: math.Log}
			m.Surface = func(_, _ float64) float64 { return nan }
			m.Project = func(w []float64) { copy(w, values) }
			for _, axis := range []Axis{{}, {Log: true}} {
				c := Chart{X: axis, Y: axis, Equal: true, Marks: []*Mark{m}}
				// An integer that has overflowed begins as math.MaxInt64 does.
				if svg := c.svg("", ""); strings.Contains(svg, `"NaN`) || strings.Contains(svg, "922337") {
					t.Errorf("kind %d of %v has coordinates that are not finite:\n%s", kind, values, svg)
				}
			}
		}
	}
}

func TestContoursAreFoundOnceForAKeyAndARange(t *testing.T) {
	calls := 0
	m := &Mark{Kind: Contours, CacheKey: &calls}
	m.Surface = func(x, y float64) float64 {
		calls++
		return x + y
	}
	evaluates := func(high float64) bool {
		calls = 0
		c := Chart{X: Axis{Limits: &Range{0, high}}, Marks: []*Mark{m}}
		c.svg("", "")
		return calls > 0
	}
	got := []bool{evaluates(1), evaluates(1), evaluates(2)}
	if want := []bool{true, false, true}; !slices.Equal(got, want) {
		t.Errorf("the surface is evaluated %v, want %v", got, want)
	}
}
