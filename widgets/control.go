package widgets

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A Control is an [Input] of any type.
type Control interface{ control() *settings }

type kind int

const (
	slider kind = iota
	choice
	toggle
	player
)

// settings is what every control has: a list of positions, and where it stands.
type settings struct {
	kind           kind
	label          string
	names          []string
	first, current int
	err            error
}

// isZero reports whether the control was declared, and not made by a function of this package.
func (c *settings) isZero() bool { return c.err == nil && c.names == nil }

// An Input is a control whose values have type T.
type Input[T comparable] struct {
	settings
	values []T
}

func (in *Input[T]) control() *settings { return &in.settings }

// Value returns the control's value in the frame that is being computed, and
// otherwise the value that it starts at.
func (in *Input[T]) Value() (value T) {
	if in.err != nil || len(in.values) == 0 {
		return value
	}
	return in.values[in.current]
}

// StartAt makes the control start at value, or for a slider at the nearest that
// it has. Otherwise it starts at its first value.
func (in *Input[T]) StartAt(value T) *Input[T] {
	if in.err != nil || len(in.values) == 0 {
		return in
	}
	in.first = slices.Index(in.values, value)
	if x, ok := any(value).(float64); ok && kernel.Finite(x) {
		in.first = floats.NearestIdx(any(in.values).([]float64), x)
	}
	in.current = in.first
	if in.first < 0 {
		in.err = fmt.Errorf("the control %q has no value %v to start at", in.label, value)
	}
	return in
}

func newInput[T comparable](kind kind, label string, values []T, name func(T) string) *Input[T] {
	if len(values) == 0 {
		return malformed[T](label, "has no values")
	}
	in := &Input[T]{settings{kind: kind, label: label}, slices.Clone(values)}
	for _, value := range values {
		in.names = append(in.names, name(value))
	}
	return in
}

func malformed[T comparable](label, format string, args ...any) *Input[T] {
	err := fmt.Errorf("the control %q %s", label, fmt.Sprintf(format, args...))
	return &Input[T]{settings: settings{err: err}}
}

func tooMany[T comparable](label string, positions float64) *Input[T] {
	return malformed[T](label, "has %s positions, and a widget may have %s frames",
		text.Digits(positions, 9), text.Int(maxFrames))
}

// Slider moves from low to high in equal steps.
func Slider(label string, low, high, step float64) *Input[float64] {
	if !(low <= high && step > 0 && kernel.Finite(high-low+step)) {
		return malformed[float64](label,
			"needs finite low ≤ high and a positive step, not %v, %v and %v",
			low, high, step)
	}
	positions := math.Floor((high-low)/step+1e-9) + 1
	if positions > maxFrames {
		return tooMany[float64](label, positions)
	}
	values := make([]float64, int(positions))
	for i := range values {
		// Rounding gives 0.3 and 0 where the sum would give 0.30000000000000004 and 1e-17.
		values[i] = rounded(low+float64(i)*step, 14)
		if math.Abs(values[i]) < 1e-9*step {
			values[i] = 0
		}
	}
	return SliderOver(label, values...)
}

// LogSlider has the given number of positions from low to high, in equal ratios.
// Those between the ends are rounded to three digits.
func LogSlider(label string, low, high float64, positions int) *Input[float64] {
	if !(low > 0 && low < high && kernel.Finite(high)) || positions < 2 {
		return malformed[float64](label,
			"needs finite 0 < low < high and at least 2 positions, not %v, %v and %d",
			low, high, positions)
	}
	if positions > maxFrames {
		return tooMany[float64](label, float64(positions))
	}
	values := floats.LogSpan(make([]float64, positions), low, high)
	for i, x := range values {
		values[i] = min(max(rounded(x, 3), low), high)
	}
	values[0], values[positions-1] = low, high
	return SliderOver(label, slices.Compact(values)...)
}

func rounded(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return x
}

// SliderOver moves through the given numbers.
func SliderOver[T int | float64](label string, values ...T) *Input[T] {
	return newInput(slider, label, values, func(x T) string { return text.Digits(float64(x), 5) })
}

// Choice picks one of the options from a list.
func Choice(label string, options ...string) *Input[string] {
	return newInput(choice, label, options, func(option string) string { return option })
}

// Toggle is a tick box, which starts off.
func Toggle(label string) *Input[bool] {
	return newInput(toggle, label, []bool{false, true}, func(on bool) string {
		if on {
			return "on"
		}
		return "off"
	})
}

// Play counts from 0 to last, with a button that plays the frames in turn.
func Play(label string, last int) *Input[int] {
	if last >= maxFrames {
		return tooMany[int](label, float64(last)+1)
	}
	var steps []int
	for t := range last + 1 {
		steps = append(steps, t)
	}
	return newInput(player, label, steps, text.Int)
}
