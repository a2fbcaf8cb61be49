package show

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/plot"

	"github.com/gdkit-go/gdkit/internal/draw/chart"
)

// A Figure is a pair of axes with things drawn on them. Its methods change it
// and return it. Whatever is given a name appears in the legend, which lists
// only the first and last if there are more than 36.
type Figure struct {
	chart    chart.Chart
	colours  usedColours
	hasCurve bool
}

// NewFigure returns empty axes with these labels.
func NewFigure(xLabel, yLabel string) *Figure {
	return new(Figure).Labels(xLabel, yLabel)
}

// Title sets the line above the axes.
func (f *Figure) Title(title string) *Figure {
	f.chart.Title = title
	return f
}

// Labels names the axes.
func (f *Figure) Labels(x, y string) *Figure {
	f.chart.X.Label, f.chart.Y.Label = x, y
	return f
}

// Note adds a line beneath the legend.
func (f *Figure) Note(note string) *Figure {
	f.chart.Notes = append(f.chart.Notes, note)
	return f
}

// Alt replaces the description that is written for readers who cannot see the figure.
func (f *Figure) Alt(description string) *Figure {
	f.chart.Alt = description
	return f
}

// Names renames the entries of the legend, in order. An empty name removes one.
func (f *Figure) Names(names ...string) *Figure {
	for _, m := range f.chart.Marks {
		if m.Name != "" && len(names) > 0 {
			m.Name = names[0]
			names = names[1:]
		}
	}
	return f
}

// LogX makes the horizontal axis logarithmic.
func (f *Figure) LogX() *Figure {
	f.chart.X.Log = true
	return f
}

// LogY makes the vertical axis logarithmic.
func (f *Figure) LogY() *Figure {
	f.chart.Y.Log = true
	return f
}

// LinearY makes the vertical axis linear, where a figure has chosen a logarithmic one.
func (f *Figure) LinearY() *Figure {
	f.chart.Y.Log = false
	return f
}

// XRange fixes the ends of the horizontal axis.
func (f *Figure) XRange(low, high float64) *Figure {
	f.chart.X.Limits = &chart.Range{Min: low, Max: high}
	return f
}

// YRange fixes the ends of the vertical axis.
func (f *Figure) YRange(low, high float64) *Figure {
	f.chart.Y.Limits = &chart.Range{Min: low, Max: high}
	return f
}

// EqualAxes says whether to widen one range until a unit is as long on both
// axes, so that right angles look right. Contour figures begin with it on.
func (f *Figure) EqualAxes(equal bool) *Figure {
	f.chart.Equal = equal
	return f
}

// Line joins the points (xs[i], ys[i]). With nil xs they are 0, 1, 2, …
func (f *Figure) Line(name string, xs, ys []float64, styles ...Style) *Figure {
	return f.addPoints(chart.Line, name, xs, ys, styles)
}

// Points draws a dot at each (xs[i], ys[i]). With nil xs they are 0, 1, 2, …
func (f *Figure) Points(name string, xs, ys []float64, styles ...Style) *Figure {
	return f.addPoints(chart.Dots, name, xs, ys, styles)
}

// Point draws one dot.
func (f *Figure) Point(name string, x, y float64, styles ...Style) *Figure {
	return f.Points(name, []float64{x}, []float64{y}, styles...)
}

// Area shades the polygon whose corners are (xs[i], ys[i]).
func (f *Figure) Area(name string, xs, ys []float64, styles ...Style) *Figure {
	return f.addPoints(chart.Area, name, xs, ys, styles)
}

// Arrow points from (x0, y0) to (x1, y1).
func (f *Figure) Arrow(name string, x0, y0, x1, y1 float64, styles ...Style) *Figure {
	return f.addPoints(chart.Arrow, name, []float64{x0, x1}, []float64{y0, y1}, styles)
}

// Curve draws y = curve(x) across the horizontal axis, with gaps at its poles and
// jumps and where it is not finite. The vertical axis makes room only for the
// first curve of a figure, and not for its values beside a pole.
func (f *Figure) Curve(name string, curve func(x float64) float64, styles ...Style) *Figure {
	if curve == nil {
		return f.Note("Left out: the curve " + name + " is nil.")
	}
	mark := &chart.Mark{Kind: chart.Curve, Name: name, F: curve, NoFit: f.hasCurve}
	f.hasCurve = true
	return f.add(mark, styles...)
}

// HLine draws a horizontal line at y.
func (f *Figure) HLine(name string, y float64, styles ...Style) *Figure {
	return f.add(&chart.Mark{Kind: chart.HLine, Name: name, Y: []float64{y}}, styles...)
}

// VLine draws a vertical line at x.
func (f *Figure) VLine(name string, x float64, styles ...Style) *Figure {
	return f.add(&chart.Mark{Kind: chart.VLine, Name: name, X: []float64{x}}, styles...)
}

// Text writes words just above and to the right of (x, y), in black unless a colour is given.
func (f *Figure) Text(words string, x, y float64, styles ...Style) *Figure {
	label := &chart.Mark{Kind: chart.Label, Text: words, X: []float64{x}, Y: []float64{y}}
	return f.add(label, append([]Style{Black}, styles...)...)
}

func (f *Figure) addPoints(kind chart.Kind, name string, xs, ys []float64, styles []Style) *Figure {
	if xs == nil {
		f.chart.X.Integer = f.chart.X.Integer || len(f.chart.Marks) == 0
		for i := range ys {
			xs = append(xs, float64(i))
		}
	}
	if len(xs) != len(ys) {
		return f.Note(fmt.Sprintf("Left out: %q has %d values of x but %d of y.", name, len(xs), len(ys)))
	}
	return f.add(&chart.Mark{Kind: kind, Name: name, X: slices.Clone(xs), Y: slices.Clone(ys)}, styles...)
}

func (f *Figure) add(m *chart.Mark, styles ...Style) *Figure {
	m.Style = f.style(styles)
	f.colours.use(m.Colour)
	f.chart.Marks = append(f.chart.Marks, m)
	return f
}

// include makes the axes wide enough for these values of x and of y, and draws nothing.
func (f *Figure) include(xs, ys []float64) *Figure {
	// Grey uses up no colour of the palette.
	return f.add(&chart.Mark{Kind: chart.Invisible, X: xs, Y: ys}, Grey)
}

// Plot returns the gonum plot that draws the figure, to restyle or add plotters
// to. Call it last: from then on the title and the axes are the plot's. The
// legend and the notes lie outside it, so display or save the Figure itself.
func (f *Figure) Plot() *plot.Plot { return f.chart.Plot() }

// Save writes the figure to a file whose name ends in .svg, .png or .pdf.
func (f *Figure) Save(path string) error {
	encoded, err := f.chart.Encode(filepath.Ext(path))
	if err != nil {
		return fmt.Errorf("show: cannot save %s: %w", path, err)
	}
	return os.WriteFile(path, encoded, 0o666)
}

// String describes the figure in words.
func (f *Figure) String() string { return f.chart.Text() }
