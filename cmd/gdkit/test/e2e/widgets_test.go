package e2e

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/runner"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

const parabolaWidget = `%%
a := widgets.Slider("</script><b>a", 1, 3, 1)
widgets.Explore(func() any {
	return show.NewFigure("x", "y").XRange(0, 10).Title(fmt.Sprint("a is ", a.Value())).
		Curve("", func(x float64) float64 { return a.Value() * x * x })
}, a)`

// ranNotebook returns a notebook with whole outputs, as a kernel would leave it.
func ranNotebook(t *testing.T, cells ...string) string {
	n := must(nbformat.Read(testenv.Notebook(t, cells...)))
	if err := (runner.Runner{Source: testenv.Root(), Limit: time.Minute}).Run(t.Context(), n); err != nil {
		t.Fatal(err)
	}
	if err := n.Save(); err != nil {
		t.Fatal(err)
	}
	return n.Path
}

// respondsToTheKeyboard moves the first of two parabola widgets, and sees that only its curve changes.
func respondsToTheKeyboard(b *tab) {
	b.t.Helper()
	b.await(`() => document.querySelectorAll(".gdkit-frame svg").length >= 2`)
	frames := b.MustElements(".gdkit-frame")
	curve := func() string { return *frames[0].MustElement(`path[stroke="#0072b2"]`).MustAttribute("d") }
	before, labels := curve(), frames[0].MustText()
	b.MustElement(".gdkit-control input").MustFocus()
	b.Keyboard.MustType(input.ArrowRight)
	b.await(`() => document.querySelector(".gdkit-frame").textContent.includes("a is 2")`)
	wantLabels := strings.Replace(labels, "a is 1", "a is 2", 1)
	if curve() == before || frames[0].MustText() != wantLabels || !strings.Contains(labels, "300") {
		b.t.Errorf("the curve should move and the axes stay: %q, then %q", labels, frames[0].MustText())
	}
	contains(b.t, frames[1].MustText(), "a is 1")
	contains(b.t, b.MustElement(".gdkit-control").MustText(), "</script><b>a", "2")
}

func TestWidgetsInAHandout(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	path := testenv.Notebook(t, parabolaWidget, parabolaWidget, `%%
kind, bad, step := widgets.Choice("kind", "one", "two"), widgets.Toggle("bad"), widgets.Play("step", 3)
widgets.Explore(func() any {
	if bad.Value() {
		panic("a bad frame")
	}
	return fmt.Sprint(kind.Value(), " at ", step.Value())
}, kind, bad, step)`)
	succeeds(t, gdkit("handouts", "--no-compiler", "--out", out, path))
	b := openHandout(t, fileURL(filepath.Join(out, "mine.html")))
	respondsToTheKeyboard(b)

	const shows = `(words) => document.querySelectorAll(".gdkit-frame")[2].textContent.includes(words)`
	b.MustElement("select").MustSelect("two")
	b.MustElement(".gdkit-control button").MustClick()
	b.await(shows, "two at 3")
	b.MustElement("[type=checkbox]").MustTap()
	b.await(shows, "a bad frame")

	if err := (proto.EmulationSetScriptExecutionDisabled{Value: true}).Call(b); err != nil {
		t.Fatal(err)
	}
	b.MustReload()
	b.await(`() => document.querySelectorAll(".gdkit-asleep").length === 3 &&
		document.querySelector(".gdkit-frame img").naturalWidth > 0`)
}

func TestWidgetsAndFiguresInNbconvertsHTML(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	jupyter := testenv.Tool(t, "jupyter")
	path := ranNotebook(t, parabolaWidget, parabolaWidget, "%%\nshow.Display(show.Graph(objective.Abs(), -1, 1))")
	succeeds(t, commandIn(filepath.Dir(path), nil, jupyter, "nbconvert", "--to", "html", path))
	b := open(t, fileURL(strings.TrimSuffix(path, "ipynb")+"html"))
	respondsToTheKeyboard(b)
	b.await(`() => document.querySelector("img.gdkit-figure").naturalWidth > 0`)
}
