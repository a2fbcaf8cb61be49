package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/gdkit-go/gdkit/internal/draw/lettering"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A ticker chooses the ticks of an axis.
type ticker struct {
	*Axis
	count  float64 // about how many labels fit
	offset float64 // the value that labels count from
	length vg.Length
}

// Ticks implements [plot.Ticker].
func (t ticker) Ticks(low, high float64) []plot.Tick {
	switch {
	case t.Categories != nil:
		return t.categoryTicks()
	case t.Log && low > 0 && high > 4*low:
		return t.logTicks(low, high)
	}
	return t.linearTicks(low-t.offset, high-t.offset)
}

func (t ticker) categoryTicks() (ticks []plot.Tick) {
	const lineHeight, maxWidth = 16, 110
	stride := 1 + len(t.Categories)/int(t.length/lineHeight)
	names := lettering.ShortenDistinct(t.Categories, smallSize, maxWidth)
	for i := 0; i < len(names); i += stride {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: names[i]})
	}
	return ticks
}

func (t ticker) linearTicks(low, high float64) (ticks []plot.Tick) {
	const maxTicks = 30
	const tolerance = 1e-9 // of a step, so that rounding loses no tick at an end
	rough := (high - low) / t.count
	if t.Integer {
		rough = max(rough, 1)
	}
	step := roundStep(rough)
	first := math.Ceil(low/step - tolerance)
	for k := first; k*step <= high+tolerance*step && len(ticks) < maxTicks; k++ {
		label := tickLabel(k*step, max(-low, high))
		ticks = append(ticks, plot.Tick{Value: k*step + t.offset, Label: label})
	}
	return ticks
}

// roundStep returns a step near rough that is 1, 2 or 5 times a power of ten.
func roundStep(rough float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*unit >= 0.8*rough {
			return factor * unit
		}
	}
	return unit
}

// logTicks labels powers of ten, and over less than two decades their multiples by 2 and 5 too.
// Over at most five decades the other multiples are minor ticks.
func (t ticker) logTicks(low, high float64) (ticks []plot.Tick) {
	first := int(math.Floor(math.Log10(low)))
	last := int(math.Ceil(math.Log10(high)))
	decades := math.Log10(high) - math.Log10(low)
	stride := t.decadeStride(decades)
	for power := first; power <= last; power++ {
		if power%stride != 0 {
			continue
		}
		for digit := 1; digit <= 9; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			outside := tick.Value < low*(1-1e-12) || tick.Value > high*(1+1e-12)
			switch {
			case outside, digit > 1 && decades > 5:
				continue
			case decades < 2 && (digit <= 2 || digit == 5):
				tick.Label = tickLabel(tick.Value, tick.Value)
			case digit == 1:
				tick.Label = powerOfTen(power)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// decadeStride returns how many decades lie between one label and the next.
func (t ticker) decadeStride(decades float64) int {
	for _, stride := range []int{1, 2, 3, 4, 5, 10, 20, 50, 100} {
		if decades/float64(stride) <= t.count*1.15 {
			return stride
		}
	}
	return 200
}

func powerOfTen(power int) string {
	switch power {
	case 0:
		return "1"
	case 1:
		return "10"
	}
	return "10" + text.Superscript(power)
}

// tickLabel writes x plainly, or with a power of ten if numbers of this magnitude need one.
func tickLabel(x, magnitude float64) string {
	if x == 0 {
		return "0"
	}
	rounded := roundToDigits(x, 10)
	label := strconv.FormatFloat(rounded, 'f', -1, 64)
	if magnitude >= 1e6 || magnitude < 1e-3 {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(rounded, 'e', -1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		label = mantissa + "×10" + text.Superscript(power)
		if math.Abs(rounded) == math.Pow10(power) {
			label = strings.Replace(label, "1×", "", 1)
		}
	}
	return strings.Replace(label, "-", "−", 1)
}
