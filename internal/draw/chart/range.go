package chart

import (
	"cmp"
	"math"

	"gonum.org/v1/plot"

	"github.com/gdkit-go/gdkit/internal/draw/curve"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Beyond these, sums and ratios of an axis's ends would overflow.
const (
	maxMagnitude = 1e307
	minMagnitude = 1e-307
)

// A Range is an interval of an axis.
type Range struct{ Min, Max float64 }

var emptyRange = Range{math.Inf(1), math.Inf(-1)}

// rangeOf returns the range that a plot's axis shows.
func rangeOf(axis *plot.Axis) Range { return Range{axis.Min, axis.Max} }

func (r Range) empty() bool { return r.Min > r.Max }

func (r Range) union(other Range) Range {
	return Range{min(r.Min, other.Min), max(r.Max, other.Max)}
}

func (r Range) contains(x float64) bool { return x >= r.Min && x <= r.Max }

// magnitude returns the largest absolute value in the range.
func (r Range) magnitude() float64 { return max(-r.Min, r.Max) }

func (r Range) clamp(low, high float64) Range {
	return Range{clamp(r.Min, low, high), clamp(r.Max, low, high)}
}

func clamp[T cmp.Ordered](x, low, high T) T { return min(max(x, low), high) }

// extend returns r with x in it, unless the axis cannot show x.
func (a *Axis) extend(r Range, x float64) Range {
	if !a.inDomain(x) {
		return r
	}
	return r.union(Range{x, x})
}

// limits returns the range that was asked for, if there is one and it suits the axis.
func (a *Axis) limits() (Range, bool) {
	l := a.Limits
	if l == nil || !a.inDomain(l.Min) || !a.inDomain(l.Max) {
		return emptyRange, false
	}
	return Range{min(l.Min, l.Max), max(l.Min, l.Max)}, true
}

// presetExtent returns the extent that takes the place of the data's, if there is one.
func (a *Axis) presetExtent() (Range, bool) {
	if a.shared != nil {
		return *a.shared, true
	}
	return a.limits()
}

// drawable turns the extent of the data into a range that is finite and has some width.
// It adds a margin, unless the axis has limits.
func (a *Axis) drawable(extent Range) Range {
	fraction := 0.04
	if _, fixed := a.limits(); fixed {
		fraction = 0
	}
	if a.Log {
		return padLog(extent, fraction)
	}
	return a.padLinear(extent, fraction)
}

func padLog(r Range, fraction float64) Range {
	if r.empty() {
		return Range{0.1, 10}
	}
	r = r.clamp(minMagnitude, maxMagnitude)
	factor := math.Exp(fraction * (math.Log(r.Max) - math.Log(r.Min)))
	if r.Max < r.Min*(1+1e-9) {
		factor = 10
	}
	return Range{max(r.Min/factor, minMagnitude), min(r.Max*factor, maxMagnitude)}
}

func (a *Axis) padLinear(r Range, fraction float64) Range {
	if r.empty() {
		return Range{-1, 1}
	}
	r = r.clamp(-maxMagnitude, maxMagnitude)
	size := r.magnitude()
	pad := fraction * (r.Max - r.Min)
	if size < 1e-290 || a.Integer && r.Min == r.Max {
		pad = max(1, size/10)
	} else if r.Max-r.Min <= 4*kernel.Epsilon*size {
		pad = size / 10
	}
	return Range{r.Min - pad, r.Max + pad}
}

func (c *Chart) xRange() Range { return c.withLabelRoom(c.X.drawable(c.xExtent())) }

// ranges returns what the axes show, before their units are made equal.
func (c *Chart) ranges() (x, y Range) {
	x = c.xRange()
	return x, c.Y.drawable(c.yExtent(x))
}

// xExtent returns the values that the horizontal axis must show.
func (c *Chart) xExtent() Range {
	if preset, ok := c.X.presetExtent(); ok {
		return preset
	}
	extent := emptyRange
	for _, m := range c.Marks {
		for _, x := range m.fitted(m.X) {
			extent = c.X.extend(extent, x)
		}
	}
	return extent
}

// yExtent returns the values that the vertical axis must show, for the points within xRange.
func (c *Chart) yExtent(xRange Range) Range {
	if preset, ok := c.Y.presetExtent(); ok {
		return preset
	}
	extent := emptyRange
	nonPositive := false
	for _, m := range c.Marks {
		xs, ys := m.X, m.Y
		if m.Kind == Curve && !m.NoFit {
			graph := m.graph(&c.X, xRange, curve.NoJumps)
			xs, ys = graph.X, graph.Fitted
		}
		for i, y := range m.fitted(ys) {
			if i >= len(xs) || m.Kind == Invisible || xRange.contains(xs[i]) {
				extent = c.Y.extend(extent, y)
				nonPositive = nonPositive || y <= 0
			}
		}
	}
	if c.Y.Log && nonPositive && !extent.empty() {
		extent.Min /= 30 // so that a fall to 0 looks like a fall
	}
	return extent
}

// equalise widens one of the ranges until the ratio of their widths is aspect.
func equalise(x, y Range, aspect float64) (Range, Range) {
	widen := func(r Range, width float64) Range {
		extra := clamp(width-(r.Max-r.Min), 0, maxMagnitude) / 2
		return Range{r.Min - extra, r.Max + extra}
	}
	return widen(x, (y.Max-y.Min)*aspect), widen(y, (x.Max-x.Min)/aspect)
}
