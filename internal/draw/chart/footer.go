package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gdkit-go/gdkit/internal/draw/lettering"
	words "github.com/gdkit-go/gdkit/internal/output/text"
)

const (
	sampleWidth vg.Length = 16 // of the line or symbol before a name in the legend
	sampleGap   vg.Length = 4
	entryGap    vg.Length = 12
	rowHeight   vg.Length = 13
	noteSize    vg.Length = 8.5
	noteHeight            = 1.3 * noteSize
)

// footer is the legend and the notes. They stand beneath the axes, where they can cover no data.
type footer struct {
	rows          [][]entry
	notes         []string
	width, height vg.Length
}

// An entry is one mark's part of the legend.
type entry struct {
	mark  *Mark
	name  string
	width vg.Length
}

func (c *Chart) footer(p *plot.Plot) footer {
	var f footer
	f.width, _ = c.size()
	room := f.width - 2*margin
	entries, unlisted := c.legendEntries(room)
	f.rows = balancedRows(entries, room)
	notes := c.notes(p)
	if unlisted > 0 {
		notes = slices.Insert(notes, 0, "The legend leaves out "+words.Count(unlisted, "more name")+".")
	}
	for _, note := range notes {
		f.notes = append(f.notes, lettering.Wrap(note, noteSize, room)...)
	}
	f.height = rowHeight*vg.Length(len(f.rows)) + noteHeight*vg.Length(len(f.notes))
	return f
}

// legendEntries has an entry for each mark that has a name and no direct label, unless they are
// too many. It also returns how many it leaves out.
func (c *Chart) legendEntries(room vg.Length) (entries []entry, unlisted int) {
	labelled := map[*Mark]bool{}
	for _, l := range c.directLabels() {
		labelled[l.mark] = true
	}
	marks, unlisted := abridge(c.marksWhere(func(m *Mark) bool { return m.Name != "" && !labelled[m] }))
	for k, name := range shortNames(marks, room-sampleWidth-sampleGap) {
		width := sampleWidth + sampleGap + lettering.Width(name, smallSize)
		entries = append(entries, entry{marks[k], name, width})
	}
	return entries, unlisted
}

// shortNames returns those of the marks, cut to fit.
func shortNames(marks []*Mark, width vg.Length) []string {
	names := make([]string, len(marks))
	for k, m := range marks {
		names[k] = m.Name
	}
	return lettering.ShortenDistinct(names, smallSize, width)
}

// balancedRows uses the fewest rows that hold the entries, and makes them as narrow as it can.
func balancedRows(entries []entry, room vg.Length) [][]entry {
	rows := fillRows(entries, room)
	for ; len(rows) > 1 && room > 0; room -= entryGap {
		narrower := fillRows(entries, room)
		if len(narrower) != len(rows) {
			break
		}
		rows = narrower
	}
	return rows
}

// fillRows starts a row whenever the next entry does not fit.
func fillRows(entries []entry, room vg.Length) (rows [][]entry) {
	used := room // so that the first entry starts a row
	for _, e := range entries {
		used += entryGap + e.width
		if used > room {
			rows = append(rows, nil)
			used = e.width
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
	}
	return rows
}

// draw centres each row and each note, from the height y downwards.
func (f footer) draw(c draw.Canvas, y vg.Length) {
	var style text.Style
	setStyle(&style, smallSize, black)
	for _, row := range f.rows {
		y -= rowHeight
		x := (f.width + entryGap) / 2
		for _, e := range row {
			x -= (e.width + entryGap) / 2
		}
		for _, e := range row {
			drawSample(c, e.mark, vg.Point{X: x + sampleWidth/2, Y: y + 6})
			c.FillText(style, vg.Point{X: x + sampleWidth + sampleGap, Y: y + 3}, e.name)
			x += e.width + entryGap
		}
	}
	setStyle(&style, noteSize, color.Gray{0x55})
	style.XAlign = text.XCenter
	for _, note := range f.notes {
		y -= noteHeight
		c.FillText(style, vg.Point{X: f.width / 2, Y: y + 2}, note)
	}
}
