package show_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func noise(rng *rand.Rand, n int) vec {
	values := make(vec, n)
	for i := range values {
		values[i] = rng.NormFloat64()
	}
	return values
}

// randomWalks returns a figure of lines, each named by the prefix and its number.
func randomWalks(n int, prefix string) *show.Figure {
	rng := rand.New(rand.NewPCG(1, 1))
	f := show.NewFigure("x", "y")
	for k := range n {
		ys := noise(rng, 50)
		for i := 1; i < len(ys); i++ {
			ys[i] += ys[i-1]
		}
		f.Line(fmt.Sprint(prefix, k), nil, ys)
	}
	return f
}

// runsInBalls returns runs that each have a set of their own.
func runsInBalls(n int) (runs []*gdkit.Run) {
	for k := range n {
		method := gdkit.Descent{Step: gdkit.Constant(0.1), Within: gdkit.Ball{Radius: 20 + float64(k)}}
		run := gdkit.Must(gdkit.Minimize(objective.Bowl(), vec{0, 0}, method, gdkit.MaxSteps(3)))
		runs = append(runs, run)
	}
	return runs
}

func TestTheCostOfAFigureIsLinearInItsSeries(t *testing.T) {
	for name, figure := range map[string]func(n int) *show.Figure{
		"lines":       func(n int) *show.Figure { return randomWalks(n, "") },
		"long names":  func(n int) *show.Figure { return randomWalks(n, strings.Repeat("long ", 40)) },
		"Convergence": func(n int) *show.Figure { return show.Convergence(runsInBalls(n)...) },
		"Path":        func(n int) *show.Figure { return show.Path(runsInBalls(n)...) },
		"Tangents": func(n int) *show.Figure {
			return show.Tangents(objective.Abs(), -1, 1, slices.Repeat(vec{0.5}, n)...)
		},
	} {
		cost := func(n int) float64 {
			return float64(testenv.Allocated(func() { show.Stack(figure(n)).View().HTML(false) }))
		}
		if ratio := cost(800) / cost(200); ratio > 4.5 {
			t.Errorf("%s: four times the series allocate %.1f times the bytes", name, ratio)
		}
	}
}

func TestLongListsOfNamesAndNotesKeepTheirFirstAndLast(t *testing.T) {
	f := randomWalks(999, "walk ").HLine("mean", 0, show.Black)
	for k := range 100 {
		f.Note(fmt.Sprint("note ", k))
	}
	lines := svgText(t, f)
	for _, want := range []string{
		"walk 0", "walk 11", "walk 994", "mean", "The legend leaves out 982 more names.",
		"note 0", "note 99", "There are 82 more notes.",
	} {
		if !slices.Contains(lines, want) {
			t.Errorf("no %q in %q", want, lines)
		}
	}
	description := f.String()
	if len(lines) > 60 || len(description) > 1500 || !strings.Contains(description, "982 more are drawn") {
		t.Errorf("there are %d lines of text, and the description is %s", len(lines), description)
	}
	// Each series has another style than the one before it, and so an element of its own.
	if paths := strings.Count(string(saved(t, f, "f.svg")), "<path"); paths < 1000 {
		t.Errorf("only %d paths are drawn", paths)
	}
	if few := svgText(t, randomWalks(36, "walk ")); !slices.Contains(few, "walk 20") {
		t.Errorf("a legend of 36 is cut to %q", few)
	}
}

func TestAPathSaysWhenItLeavesOutSets(t *testing.T) {
	for n, want := range map[int]bool{12: false, 13: true} {
		description := show.Path(runsInBalls(n)...).String()
		if strings.Contains(description, "Only the first 12 constraint sets are drawn.") != want {
			t.Errorf("with %d sets: %s", n, description)
		}
	}
}

func BenchmarkSave(b *testing.B) {
	noisy := func(n int, styles ...show.Style) func() *show.Figure {
		ys := noise(rand.New(rand.NewPCG(1, 1)), n)
		return func() *show.Figure { return show.NewFigure("x", "y").Line("y", nil, ys, styles...) }
	}
	for _, c := range []struct {
		name   string
		figure func() *show.Figure
	}{
		{"noise of 2000", noisy(2000)},
		{"noise of 100000", noisy(100_000)},
		{"dashed noise of 100000", noisy(100_000, show.Dashed)},
		{"1000 series", func() *show.Figure { return randomWalks(1000, "walk ") }},
		{"4000 series", func() *show.Figure { return randomWalks(4000, "walk ") }},
	} {
		for _, format := range []string{"svg", "pdf", "png"} {
			b.Run(c.name+"/"+format, func(b *testing.B) {
				path := filepath.Join(b.TempDir(), "figure."+format)
				for b.Loop() {
					gdkit.Must(0, c.figure().Save(path))
				}
			})
		}
	}
}
