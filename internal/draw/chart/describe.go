package chart

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

// omissions says which points could not be drawn where they belong.
func (c *Chart) omissions(p *plot.Plot) (notes []string) {
	xs, ys := Span{p.X.Min, p.X.Max}, Span{p.Y.Min, p.Y.Max}
	var undefined, leftOfLog, sunk, outside int
	var counted []*Mark
	for _, m := range c.Marks {
		same := func(other *Mark) bool { return floats.Same(m.X, other.X) && floats.Same(m.Y, other.Y) } // such as the dots on a line
		if m.Loose || m.Kind != Line && m.Kind != Dots && m.Kind != Trail && m.Kind != Bar || slices.ContainsFunc(counted, same) {
			continue
		}
		counted = append(counted, m)
		for i, x := range m.X {
			switch y := m.Y[i]; {
			case !kernel.Finite(x) || !kernel.Finite(y):
				undefined++
			case x == 0 && c.X.Log && c.X.Whole: // nobody looks for step 0 on a log axis
			case !c.X.shows(x):
				leftOfLog++
			case !c.Y.shows(y):
				sunk++
			case !xs.holds(x) || !ys.holds(y):
				outside++
			}
		}
	}
	var left []string
	for _, kind := range []struct {
		count int
		why   string
	}{{undefined, " with NaN or ∞"}, {leftOfLog, " with x ≤ 0 on a log axis"}, {outside, " beyond the axes"}} {
		if kind.count > 0 {
			left = append(left, text.Count(kind.count, "point")+kind.why)
		}
	}
	if len(left) > 0 {
		notes = append(notes, "Left out: "+strings.Join(left, ", ")+".")
	}
	if sunk > 0 {
		notes = append(notes, "▼ marks a value of 0 or less, which a log axis cannot show.")
	}
	return notes
}

// description is the alt text: what is drawn, and where each series begins and ends.
func (c *Chart) description() string {
	if c.Alt != "" {
		return c.Alt
	}
	sentences := []string{cmp.Or(c.Y.Label, "y") + logWords(c.Y) + " against " + cmp.Or(c.X.Label, "x") + logWords(c.X)}
	if c.Y.Categories != nil {
		sentences[0] = "Bars of " + c.X.Label
	}
	if c.Title != "" {
		sentences = []string{c.Title, sentences[0]}
	}
	for _, m := range c.Marks {
		name, last := cmp.Or(m.Name, m.Text), min(len(m.X), len(m.Y))-1
		point := func(i int) string { return "(" + text.Digits(m.X[i], 3) + ", " + text.Digits(m.Y[i], 3) + ")" }
		switch {
		case m.Kind == Contours:
			sentences = append(sentences, "Level curves of "+cmp.Or(name, "the function"))
		case name == "" && m.Kind != Line && m.Kind != Trail || name == "" && len(c.Marks) > 6:
		case m.Kind == Bar:
			var bars []string
			for i, category := range slices.Backward(c.Y.Categories[:min(len(c.Y.Categories), len(m.X))]) {
				bars = append(bars, category+" "+text.Digits(m.X[i], 3))
			}
			sentences = append(sentences, name+": "+strings.Join(bars, ", "))
		case last < 0 || m.Kind == Area:
			sentences = append(sentences, name)
		case last == 0:
			sentences = append(sentences, name+" at "+point(0))
		case m.Kind == Dots:
			sentences = append(sentences, name+": "+text.Count(last+1, "point"))
		default:
			sentences = append(sentences, cmp.Or(name, "A line")+" from "+point(0)+" to "+point(last))
		}
	}
	return strings.Join(sentences, ". ") + "."
}

func logWords(a Axis) string {
	if a.Log {
		return " (log scale)"
	}
	return ""
}

func (c *Chart) altText() string {
	words := append([]string{c.description()}, c.Notes...)
	return strings.Join(append(words, c.omissions(c.plot())...), " ")
}

// Text implements [view.Block].
func (c *Chart) Text() string { return "[Figure] " + view.Printable(c.altText()) }
