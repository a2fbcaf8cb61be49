package chart

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Beyond these, sums and ratios of an axis's ends would overflow.
const (
	largest  = 1e307
	smallest = 1e-307
)

// A Span is a range of an axis.
type Span struct{ Min, Max float64 }

var noSpan = Span{math.Inf(1), math.Inf(-1)}

func (s Span) union(other Span) Span { return Span{min(s.Min, other.Min), max(s.Max, other.Max)} }

func (s Span) holds(x float64) bool { return x >= s.Min && x <= s.Max }

// shows reports whether x has a place on the axis, were the axis long enough.
func (a *Axis) shows(x float64) bool { return kernel.Finite(x) && (x > 0 || !a.Log) }

func (a *Axis) extend(s Span, x float64) Span {
	if !a.shows(x) {
		return s
	}
	return s.union(Span{x, x})
}

// limited returns the range that was asked for, if any suits the axis.
func (a *Axis) limited() (Span, bool) {
	l := a.Limits
	if l == nil || !a.shows(l.Min) || !a.shows(l.Max) {
		return noSpan, false
	}
	return Span{min(l.Min, l.Max), max(l.Min, l.Max)}, true
}

// settle turns the extent of the data into a range that can be drawn, with some air around it.
func (a *Axis) settle(s Span) Span {
	air := 0.04
	if _, ok := a.limited(); ok {
		air = 0
	}
	if a.Log {
		if s.Min > s.Max {
			return Span{0.1, 10}
		}
		s = Span{min(max(s.Min, smallest), largest), min(max(s.Max, smallest), largest)}
		factor := math.Exp(air * (math.Log(s.Max) - math.Log(s.Min)))
		if s.Max < s.Min*(1+1e-9) {
			factor = 10
		}
		return Span{max(s.Min/factor, smallest), min(s.Max*factor, largest)}
	}
	if s.Min > s.Max {
		return Span{-1, 1}
	}
	s = Span{min(max(s.Min, -largest), largest), min(max(s.Max, -largest), largest)}
	size, pad := max(-s.Min, s.Max), air*(s.Max-s.Min)
	if size < 1e-290 || a.Whole && s.Min == s.Max {
		pad = max(1, size/10)
	} else if s.Max-s.Min <= 4*kernel.Epsilon*size {
		pad = size / 10
	}
	return Span{s.Min - pad, s.Max + pad}
}

func (c *Chart) xSpan() Span { return c.withLabelRoom(c.X.settle(c.xExtent())) }

func (c *Chart) spans() (x, y Span) {
	x = c.xSpan()
	return x, c.Y.settle(c.yExtent(x))
}

func (a *Axis) extent(measure func() Span) Span {
	if a.shared != nil {
		return *a.shared
	}
	if s, ok := a.limited(); ok {
		return s
	}
	return measure()
}

func (c *Chart) xExtent() Span {
	return c.X.extent(func() Span {
		s := noSpan
		for _, m := range c.Marks {
			for _, x := range m.framed(m.X) {
				s = c.X.extend(s, x)
			}
		}
		return s
	})
}

func (c *Chart) yExtent(xs Span) Span {
	return c.Y.extent(func() Span {
		s, sinks := noSpan, false
		for _, m := range c.Marks {
			x, y := m.points(&c.X, xs)
			for i, v := range m.framed(y) {
				if i >= len(x) || m.Kind == Room || xs.holds(x[i]) {
					s, sinks = c.Y.extend(s, v), sinks || c.Y.Log && v <= 0
				}
			}
		}
		if sinks && s.Min <= s.Max {
			s.Min /= 30 // so that a fall to 0 looks like a fall
		}
		return s
	})
}

// equalise widens one of the ranges until their ratio is aspect.
func equalise(x, y Span, aspect float64) (Span, Span) {
	widen := func(s Span, width float64) Span {
		extra := min(max(0, width-(s.Max-s.Min)), largest) / 2
		return Span{s.Min - extra, s.Max + extra}
	}
	return widen(x, (y.Max-y.Min)*aspect), widen(y, (x.Max-x.Min)/aspect)
}

// scale maps an axis's range to [0, 1]. Unlike gonum's scales it never panics.
type scale struct{ log bool }

func (s scale) Normalize(low, high, x float64) float64 {
	const far = 1e9 // keeps clipping exact enough, and finite
	if s.log && x <= 0 {
		return -far
	}
	if s.log {
		low, high, x = math.Log(max(low, smallest)), math.Log(max(high, smallest)), math.Log(x)
	}
	return min(max((x/2-low/2)/(high/2-low/2), -far), far)
}

// at is the inverse of Normalize.
func (a *Axis) at(s Span, t float64) float64 {
	if a.Log {
		return math.Exp(math.Log(s.Min)*(1-t) + math.Log(s.Max)*t)
	}
	return min(max(s.Min*(1-t)+s.Max*t, s.Min), s.Max)
}
