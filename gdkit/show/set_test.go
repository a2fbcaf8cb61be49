package show_test

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
)

type setFunc func(w []float64)

func (project setFunc) Project(w []float64) { project(w) }

// halfPlane is x + y ≤ 1.
var halfPlane = setFunc(func(w []float64) {
	excess := max(0, w[0]+w[1]-1)
	w[0] -= excess / 2
	w[1] -= excess / 2
})

// target is least at the projection of (3, 4).
var target = objective.Formula("(x - 3)^2 + (y - 4)^2").WithMinimizer(vec{3, 4})

func constrained(f gdkit.Objective, set gdkit.Set) gdkit.Objective {
	return objective.Sum(f, objective.Indicator(set))
}

func within(f gdkit.Objective, set gdkit.Set, w0 vec, steps int) *gdkit.Run {
	method := gdkit.Descent{Step: gdkit.Constant(0.05), Within: set}
	return gdkit.Must(gdkit.Minimize(f, w0, method, gdkit.MaxSteps(steps)))
}

func bothSpellings(f gdkit.Objective, set gdkit.Set, w0 vec, steps int) []*gdkit.Run {
	return []*gdkit.Run{within(f, set, w0, steps), descend(constrained(f, set), w0, 0.05, steps)}
}

func expectText(t *testing.T, f *show.Figure, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(f.String(), part) {
			t.Errorf("no %q in %v", part, f)
		}
	}
}

// One step from the origin leads to (0.3, 0.4). The minimum in the unit ball is 4², at (0.6, 0.8).
func TestErrorsAreMeasuredFromTheConstrainedMinimum(t *testing.T) {
	for _, run := range bothSpellings(target.WithConvexity(), gdkit.Ball{}, vec{0, 0}, 1) {
		expectText(t, show.Convergence(run), "f(w) − min f", "from (0, 9) to (1, 4.25)")
		expectText(t, show.Path(run), "minimiser at (0.6, 0.8)", "Level curves of (x - 3)^2 + (y - 4)^2.")
	}
	free := descend(target, vec{0, 0}, 0.05, 1)
	bound := within(target.WithConvexity(), gdkit.Ball{}, vec{0, 0}, 1)
	expectText(t, show.Convergence(free, bound), "from (0, 25)", "from (0, 9)")
}

func TestAnInfeasibleMinimiserIsNotTakenForTheRunsOwn(t *testing.T) {
	for _, run := range bothSpellings(target, gdkit.Ball{}, vec{0, 0}, 1) {
		expectText(t, show.Convergence(run), "f(w) (log scale)", "from (0, 25)")
		if path := show.Path(run); strings.Contains(path.String(), "minimiser at") {
			t.Error(path)
		}
	}
	expectText(t, show.Path(within(target, gdkit.Ball{}, vec{0, 0}, 1)), "without the method's set at (3, 4)")
	for _, run := range bothSpellings(target, gdkit.Ball{Radius: 6}, vec{0, 0}, 1) {
		expectText(t, show.Path(run), "minimiser at (3, 4)")
	}
}

func TestAFigureSolvesEachProblemOnce(t *testing.T) {
	grads := 0
	counted := gdkit.Func(target.Value, func(dst, w []float64) {
		grads++
		target.Grad(dst, w)
	})
	f := objective.From(counted).WithConvexity().WithSmoothness(2)
	a := within(f, gdkit.Ball{}, vec{0, 0}, 1)
	b := within(f, gdkit.Ball{}, vec{-1, 0}, 1)
	cost := func(figure func(...*gdkit.Run) *show.Figure, runs ...*gdkit.Run) int {
		grads = 0
		figure(runs...)
		return grads
	}
	once := cost(show.Path, a)
	if both := cost(show.Convergence, a, b); once == 0 || both != once {
		t.Errorf("one solution takes %d gradients, and a figure of two runs %d", once, both)
	}
}

// cornerDots marks the lower left and the upper right of the axes in red.
type cornerDots struct{}

func (cornerDots) Plot(c draw.Canvas, _ *plot.Plot) {
	red := draw.LineStyle{Color: color.RGBA{R: 255, A: 255}, Width: 1}
	c.StrokeLine2(red, c.Min.X, c.Min.Y, c.Min.X+1, c.Min.Y+1)
	c.StrokeLine2(red, c.Max.X, c.Max.Y, c.Max.X-1, c.Max.Y-1)
}

// brightness renders a figure, and returns the brightness of its pixel at a point of the data.
func brightness(t *testing.T, f *show.Figure) func(x, y float64) uint8 {
	p := f.Plot()
	p.Add(cornerDots{})
	picture := gdkit.Must(png.Decode(bytes.NewReader(saved(t, f, "f.png"))))
	var axes image.Rectangle
	for row := range picture.Bounds().Dy() {
		for column := range picture.Bounds().Dx() {
			if r, g, _, _ := picture.At(column, row).RGBA(); r > 0xf000 && g < 0x1000 {
				axes = axes.Union(image.Rect(column, row, column+1, row+1))
			}
		}
	}
	return func(x, y float64) uint8 {
		column := axes.Min.X + int(p.X.Norm(x)*float64(axes.Dx()))
		row := axes.Max.Y - int(p.Y.Norm(y)*float64(axes.Dy()))
		return color.GrayModel.Convert(picture.At(column, row)).(color.Gray).Y
	}
}

func TestTheShadedPixelsAreThoseOfTheSet(t *testing.T) {
	flat := objective.Linear(vec{0, 0}, 0) // it has no contours to get in the way
	for name, c := range map[string]struct {
		set   gdkit.Set
		level func(x, y float64) float64 // negative inside the set
	}{
		"ball": {gdkit.Ball{Center: vec{1, 1}, Radius: 2},
			func(x, y float64) float64 { return math.Hypot(x-1, y-1) - 2 }},
		"box": {gdkit.Box{Lower: vec{-1}, Upper: vec{1}},
			func(x, y float64) float64 { return max(math.Abs(x), math.Abs(y)) - 1 }},
		"quadrant":   {gdkit.Box{Lower: vec{0}}, func(x, y float64) float64 { return max(-x, -y) }},
		"half-plane": {halfPlane, func(x, y float64) float64 { return x + y - 1 }},
		"everything": {gdkit.Ball{Radius: 1e9}, func(_, _ float64) float64 { return -1 }},
		"far away":   {gdkit.Ball{Center: vec{9, 9}}, func(_, _ float64) float64 { return 1 }},
	} {
		figure := show.Contours(constrained(flat, c.set), 50, 51, 50, 51).XRange(-2, 2).YRange(-2, 2)
		at := brightness(t, figure)
		for x := -1.93; x < 1.95; x += 0.11 {
			for y := -1.93; y < 1.95; y += 0.11 {
				level := c.level(x, y)
				if shaded := at(x, y) < 250; math.Abs(level) > 0.05 && shaded != (level < 0) {
					t.Fatalf("%s: the brightness at (%.2f, %.2f) is %d", name, x, y, at(x, y))
				}
			}
		}
	}
	at := brightness(t, show.Contours(constrained(flat, gdkit.Simplex{}), -1, 2, -1, 2))
	if at(0.3, 0.7) > 128 || at(0.3, 0.6) < 250 || at(1.1, -0.1) < 250 {
		t.Error("the simplex is not the segment from (1, 0) to (0, 1)")
	}
	onePoint := gdkit.Box{Lower: vec{1}, Upper: vec{1}}
	at = brightness(t, show.Contours(constrained(flat, onePoint), -1, 2, -1, 2))
	if at(1, 1) > 128 {
		t.Error("a set of one point has no dot")
	}
}

func TestASetIsNamedAndDescribed(t *testing.T) {
	box := gdkit.Box{Lower: vec{-1, 0}, Upper: vec{1, 0.5}}
	for _, run := range bothSpellings(target, box, vec{0, 0}, 9) {
		path := show.Path(run).XRange(-2, 2).YRange(-2, 2)
		expectText(t, path, "constraint set, shaded: in view it spans x from -1 to 1 and y from 0 to 0.5.")
		if !containsAny(strings.Join(svgText(t, path), "|"), "|constraint set") {
			t.Error("the set is not in the legend")
		}
		expectText(t, path.XRange(5, 6).EqualAxes(false), "constraint set, which lies beyond the axes")
	}
	interval := gdkit.Box{Lower: vec{1}, Upper: vec{2}}
	square := objective.SquaredNorm(1)
	for _, f := range []*show.Figure{
		show.Graph(constrained(square, interval), -3, 3),
		show.Path(within(square, interval, vec{2}, 9)).XRange(-3, 3),
		show.Subdifferential(constrained(square, interval), -3, 3),
	} {
		expectText(t, f, "in view it spans w from 1 to 2.")
	}
	expectText(t, show.Subdifferential(constrained(square, interval), -3, 3), "from (1, 2) to (2, 4)")
	if graph := show.Graph(constrained(square, interval), -3, 3); graph.Plot().Y.Max < 9 {
		t.Error("the graph stops at the set")
	}
	expectText(t, show.Path(within(objective.SquaredNorm(3), interval, vec{2, 2, 2}, 9)), "set is not drawn")
}

func TestPathDrawsEachSetOnce(t *testing.T) {
	free := descend(target, vec{0, 0}, 0.05, 9)
	a := within(target, halfPlane, vec{0, 0}, 9)
	b := within(target, halfPlane, vec{-1, 0}, 9)
	c := within(target, gdkit.Ball{}, vec{0, 0}, 9)
	for want, path := range []*show.Figure{show.Path(free), show.Path(free, a, b), show.Path(a, b, c)} {
		if got := strings.Count(path.String(), "shaded"); got != want {
			t.Errorf("want %d sets: %v", want, path)
		}
	}
}

func TestAFaultyProjectionSpoilsNoFigure(t *testing.T) {
	for _, set := range []setFunc{
		func(w []float64) { w[0] = math.NaN() },
		func(w []float64) { w[0], w[1] = math.Sin(1e15*w[0]), math.Sin(1e15*w[1]) },
	} {
		svgText(t, show.Contours(constrained(target, set), -2, 2, -2, 2))
	}
	expectText(t, show.Contours(constrained(target, gdkit.Ball{Center: vec{1}}), 0, 1, 0, 1), "Nothing to draw")
}
