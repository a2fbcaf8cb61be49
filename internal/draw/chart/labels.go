package chart

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/gdkit-go/gdkit/internal/draw/lettering"
)

const (
	leaderLength vg.Length = 14
	labelSpacing vg.Length = 11
	labelPadding vg.Length = 3
)

// A directLabel is a line's name, written at its left end and not in the legend.
type directLabel struct {
	mark *Mark
	name string
	x, y float64 // the line's left end
}

// directLabels returns none if the range of x is fixed, since no room can then be made for them.
func (c *Chart) directLabels() (labels []directLabel) {
	if _, fixed := c.X.limits(); fixed {
		return nil
	}
	width, _ := c.size()
	marks := c.marksWhere(func(m *Mark) bool { return m.DirectLabel && m.Name != "" })
	names := shortNames(marks, width/4)
	for k, m := range marks {
		if end := c.leftmost(m); end >= 0 {
			labels = append(labels, directLabel{m, names[k], m.X[end], m.Y[end]})
		}
	}
	return labels
}

// leftmost returns the index of the mark's leftmost point that can be drawn, or -1.
func (c *Chart) leftmost(m *Mark) int {
	left := -1
	for i, x := range m.X {
		if c.X.inDomain(x) && c.Y.inDomain(m.Y[i]) && (left < 0 || x < m.X[left]) {
			left = i
		}
	}
	return left
}

// withLabelRoom lengthens the range of x to the left, for the direct labels.
func (c *Chart) withLabelRoom(r Range) Range {
	const widestYAxis = 80
	var room vg.Length
	for _, l := range c.directLabels() {
		room = max(room, lettering.Width(l.name, smallSize)+leaderLength+labelPadding)
	}
	if room > 0 {
		width, _ := c.size()
		fraction := float64(room / (width - widestYAxis - room))
		r.Min = max(c.X.at(r, -fraction), -maxMagnitude)
	}
	return r
}

// directLabels writes the labels clear of one another, each with a leader to its line.
func (p painter) directLabels() {
	labels := p.chart.directLabels()
	slices.SortStableFunc(labels, func(a, b directLabel) int { return cmp.Compare(a.y, b.y) })
	var ends []vg.Point
	var heights []vg.Length
	for _, l := range labels {
		end := p.position(l.x, l.y)
		ends = append(ends, end)
		heights = append(heights, clamp(end.Y, p.Min.Y, p.Max.Y))
	}
	heights = spread(heights, p.Min.Y+labelSpacing/2, p.Max.Y-labelSpacing/2)

	var style text.Style
	setStyle(&style, smallSize, black)
	leader := Style{Colour: Grey, Thin: true}.line()
	for i, l := range labels {
		tip := vg.Point{X: ends[i].X - leaderLength, Y: heights[i]}
		p.lines(leader, [][]vg.Point{{tip, ends[i]}})
		p.dots(l.mark.Style, 4, ends[i:i+1])
		left := tip.X - labelPadding - lettering.Width(l.name, smallSize)
		p.FillText(style, vg.Point{X: left, Y: tip.Y - smallSize/3}, l.name)
	}
}

// spread moves increasing heights as little as it can, until they are a line apart and lie
// between low and high. It is the pool-adjacent-violators algorithm.
func spread(heights []vg.Length, low, high vg.Length) (placed []vg.Length) {
	type block struct{ bottom, count vg.Length } // labels that touch, and so move as one
	var blocks []block
	for _, y := range heights {
		b := block{y, 1}
		for len(blocks) > 0 {
			below := blocks[len(blocks)-1]
			overlap := below.bottom + below.count*labelSpacing - b.bottom
			if overlap <= 0 {
				break
			}
			count := below.count + b.count
			b = block{below.bottom - overlap*b.count/count, count}
			blocks = blocks[:len(blocks)-1]
		}
		blocks = append(blocks, b)
	}
	for _, b := range blocks {
		for k := range int(b.count) {
			// Leave room for the labels beneath this one and above it.
			lowest := low + vg.Length(len(placed))*labelSpacing
			highest := high - vg.Length(len(heights)-1-len(placed))*labelSpacing
			y := b.bottom + vg.Length(k)*labelSpacing
			placed = append(placed, clamp(y, lowest, highest))
		}
	}
	return placed
}
