package chart

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot"
)

// labelsOf joins the labels of the major ticks.
func labelsOf(ticks []plot.Tick) string {
	var labels []string
	for _, tick := range ticks {
		if !tick.IsMinor() {
			labels = append(labels, tick.Label)
		}
	}
	return strings.Join(labels, " ")
}

func TestTicksAreRoundNumbers(t *testing.T) {
	linear, integer, log := Axis{}, Axis{Integer: true}, Axis{Log: true}
	for _, c := range []struct {
		axis      Axis
		low, high float64
		want      string
	}{
		{linear, 0, 10, "0 2 4 6 8 10"},
		{linear, 3, 27, "5 10 15 20 25"},
		{linear, -0.3, 0.3, "−0.3 −0.2 −0.1 0 0.1 0.2 0.3"}, // 3 × 0.1 rounds to more than 0.3
		{linear, 0, 5e6, "0 10⁶ 2×10⁶ 3×10⁶ 4×10⁶ 5×10⁶"},
		{linear, -1e-4, 1e-4, "−10⁻⁴ −5×10⁻⁵ 0 5×10⁻⁵ 10⁻⁴"},
		{linear, 0, 2, "0 0.5 1 1.5 2"},
		{integer, 0, 2, "0 1 2"},
		{log, 0.01, 1000, "10⁻² 10⁻¹ 1 10 10² 10³"},
		{log, 1e-16, 1, "10⁻¹⁵ 10⁻¹² 10⁻⁹ 10⁻⁶ 10⁻³ 1"},
		{log, 1e-300, 1e300, "10⁻²⁰⁰ 1 10²⁰⁰"},
		{log, 1, 50, "1 2 5 10 20 50"},
		{log, 2, 3, "2 2.2 2.4 2.6 2.8 3"}, // too narrow for powers of ten
	} {
		ticks := ticker{Axis: &c.axis, count: 5}.Ticks(c.low, c.high)
		if got := labelsOf(ticks); got != c.want {
			t.Errorf("from %v to %v: got %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

func TestALabelIsTheValueAtItsTick(t *testing.T) {
	toGo := strings.NewReplacer("−", "-", "×10", "e", "⁻", "-",
		"⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4",
		"⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
	for power := -200; power <= 200; power += 5 {
		unit := math.Pow10(power)
		ticks := ticker{Axis: &Axis{}, count: 5}.Ticks(-9*unit, -1.5*unit)
		if len(ticks) != 4 {
			t.Errorf("at 1e%d the ticks are %v, want −8, −6, −4 and −2 of those", power, ticks)
		}
		for _, tick := range ticks {
			read, err := strconv.ParseFloat(toGo.Replace(tick.Label), 64)
			if err != nil || !near(read, tick.Value) {
				t.Errorf("the tick at %v is labelled %s", tick.Value, tick.Label)
			}
		}
	}
}

func TestMinorTicksAgreeWithGonumOverAFewDecades(t *testing.T) {
	want := map[float64]bool{}
	for _, tick := range (plot.LogTicks{}).Ticks(1, 1000) {
		if tick.Value <= 1000 {
			want[tick.Value] = true
		}
	}
	ticks := ticker{Axis: &Axis{Log: true}, count: 5}.Ticks(1, 1000)
	if len(ticks) != len(want) {
		t.Errorf("got %d ticks, want %d", len(ticks), len(want))
	}
	for _, tick := range ticks {
		if !want[tick.Value] {
			t.Errorf("gonum has no tick at %v", tick.Value)
		}
	}
}

func TestCrowdedCategoriesAreSkipped(t *testing.T) {
	axis := &Axis{Categories: strings.Fields("a b c d e f")}
	if got := labelsOf(ticker{Axis: axis, length: 200}.Ticks(0, 5)); got != "a b c d e f" {
		t.Errorf("with room for all: %s", got)
	}
	if got := labelsOf(ticker{Axis: axis, length: 64}.Ticks(0, 5)); got != "a c e" {
		t.Errorf("with room for four: %s", got)
	}
}

func TestANarrowRangeIsLabelledFromAnOffset(t *testing.T) {
	c := Chart{Y: Axis{Label: "y", Limits: &Range{1e9 - 3, 1e9 + 3}}}
	y := c.plot().Y
	if y.Label.Text != "y (offset from 1e+09)" {
		t.Errorf("the axis is labelled %q", y.Label.Text)
	}
	ticks := y.Tick.Marker.Ticks(y.Min, y.Max)
	if labelsOf(ticks) != "−3 −2 −1 0 1 2 3" || ticks[0].Value != 1e9-3 {
		t.Errorf("the ticks are %v", ticks)
	}
}
