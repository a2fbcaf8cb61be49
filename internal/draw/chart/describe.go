package chart

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

// omitted counts the points that cannot be drawn where they belong, by the reason.
type omitted struct {
	nonFinite                  int
	nonPositiveX, nonPositiveY int // on a log axis
	outside                    int
}

func (c *Chart) countOmitted(p *plot.Plot) (n omitted) {
	xRange, yRange := rangeOf(&p.X), rangeOf(&p.Y)
	counted := map[[sha256.Size]byte]bool{} // by the hash of their points
	for _, m := range c.Marks {
		isData := m.Kind == Line || m.Kind == Dots || m.Kind == Trajectory || m.Kind == Bar
		if m.NoFit || !isData {
			continue
		}
		// The dots on a line have the line's points, which count once.
		hash := m.hashOfPoints()
		if counted[hash] {
			continue
		}
		counted[hash] = true
		for i, x := range m.X {
			switch y := m.Y[i]; {
			case !kernel.Finite(x) || !kernel.Finite(y):
				n.nonFinite++
			case x == 0 && c.X.Log && c.X.Integer: // nobody looks for step 0 on a log axis
			case !c.X.inDomain(x):
				n.nonPositiveX++
			case !c.Y.inDomain(y):
				n.nonPositiveY++
			case !xRange.contains(x) || !yRange.contains(y):
				n.outside++
			}
		}
	}
	return n
}

func (m *Mark) hashOfPoints() [sha256.Size]byte {
	data := make([]byte, 0, 16*len(m.X))
	for i, x := range m.X {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(m.Y[i]))
	}
	return sha256.Sum256(data)
}

// notes returns the chart's own notes, and then those on the points that were left out.
func (c *Chart) notes(p *plot.Plot) []string {
	notes, omitted := abridge(c.Notes)
	if omitted > 0 {
		notes = append(notes, "There are "+text.Count(omitted, "more note")+".")
	}
	return slices.Concat(notes, c.omissions(p))
}

// omissions says which points could not be drawn where they belong.
func (c *Chart) omissions(p *plot.Plot) (notes []string) {
	n := c.countOmitted(p)
	var phrases []string
	add := func(count int, why string) {
		if count > 0 {
			phrases = append(phrases, text.Count(count, "point")+" "+why)
		}
	}
	add(n.nonFinite, "with NaN or ∞")
	add(n.nonPositiveX, "with x ≤ 0 on a log axis")
	add(n.outside, "beyond the axes")
	if len(phrases) > 0 {
		notes = append(notes, "Left out: "+strings.Join(phrases, ", ")+".")
	}
	if n.nonPositiveY > 0 {
		notes = append(notes, "▼ marks a value of 0 or less, which a log axis cannot show.")
	}
	return notes
}

// description says what is drawn, and where each series begins and ends.
func (c *Chart) description() string {
	if c.Alt != "" {
		return c.Alt
	}
	var sentences []string
	if c.Title != "" {
		sentences = append(sentences, c.Title)
	}
	if c.Y.Categories != nil {
		sentences = append(sentences, "Bars of "+c.X.Label)
	} else {
		sentences = append(sentences, c.Y.describe("y")+" against "+c.X.describe("x"))
	}
	marks, omitted := abridge(c.marksWhere(c.worthDescribing))
	for _, m := range marks {
		sentences = append(sentences, c.describeMark(m))
	}
	if omitted > 0 {
		sentences = append(sentences, text.Int(omitted)+" more are drawn")
	}
	return strings.Join(sentences, ". ") + "."
}

// worthDescribing is true of contours, sets, marks that have a name, and lines among few marks.
func (c *Chart) worthDescribing(m *Mark) bool {
	named := m.Name != "" || m.Text != ""
	isLine := (m.Kind == Line || m.Kind == Trajectory) && !m.NoFit
	return m.Kind == Contours || m.Kind == Set || named || isLine && len(c.Marks) <= 6
}

func (c *Chart) describeMark(m *Mark) string {
	name := cmp.Or(m.Name, m.Text)
	count := min(len(m.X), len(m.Y))
	point := func(i int) string {
		return "(" + text.Digits(m.X[i], 3) + ", " + text.Digits(m.Y[i], 3) + ")"
	}
	switch {
	case m.Kind == Contours:
		return "Level curves of " + cmp.Or(name, "the function")
	case m.Kind == Set:
		return c.describeSet(m)
	case m.Kind == Bar:
		var bars []string
		categories := c.Y.Categories[:min(len(c.Y.Categories), len(m.X))]
		for i, category := range slices.Backward(categories) {
			bars = append(bars, category+" "+text.Digits(m.X[i], 3))
		}
		return name + ": " + strings.Join(bars, ", ")
	case count == 0 || m.Kind == Area:
		return name
	case count == 1:
		return name + " at " + point(0)
	case m.Kind == Dots:
		return name + ": " + text.Count(count, "point")
	}
	return cmp.Or(name, "A line") + " from " + point(0) + " to " + point(count-1)
}

func (a *Axis) describe(defaultLabel string) string {
	label := cmp.Or(a.Label, defaultLabel)
	if a.Log {
		return label + " (log scale)"
	}
	return label
}

func (c *Chart) altText() string {
	sentences := append([]string{c.description()}, c.notes(c.plot())...)
	return strings.Join(sentences, " ")
}

// Text implements [view.Block].
func (c *Chart) Text() string { return "[Figure] " + view.Printable(c.altText()) }
