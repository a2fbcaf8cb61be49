package show_test

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/plotter"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

type vec = []float64

func descend(f gdkit.Objective, w0 vec, eta float64, steps int) *gdkit.Run {
	method := gdkit.Descent{Step: gdkit.Constant(eta)}
	return gdkit.Must(gdkit.Minimize(f, w0, method, gdkit.MaxSteps(steps)))
}

func containsAny(s string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(s, part) })
}

func saved(t *testing.T, f *show.Figure, name string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := f.Save(path); err != nil {
		t.Fatal(err)
	}
	return gdkit.Must(os.ReadFile(path))
}

// svgText returns the figure's lines of text. It checks that the figure is well-formed SVG,
// with finite coordinates.
func svgText(t *testing.T, f *show.Figure) (lines []string) {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(saved(t, f, "f.svg")))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return lines
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local == "text" {
				lines = append(lines, "")
			}
			for _, a := range token.Attr {
				// An integer that has overflowed begins as math.MaxInt64 does.
				if a.Name.Local != "aria-label" && containsAny(a.Value, "NaN", "922337") {
					t.Errorf("%v has %s=%.80q", f, a.Name.Local, a.Value)
				}
			}
		case xml.CharData:
			if len(lines) > 0 {
				lines[len(lines)-1] += strings.Trim(string(token), "\n")
			}
		}
	}
}

func TestAwkwardDataDrawAndSayWhatWasLeftOut(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, c := range []struct {
		ys       vec
		log      bool
		mentions string
	}{
		{vec{1, 0.1, 0}, true, "0 or less"},
		{vec{0, 0}, true, "0 or less"},
		{vec{1, nan, inf, 2}, false, "2 points with NaN"},
		{vec{nan}, true, "1 point with NaN"},
		{vec{-1e300, 1e300}, false, "300"},
		{vec{-math.MaxFloat64, math.MaxFloat64}, false, "beyond the axes"},
		{vec{5e-324, 1e308}, true, "beyond"},
		{vec{7}, false, "7"},
		{vec{7, 7}, true, "10"},
		{vec{1e300, 1e300}, false, "300"},
		{vec{0, 0}, false, "0"},
		{vec{0, 5e-324}, false, "0"},
		{nil, true, "y"},
		{vec{1, 1 + 1e-14}, false, "offset from 1"},
		{vec{1, 1 + 1e-7}, true, "offset from 1"},
		{vec{2, 3}, true, "2.4"},
		{vec{1.1, 9}, true, "5"},
	} {
		for _, f := range []*show.Figure{
			show.NewFigure("x", "y").Line("a", nil, c.ys),
			show.NewFigure("x", "y").Points("a", nil, c.ys).Area("", nil, c.ys).EqualAxes(c.log),
		} {
			if c.log {
				f.LogY()
			}
			if text := strings.Join(svgText(t, f), "|"); !strings.Contains(text, c.mentions) {
				t.Errorf("%v: no %q in %s", c.ys, c.mentions, text)
			}
			saved(t, f, "f.pdf")
		}
	}
}

func TestMistakesAreNotesAndNotPanics(t *testing.T) {
	bowl := descend(objective.Bowl(), vec{0, 0}, 0.1, 3)
	for _, f := range []*show.Figure{
		show.Path(),
		show.Path(nil),
		show.Traces(nil),
		show.Convergence(nil),
		show.Series("", nil, bowl),
		show.Coefficients(),
		show.LassoPath(nil),
		show.Graph(nil, 0, 1),
		show.Fan(objective.Bowl(), 0, 1, 0),
		show.Fan(objective.NegSqrt(), -1, 1, -1),
		show.Tangents(nil, 0, 1, 0),
		show.Subdifferential(nil, 0, 1),
		show.Contours(objective.Abs(), 0, 1, 0, 1),
		show.Bound(theory.SmoothRate(nil)),
		show.Path(bowl, descend(objective.Abs(), vec{1}, 1, 1)),
		show.NewFigure("", "").Line("a", vec{1}, nil),
		show.NewFigure("", "").Curve("c", nil).XRange(math.NaN(), 0),
	} {
		text := strings.Join(svgText(t, f), "|")
		if !containsAny(text, "Nothing to", "Left out", "No sub", "promises nothing") {
			t.Errorf("no note in %s", text)
		}
	}
}

func TestAFigureIsSmallHoweverLongTheRun(t *testing.T) {
	const n = 200_000
	d := gdkit.Must(datasets.TwoClasses(100, 2, 1, 1))
	loss := objective.LogisticLoss(d.X, d.Y)
	sgd := gdkit.SGD{Step: gdkit.Constant(0.5)}
	noisy := gdkit.Must(gdkit.Minimize(loss, vec{3, -3}, sgd, gdkit.MaxSteps(n)))
	rng := rand.New(rand.NewPCG(1, 1))
	xs, ys := make(vec, n), make(vec, n)
	for i := range n {
		xs[i], ys[i] = rng.NormFloat64(), rng.NormFloat64()
	}
	for _, f := range []*show.Figure{
		show.Path(noisy),
		show.Traces(noisy),
		show.Convergence(noisy, noisy, noisy, noisy),
		show.Path(descend(objective.Bowl(), vec{0, 0}, 0.7999, 100_000)),
		show.NewFigure("", "").Points("", xs, ys),
		show.NewFigure("", "").Line("", nil, ys),
		show.Contours(objective.Formula("sin(9x)cos(9y)"), -3, 3, -2, 2),
	} {
		if size := len(show.Stack(f).View().HTML(false)); size > 40_000 {
			t.Errorf("%d bytes for %v", size, f)
		}
	}
}

func TestDecimationKeepsASpike(t *testing.T) {
	ys := make(vec, 100_000)
	flat := saved(t, show.NewFigure("", "").YRange(-1, 1).Line("", nil, ys), "f.png")
	ys[54_321] = 0.9
	spiked := saved(t, show.NewFigure("", "").YRange(-1, 1).Line("", nil, ys), "f.png")
	if bytes.Equal(flat, spiked) {
		t.Error("the spike was lost")
	}
}

func TestTextStaysText(t *testing.T) {
	const hostile = `<script>"&'$x$</text>`
	figure := show.NewFigure(hostile, hostile).
		Title(hostile+"\x00\x1b").
		Line(hostile, nil, vec{1}).
		Note(hostile).
		Text(hostile, 0, 1)
	if n := strings.Count(strings.Join(svgText(t, figure), "|"), hostile); n != 6 {
		t.Errorf("the text is there %d times of 6", n)
	}
	all := show.Row(
		figure,
		show.NewTable(hostile).Title(hostile).Row(hostile).Note(hostile),
		hostile,
		errors.New(hostile),
		theory.AtMost(hostile, 0, 1),
		gdkit.Must(datasets.Read(strings.NewReader(hostile+",n\n"+hostile+"!,1\n"))),
	).View()
	for _, inline := range []bool{false, true} {
		if html := all.HTML(inline); containsAny(html, "<script", `"&'`) {
			t.Error(html)
		}
	}
}

func TestTheTypesOfOtherPackagesAreShownAsTables(t *testing.T) {
	for _, item := range []any{
		datasets.Diabetes(),
		gdkit.Must(datasets.Read(strings.NewReader("x,y\n1,2\n"))),
		datasets.Scores{Rows: 1},
		&objective.Estimates{},
	} {
		if html := show.Stack(item).View().HTML(false); !strings.Contains(html, "<table") {
			t.Errorf("%T is shown as %s", item, html)
		}
	}
}

func TestSavingAndTheGonumPlot(t *testing.T) {
	f := show.Path(descend(objective.PLQ(), vec{2}, 0.5, 2))
	if _, err := png.Decode(bytes.NewReader(saved(t, f, "a.PNG"))); err != nil {
		t.Error(err)
	}
	if !bytes.HasPrefix(saved(t, f, "a.pdf"), []byte("%PDF")) {
		t.Error("a.pdf is not a PDF")
	}
	err := f.Save(filepath.Join(t.TempDir(), "a.gif"))
	if err == nil || !strings.Contains(err.Error(), ".gif") {
		t.Error(err)
	}
	labels := plotter.XYLabels{XYs: plotter.XYs{{X: 1, Y: 1}}, Labels: []string{"added"}}
	f.Plot().Title.Text = "changed"
	f.Plot().Add(gdkit.Must(plotter.NewLabels(labels)))
	f.Plot().Add(gdkit.Must(plotter.NewScatter(plotter.XYs{{X: 1, Y: 2}})))
	text := strings.Join(svgText(t, f), "|")
	if !strings.Contains(text, "changed") || !strings.Contains(text, "added") {
		t.Error(text)
	}
}

func TestTablesUseAFunctionsOwnVariables(t *testing.T) {
	runOf := func(f gdkit.Objective, dim int) *gdkit.Run {
		return gdkit.Must(gdkit.Minimize(f, make([]float64, dim), gdkit.Descent{}, gdkit.MaxSteps(1)))
	}
	plq, bowl := runOf(objective.PLQ(), 1), runOf(objective.Bowl(), 2)
	for want, table := range map[string]*show.Table{
		"t x f(x) gradient":                  show.Steps(plq),
		"t (x, y) f(x, y) gradient":          show.Steps(bowl),
		"t w f(w) gradient":                  show.Steps(runOf(objective.SquaredNorm(2), 2)),
		"t f(x) ‖gradient‖":                  show.Steps(runOf(objective.Formula("x1 + x2 + x3 + x4 + x5"), 5)),
		"method steps f(x, y) (x, y)":        show.Results(bowl, nil, bowl),
		"method steps f(w) w":                show.Results(plq, runOf(objective.Formula("y^2"), 1)),
		"method steps f(x, y, z, w) outcome": show.Results(runOf(objective.Formula("x + y + z + w"), 4)),
	} {
		if got := strings.Join(strings.Fields(table.String()), " "); !strings.HasPrefix(got, want) {
			t.Errorf("the table begins %.50q, want %q", got, want)
		}
	}
}

type placedText struct {
	X     float64 `xml:"x,attr"`
	Y     float64 `xml:"y,attr"`
	Size  float64 `xml:"font-size,attr"`
	Words string  `xml:",chardata"`
}

// placed returns where the figure writes any of these words, from the top down.
func placed(t *testing.T, f *show.Figure, words ...string) []placedText {
	t.Helper()
	var svg struct {
		Texts []placedText `xml:"text"`
	}
	if err := xml.Unmarshal(saved(t, f, "f.svg"), &svg); err != nil {
		t.Fatal(err)
	}
	texts := slices.DeleteFunc(svg.Texts, func(text placedText) bool {
		return !slices.Contains(words, text.Words)
	})
	slices.SortFunc(texts, func(a, b placedText) int { return cmp.Compare(a.Y, b.Y) })
	return texts
}

func TestALassoPathNamesEachCurveAtItsEnd(t *testing.T) {
	names := strings.Split("abcdefghijkl", "")
	identity := mat.NewDiagDense(len(names), slices.Repeat(vec{1}, len(names)))
	// With X = I the coefficients end near y, so in y's order.
	for _, c := range []struct {
		y       vec
		topDown string
	}{
		{vec{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, "lkjihgfedcba"},
		{vec{1000, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2}, "abcdefghijkl"},
		{vec{-1000, -12, -11, -10, -9, -8, -7, -6, -5, -4, -3, -2}, "lkjihgfedcba"},
		{vec{6, 5, 4, 3, 2, 1000, -1000, -2, -3, -4, -5, -6}, "fabcdehijklg"},
	} {
		path := gdkit.Must(objective.LeastSquares(identity, c.y).WithNames(names).LassoPath(vec{100, 10, 1, 0.1}))
		figure := show.LassoPath(path)
		labels := placed(t, figure, names...)
		order := ""
		firstTick := placed(t, figure, "1")[0]
		for i, label := range labels {
			order += label.Words
			if i > 0 && label.Y-labels[i-1].Y < label.Size {
				t.Errorf("%v: %v overlaps %v", c.y, label, labels[i-1])
			}
			if label.Y < label.Size || label.Y > firstTick.Y-label.Size || label.X > firstTick.X {
				t.Errorf("%v: %v is not within the axes, left of the curves", c.y, label)
			}
		}
		if order != c.topDown {
			t.Errorf("%v: the labels read %s from the top, want %s", c.y, order, c.topDown)
		}
		renamed := placed(t, show.LassoPath(path).Names("first", ""), "first", "a", "b")
		if len(renamed) != 1 || renamed[0].Words != "first" {
			t.Errorf("after Names the labels are %v", renamed)
		}
		legend := placed(t, show.LassoPath(path).XRange(0.1, 100), names...)
		if len(legend) != len(names) || legend[0].Y < firstTick.Y {
			t.Errorf("with a fixed range the names are at %v, want all beneath the axes", legend)
		}
	}
}

func TestAPointThatIsLeftOutCountsOnceThoughItHasALineAndADot(t *testing.T) {
	xs, ys := []float64{0, 1, 2, 3, 4}, []float64{0, 1, 50, 60, math.NaN()}
	f := show.NewFigure("x", "y").Line("run", xs, ys).Points("", xs, ys).YRange(0, 2)
	text := strings.Join(svgText(t, f), " ")
	if !strings.Contains(text, "1 point with NaN or ∞, 2 points beyond the axes") {
		t.Error(text)
	}
}

func TestLongNamesCanBeToldApart(t *testing.T) {
	const stem = "highest qualification of the head of the household"
	names := []string{stem + " = master", stem + " = doctor", stem + "_2019", stem + "_2020"}
	loss := objective.LeastSquares(mat.NewDiagDense(4, vec{1, 1, 1, 1}), vec{1, 2, 3, 4})
	path := gdkit.Must(loss.WithNames(names).LassoPath(vec{1, 0.1}))
	legend := show.NewFigure("", "")
	for _, name := range names {
		legend.Point(stem+name, 0, 0)
	}
	for _, f := range []*show.Figure{show.Coefficients(path[1].Run), show.LassoPath(path), legend} {
		lines := svgText(t, f)
		for _, own := range []string{"master", "doctor", "2019", "2020"} {
			isName := func(line string) bool {
				return strings.HasPrefix(line, "high") && strings.HasSuffix(line, own)
			}
			if !slices.ContainsFunc(lines, isName) {
				t.Errorf("no name ends in %s: %q", own, lines)
			}
		}
	}
}

func TestFiguresOfPathsNoteUnconvergedRuns(t *testing.T) {
	f := objective.LeastSquares(mat.NewDense(4, 1, vec{1, 2, 3, 4}), vec{1, 2, 3, 5})
	lambdas := vec{100, 2, 1}
	for steps, failed := range map[int]bool{0: true, 100: false} {
		stop := []gdkit.Option{gdkit.MaxSteps(steps), gdkit.UntilConverged()}
		path := show.LassoPath(gdkit.Must(f.LassoPath(lambdas, stop...))).String()
		if strings.Contains(path, "2 of 3 runs did not converge, the first at λ = 2.") != failed {
			t.Errorf("with %d steps: %s", steps, path)
		}
		validation := gdkit.Must(f.CrossValidate(objective.Folds{Count: 2, Lambdas: lambdas}, stop...))
		folds := show.CrossValidation(validation).String()
		if strings.Contains(folds, "4 fits did not converge") != failed {
			t.Errorf("with %d steps: %s", steps, folds)
		}
	}
}

func TestATallyShowsOnlySlowWorkAndThenItsEnd(t *testing.T) {
	defer func(stderr *os.File) { os.Stderr = stderr }(os.Stderr)
	os.Stderr = gdkit.Must(os.Create(filepath.Join(t.TempDir(), "stderr")))
	defer os.Stderr.Close()
	synctest.Test(t, func(*testing.T) {
		tally := show.Tally()
		for _, pause := range []time.Duration{time.Millisecond, 150 * time.Millisecond} {
			for done := range 11 {
				tally(done+1, 11)
				time.Sleep(pause)
			}
		}
	})
	shown := string(gdkit.Must(os.ReadFile(os.Stderr.Name())))
	if shown != "8 of 11 fits\n10 of 11 fits\n11 of 11 fits\n" {
		t.Errorf("%q", shown)
	}
}
