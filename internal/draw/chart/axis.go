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

// An Axis says how one direction is measured.
type Axis struct {
	Label      string
	Log        bool
	Whole      bool     // it counts steps, so ticks are whole numbers
	Limits     *Span    // chosen from the data if nil
	Categories []string // names for the positions 0, 1, 2, …

	shared *Span
}

func (a *Axis) configure(axis *plot.Axis, s Span, length, tickSpacing vg.Length) {
	label, ticks := a.Label, ticker{Axis: a, count: float64(length / tickSpacing), room: length}
	if width := s.Max - s.Min; width < 1e-5*max(-s.Min, s.Max) {
		// Labels would differ only in their last digits, so they count from a round number.
		unit := math.Pow10(int(math.Ceil(math.Log10(width))))
		digits := min(17, max(1, int(math.Log10(max(-s.Min, s.Max)/unit))+1))
		ticks.offset, _ = strconv.ParseFloat(strconv.FormatFloat(s.Min/2+s.Max/2, 'e', digits-1, 64), 64)
		label += " (offset from " + strconv.FormatFloat(ticks.offset, 'g', -1, 64) + ")"
	}
	axis.Min, axis.Max, axis.Padding = s.Min, s.Max, 0
	axis.Scale, axis.Tick.Marker, axis.Tick.Length = scale{a.Log}, ticks, 3.5
	axis.Label.Text, axis.Label.Padding = lettering.Shorten(strings.TrimSpace(label), labelSize, length-40), 4
	axis.Color, axis.Tick.Color = grey, grey
	restyle(&axis.Label.TextStyle, labelSize, ink)
	restyle(&axis.Tick.Label, smallSize, ink)
}

type ticker struct {
	*Axis
	count, offset float64
	room          vg.Length
}

func (t ticker) Ticks(low, high float64) (ticks []plot.Tick) {
	switch {
	case t.Categories != nil:
		every := 1 + len(t.Categories)/int(t.room/16)
		names := lettering.ShortenApart(t.Categories, smallSize, 110)
		for i := 0; i < len(names); i += every {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: names[i]})
		}
		return ticks
	case t.Log && low > 0 && high > 4*low:
		return t.logTicks(low, high)
	}
	return t.evenTicks(low-t.offset, high-t.offset)
}

func (t ticker) evenTicks(low, high float64) (ticks []plot.Tick) {
	rough := (high - low) / t.count
	if t.Whole {
		rough = max(rough, 1)
	}
	power := int(math.Floor(math.Log10(rough)))
	step := math.Pow10(power)
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*step >= 0.8*rough {
			step *= factor
			break
		}
	}
	for k := math.Ceil(low/step - 1e-9); k*step <= high+1e-9*step && len(ticks) < 30; k++ {
		ticks = append(ticks, plot.Tick{Value: k*step + t.offset, Label: tickLabel(k*step, max(-low, high))})
	}
	return ticks
}

func (t ticker) logTicks(low, high float64) (ticks []plot.Tick) {
	first, last := int(math.Floor(math.Log10(low))), int(math.Ceil(math.Log10(high)))
	decades := math.Log10(high) - math.Log10(low)
	every := 1
	for _, every = range []int{1, 2, 3, 4, 5, 10, 20, 50, 100, 200} {
		if decades/float64(every) <= t.count*1.15 {
			break
		}
	}
	for power := first; power <= last; power++ {
		for digit := 1; digit <= 9 && power%every == 0; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			switch {
			case tick.Value < low*(1-1e-12) || tick.Value > high*(1+1e-12) || digit > 1 && decades > 5:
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

func powerOfTen(power int) string {
	if power == 0 || power == 1 {
		return strconv.Itoa(1 + 9*power)
	}
	return "10" + text.Superscript(power)
}

// tickLabel writes x plainly, or with a power of ten if numbers of this size need one.
func tickLabel(x, size float64) string {
	if x == 0 {
		return "0"
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 9, 64), 64)
	label := strconv.FormatFloat(rounded, 'f', -1, 64)
	if size >= 1e6 || size < 1e-3 {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(rounded, 'e', -1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		if label = mantissa + "×10" + text.Superscript(power); math.Abs(rounded) == math.Pow10(power) {
			label = strings.Replace(label, "1×", "", 1)
		}
	}
	return strings.Replace(label, "-", "−", 1)
}
