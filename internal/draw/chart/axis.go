package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/gdkit-go/gdkit/internal/draw/lettering"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// An Axis says how one direction is measured.
type Axis struct {
	Label      string
	Log        bool
	Integer    bool     // it counts steps, so its ticks are integers
	Limits     *Range   // chosen from the data if nil
	Categories []string // names for the positions 0, 1, 2, …

	shared *Range // the extent that [ShareAxes] found
}

// inDomain reports whether x would have a place on the axis if that were long enough.
func (a *Axis) inDomain(x float64) bool { return kernel.Finite(x) && (x > 0 || !a.Log) }

// configure sets up gonum's axis to show the range r.
func (a *Axis) configure(axis *plot.Axis, r Range, length, tickSpacing vg.Length) {
	label := a.Label
	ticks := ticker{Axis: a, count: float64(length / tickSpacing), length: length}
	if r.Max-r.Min < 1e-5*r.magnitude() {
		// Labels would differ only in their last digits, so they count from a round number.
		ticks.offset = roundMidpoint(r)
		label += " (offset from " + strconv.FormatFloat(ticks.offset, 'g', -1, 64) + ")"
	}
	axis.Min, axis.Max = r.Min, r.Max
	axis.Padding = 0
	axis.Scale = scale{a.Log}
	axis.Color = grey

	axis.Tick.Marker = ticks
	axis.Tick.Length = 3.5
	axis.Tick.Color = grey
	setStyle(&axis.Tick.Label, smallSize, black)

	axis.Label.Text = lettering.Shorten(strings.TrimSpace(label), labelSize, length-40)
	axis.Label.Padding = 4
	setStyle(&axis.Label.TextStyle, labelSize, black)
}

// roundMidpoint returns the middle of r, without the digits that vary within r.
func roundMidpoint(r Range) float64 {
	unit := math.Pow10(int(math.Ceil(math.Log10(r.Max - r.Min))))
	digits := int(math.Log10(r.magnitude()/unit)) + 1
	return roundToDigits(r.Min/2+r.Max/2, clamp(digits, 1, 17))
}

func roundToDigits(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return rounded
}

// scale maps an axis's range to [0, 1]. Unlike gonum's scales it never panics.
type scale struct{ log bool }

// Normalize implements [plot.Normalizer].
func (s scale) Normalize(low, high, x float64) float64 {
	const far = 1e9 // keeps clipping exact enough, and finite
	if s.log {
		if x <= 0 {
			return -far
		}
		low = math.Log(max(low, minMagnitude))
		high = math.Log(max(high, minMagnitude))
		x = math.Log(x)
	}
	// The difference of two halves cannot overflow.
	return clamp((x/2-low/2)/(high/2-low/2), -far, far)
}

// at returns the value at the fraction t of the way along r. It is the inverse of Normalize.
func (a *Axis) at(r Range, t float64) float64 {
	if a.Log {
		return math.Exp(math.Log(r.Min)*(1-t) + math.Log(r.Max)*t)
	}
	return clamp(r.Min*(1-t)+r.Max*t, r.Min, r.Max)
}
