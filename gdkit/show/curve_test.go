package show_test

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
)

func picture(t *testing.T, f *show.Figure) image.Image {
	t.Helper()
	return gdkit.Must(png.Decode(bytes.NewReader(saved(t, f, "f.png"))))
}

// longestUpright returns the longest upright stroke in blue or black, as a fraction of the
// picture's height. The axes are grey, and so do not count.
func longestUpright(img image.Image) float64 {
	longest, size := 0, img.Bounds().Size()
	for x := range size.X {
		length := 0
		for y := range size.Y {
			length++
			if red, _, _, _ := img.At(x, y).RGBA(); red > 0x6000 {
				length = 0
			}
			longest = max(longest, length)
		}
	}
	return float64(longest) / float64(size.Y)
}

func TestNoUprightStrokeJoinsAPoleOrAJump(t *testing.T) {
	curve := func(f func(float64) float64) *show.Figure {
		return show.NewFigure("x", "y").XRange(-3, 3.1).Curve("", f)
	}
	tinyStep := func(x float64) float64 { return math.Pow(1e9, math.Floor(x/4)) }
	hyperbola := objective.Formula("1/(x - 1)")
	// The axes take four fifths of the height, so one branch of a pole takes at most two fifths.
	for name, c := range map[string]struct {
		figure *show.Figure
		joined bool
	}{
		"tan":               {curve(math.Tan).YRange(-10, 10), false},
		"a narrow pole":     {curve(func(x float64) float64 { return 1e-3 / x }).YRange(-9, 9), false},
		"a step":            {curve(func(x float64) float64 { return math.Copysign(1, x) }), false},
		"a step on log y":   {curve(tinyStep).LogY(), false},
		"a pole on log x":   {show.Graph(hyperbola, 0.01, 200).LogX(), false},
		"Graph":             {show.Graph(hyperbola, -3, 3.1), false},
		"Tangents":          {show.Tangents(hyperbola, -3, 3.1, 2), false},
		"Path":              {show.Path(descend(hyperbola, vec{0}, 0.1, 2)).XRange(-3, 3.1), false},
		"a pole of a slope": {show.Subdifferential(objective.Formula("log(|x|)"), -3, 3.1), false},
		"tanh(1000x)":       {curve(func(x float64) float64 { return math.Tanh(1000 * x) }), true},
		"a kink's slopes":   {show.Subdifferential(objective.Abs(), -3, 3.1), true},
	} {
		longest := longestUpright(picture(t, c.figure))
		if (longest > 0.55) != c.joined || strings.Contains(c.figure.String(), "Nothing") {
			t.Errorf("%s: the longest upright stroke is %.2f of the height", name, longest)
		}
	}
}

func TestTheVerticalAxisIsNotStretchedByAPole(t *testing.T) {
	// Over all but 2% of the width, |1/x| is less than 1/0.06.
	for name, f := range map[string]*show.Figure{
		"Graph":           show.Graph(objective.Formula("1/x"), -3, 3),
		"Subdifferential": show.Subdifferential(objective.Formula("log(|x|)"), -3, 3),
	} {
		if y := f.Plot().Y; y.Min < -17 || y.Min > -2 || y.Max < 2 || y.Max > 17 {
			t.Errorf("%s: the axis is from %v to %v", name, y.Min, y.Max)
		}
	}
}
