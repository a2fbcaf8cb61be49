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
	labelAir     vg.Length = 3
)

// A directLabel is a line's name, written at its left end and not in the legend.
type directLabel struct {
	mark  *Mark
	words string
	x, y  float64 // the end
}

// directLabels returns none if the range of x is fixed, since no room can then be made for them.
func (c *Chart) directLabels() (labels []directLabel) {
	if _, fixed := c.X.limited(); fixed || !slices.ContainsFunc(c.Marks, func(m *Mark) bool { return m.Direct }) {
		return nil
	}
	width, _ := c.size()
	names := c.names(width / 4)
	for k, m := range c.Marks {
		if !m.Direct || m.Name == "" {
			continue
		}
		end := -1
		for i, x := range m.X {
			if c.X.shows(x) && c.Y.shows(m.Y[i]) && (end < 0 || x < m.X[end]) {
				end = i
			}
		}
		if end >= 0 {
			labels = append(labels, directLabel{m, names[k], m.X[end], m.Y[end]})
		}
	}
	return labels
}

// withLabelRoom lengthens the range of x to the left, for the direct labels.
func (c *Chart) withLabelRoom(s Span) Span {
	const widestYAxis = 80
	var room vg.Length
	for _, l := range c.directLabels() {
		room = max(room, lettering.Width(l.words, smallSize)+leaderLength+labelAir)
	}
	if width, _ := c.size(); room > 0 {
		s.Min = max(c.X.at(s, -float64(room/(width-widestYAxis-room))), -largest)
	}
	return s
}

func (p painter) directLabels() {
	labels := p.chart.directLabels()
	slices.SortStableFunc(labels, func(a, b directLabel) int { return cmp.Compare(a.y, b.y) })
	var ends []vg.Point
	var heights []vg.Length
	for _, l := range labels {
		end := vg.Point{X: p.X(p.plot.X.Norm(l.x)), Y: p.Y(p.plot.Y.Norm(l.y))}
		ends, heights = append(ends, end), append(heights, min(max(end.Y, p.Min.Y), p.Max.Y))
	}
	var style text.Style
	restyle(&style, smallSize, ink)
	for i, y := range spread(heights, p.Min.Y+labelSpacing/2, p.Max.Y-labelSpacing/2) {
		l, tip := labels[i], vg.Point{X: ends[i].X - leaderLength, Y: y}
		p.lines(Style{Colour: Grey, Thin: true}.line(), [][]vg.Point{{tip, ends[i]}})
		p.dots(l.mark.Style, 4, ends[i:i+1])
		p.FillText(style, vg.Point{X: tip.X - labelAir - lettering.Width(l.words, smallSize), Y: y - smallSize/3}, l.words)
	}
}

// spread moves rising heights as little as it can, until they are a line apart and within low and high.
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
			b, blocks = block{below.bottom - overlap*b.count/count, count}, blocks[:len(blocks)-1]
		}
		blocks = append(blocks, b)
	}
	for _, b := range blocks {
		for k := range int(b.count) {
			beneath, above := vg.Length(len(placed)), vg.Length(len(heights)-1-len(placed))
			y := b.bottom + vg.Length(k)*labelSpacing
			placed = append(placed, min(max(y, low+beneath*labelSpacing), high-above*labelSpacing))
		}
	}
	return placed
}
