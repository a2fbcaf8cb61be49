package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gdkit-go/gdkit/internal/draw/lettering"
)

const (
	sampleWidth vg.Length = 16
	entryGap    vg.Length = 12
	rowHeight   vg.Length = 13
	noteSize    vg.Length = 8.5
)

// footer is the legend and the notes. They stand beneath the axes, where they can cover no data.
type footer struct {
	rows          [][]entry
	notes         []string
	width, height vg.Length
}

type entry struct {
	mark  *Mark
	name  string
	width vg.Length
}

func (c *Chart) footer(p *plot.Plot) footer {
	var f footer
	f.width, _ = c.size()
	room := f.width - 2*margin
	var entries []entry
	direct, names := c.directLabels(), c.names(room-sampleWidth-4)
	for k, m := range c.Marks {
		if slices.ContainsFunc(direct, func(l directLabel) bool { return l.mark == m }) {
			continue
		}
		if name := names[k]; name != "" {
			entries = append(entries, entry{m, name, sampleWidth + 4 + lettering.Width(name, smallSize)})
		}
	}
	f.rows = inRows(entries, room)
	for narrower := room; len(f.rows) > 1 && narrower > 0 && len(inRows(entries, narrower)) == len(f.rows); narrower -= entryGap {
		f.rows = inRows(entries, narrower) // evens the rows out
	}
	for _, note := range slices.Concat(c.Notes, c.omissions(p)) {
		f.notes = append(f.notes, lettering.Wrap(note, noteSize, room)...)
	}
	f.height = rowHeight*vg.Length(len(f.rows)) + 1.3*noteSize*vg.Length(len(f.notes))
	return f
}

// names returns those of the marks, cut to fit.
func (c *Chart) names(width vg.Length) []string {
	names := make([]string, len(c.Marks))
	for k, m := range c.Marks {
		names[k] = m.Name
	}
	return lettering.ShortenApart(names, smallSize, width)
}

func inRows(entries []entry, room vg.Length) (rows [][]entry) {
	used := room
	for _, e := range entries {
		if used += entryGap + e.width; used > room {
			rows, used = append(rows, nil), e.width
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
	}
	return rows
}

func (f footer) draw(c draw.Canvas, y vg.Length) {
	var style text.Style
	restyle(&style, smallSize, ink)
	for _, row := range f.rows {
		y -= rowHeight
		x := (f.width + entryGap) / 2
		for _, e := range row {
			x -= (e.width + entryGap) / 2
		}
		for _, e := range row {
			drawSample(c, e.mark, vg.Point{X: x + sampleWidth/2, Y: y + 6})
			c.FillText(style, vg.Point{X: x + sampleWidth + 4, Y: y + 3}, e.name)
			x += e.width + entryGap
		}
	}
	restyle(&style, noteSize, color.Gray{0x55})
	style.XAlign = text.XCenter
	for _, note := range f.notes {
		y -= 1.3 * noteSize
		c.FillText(style, vg.Point{X: f.width / 2, Y: y + 2}, note)
	}
}
