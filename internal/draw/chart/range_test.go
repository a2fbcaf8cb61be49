package chart

import (
	"math"
	"testing"

	"gonum.org/v1/plot"
)

type vec = []float64

var nan, inf = math.NaN(), math.Inf(1)

func near(x, y float64) bool { return math.Abs(x-y) <= 1e-12*math.Abs(y) }

func checkRange(t *testing.T, what string, got, want Range) {
	t.Helper()
	if !near(got.Min, want.Min) || !near(got.Max, want.Max) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// lineOf returns a line through the values, at x = 0, 1, 2, …
func lineOf(ys ...float64) *Mark {
	line := &Mark{Kind: Line}
	for i, y := range ys {
		line.Append(float64(i), y)
	}
	return line
}

func TestAnAxisShowsItsDataWithAMarginOfFourPerCent(t *testing.T) {
	linear, log := Axis{}, Axis{Log: true}
	for name, c := range map[string]struct {
		axis Axis
		ys   vec
		want Range
	}{
		"linear":          {linear, vec{0, 100, 30}, Range{-4, 104}},
		"NaN and ∞":       {linear, vec{0, nan, 100, inf, -inf}, Range{-4, 104}},
		"no data":         {linear, nil, Range{-1, 1}},
		"only NaN":        {linear, vec{nan}, Range{-1, 1}},
		"only 0":          {linear, vec{0}, Range{-1, 1}},
		"constant":        {linear, vec{50, 50}, Range{45, 55}},
		"nearly constant": {linear, vec{1, math.Nextafter(1, 2)}, Range{0.9, 1.1}},
		"one step":        {Axis{Integer: true}, vec{3}, Range{2, 4}},
		"limits":          {Axis{Limits: &Range{2, 3}}, vec{0, 100}, Range{2, 3}},
		"reversed limits": {Axis{Limits: &Range{3, 2}}, vec{0, 100}, Range{2, 3}},
		"limits of NaN":   {Axis{Limits: &Range{nan, 3}}, vec{0, 100}, Range{-4, 104}},
		"log":             {log, vec{1, 1e25}, Range{0.1, 1e26}},
		"log constant":    {log, vec{7}, Range{0.7, 70}},
		"log of nothing":  {log, vec{0, -1}, Range{0.1, 10}},
		"log with a 0":    {log, vec{1e25, 30, 0}, Range{0.1, 1e26}}, // room for a fall by 30
		"log limit of 0":  {Axis{Log: true, Limits: &Range{0, 1}}, vec{1, 1e25}, Range{0.1, 1e26}},
	} {
		chart := Chart{Y: c.axis, Marks: []*Mark{lineOf(c.ys...)}}
		checkRange(t, name, rangeOf(&chart.plot().Y), c.want)
	}
}

func TestWhichPointsTheAxesAreFittedTo(t *testing.T) {
	unfitted, diverging := lineOf(1e9), lineOf(0, 100, 1e9)
	unfitted.NoFit = true
	diverging.FitFirst = 2
	square := &Mark{Kind: Curve, F: func(x float64) float64 { return x * x }}
	for name, c := range map[string]Chart{
		"NoFit":     {Marks: []*Mark{lineOf(0, 100), unfitted}},
		"FitFirst":  {Marks: []*Mark{diverging}},
		"Invisible": {Marks: []*Mark{lineOf(0), {Kind: Invisible, Y: vec{100}}}},
		"within x":  {X: Axis{Limits: &Range{0, 1}}, Marks: []*Mark{lineOf(0, 100, 1e9)}},
		"a curve":   {X: Axis{Limits: &Range{-10, 10}}, Marks: []*Mark{square}},
	} {
		checkRange(t, name, rangeOf(&c.plot().Y), Range{-4, 104})
	}
}

func TestEqualAxesHaveTheSameUnit(t *testing.T) {
	for _, height := range (vec{0.01, 1, 100}) {
		c := Chart{Equal: true, Marks: []*Mark{lineOf(0, height)}}
		line := strokeIn(t, &c, palette[0])
		along := line[1].Pos.Sub(line[0].Pos)
		if slope := float64(along.Y / along.X); math.Abs(slope/height-1) > 0.02 {
			t.Errorf("a slope of %v is drawn as %v", height, slope)
		}
	}
}

func TestSharedAxesHoldEveryChartOfTheirScale(t *testing.T) {
	low := &Chart{Marks: []*Mark{lineOf(0, 1)}}
	high := &Chart{Marks: []*Mark{lineOf(90, 95, 100)}, Notes: []string{"A note."}}
	log := &Chart{Y: Axis{Log: true}, Marks: []*Mark{lineOf(1, 1e25)}}
	ShareAxes([]*Chart{low, high, log})
	for _, c := range []*Chart{low, high, log} {
		checkRange(t, "x", rangeOf(&c.plot().X), Range{-0.08, 2.08})
	}
	checkRange(t, "low", rangeOf(&low.plot().Y), Range{-4, 104})
	checkRange(t, "high", rangeOf(&high.plot().Y), Range{-4, 104})
	checkRange(t, "log", rangeOf(&log.plot().Y), Range{0.1, 1e26})

	_, withoutNote, _ := low.layout()
	_, withNote, _ := high.layout()
	if withoutNote != withNote {
		t.Errorf("the heights are %v and %v", withoutNote, withNote)
	}
}

func TestScalesAgreeWithGonumAndAtInvertsThem(t *testing.T) {
	r := Range{0.5, 800}
	for log, gonum := range map[bool]plot.Normalizer{false: plot.LinearScale{}, true: plot.LogScale{}} {
		for _, x := range (vec{0.5, 1, 20, 799, 800}) {
			want := gonum.Normalize(r.Min, r.Max, x)
			if got := (scale{log}).Normalize(r.Min, r.Max, x); !near(got, want) {
				t.Errorf("%T: %v is at %v, want %v", gonum, x, got, want)
			}
			if got := (&Axis{Log: log}).at(r, want); !near(got, x) {
				t.Errorf("%T: at %v is %v, want %v", gonum, want, got, x)
			}
		}
	}
}

func TestScalesNeitherOverflowNorPanic(t *testing.T) {
	if got := (scale{}).Normalize(-math.MaxFloat64, math.MaxFloat64, 0); got != 0.5 {
		t.Errorf("0 is at %v of the widest range", got)
	}
	if got := (scale{log: true}).Normalize(1, 10, 0); !(got < 0) || math.IsInf(got, 0) {
		t.Errorf("0 is at %v of a log axis", got)
	}
}
