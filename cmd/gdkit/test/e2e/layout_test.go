package e2e

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/proto"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// awaitLayout waits until the page has answered a change of size.
func (b *tab) awaitLayout() {
	b.MustEval(`async () => { for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame) }`)
}

// checkFirstScreen holds a page that has a slider to showing it at once on a laptop.
func (b *tab) checkFirstScreen(mustHaveOne bool) {
	b.t.Helper()
	b.MustSetViewport(1200, 900, 1, false)
	slider := b.MustEval(`() => {
		const slider = document.querySelector(".gdkit-control [type=range]") ??
			document.querySelector(".gdkit-control :is(input, select)");
		return slider && {
			shown: slider.checkVisibility(),
			bottom: slider.getBoundingClientRect().bottom + scrollY,
		};
	}`)
	if (mustHaveOne || !slider.Nil()) && (!slider.Get("shown").Bool() || slider.Get("bottom").Num() > 600) {
		b.t.Errorf("the first slider is not within the top 600 px: %v", slider)
	}
}

// checkFitsAPhone leaves the page 360 px wide.
func (b *tab) checkFitsAPhone() {
	b.t.Helper()
	for _, width := range []int{390, 360} {
		b.MustSetViewport(width, 800, 1, false)
		b.awaitLayout()
		wide := b.MustEval(`(width) => {
			const all = (selector) => [...document.querySelectorAll(selector)];
			const overflows = (e) => e.scrollWidth > e.clientWidth + 1;
			return [
				...document.documentElement.scrollWidth > width ? ["the page"] : [],
				...all("table").filter((t) => overflows(t.parentElement)).map((t) => t.rows[0].textContent),
				...all(".formula").filter(overflows).map((f) => f.firstElementChild.ariaLabel),
			].join("; ");
		}`, width).Str()
		if wide != "" {
			b.t.Errorf("at %d px, these scroll sideways: %s", width, wide)
		}
	}
}

// collapsedHandoutOf is handoutOf for a notebook in which Jupyter hides the source of every
// cell that has a tag.
func collapsedHandoutOf(t *testing.T, cells ...string) string {
	buildCompiler(t)
	path := testenv.Notebook(t, cells...)
	out := t.TempDir()
	testenv.Replace(t, path, `"tags":`, `"jupyter":{"source_hidden":true},"tags":`)
	succeeds(t, gdkit("handouts", "--out", out, path))
	return fileURL(filepath.Join(out, "mine.html"))
}

func (c cell) codeIsShown() bool {
	return c.part("pre.code").MustEval(`function () { return this.checkVisibility() }`).Bool()
}

// checkCodeStaysInPlace fails if the action moves the cell's code on the screen.
func (c cell) checkCodeStaysInPlace(what string, action func()) {
	c.t.Helper()
	top := func() float64 {
		c.awaitLayout()
		return c.part("textarea").MustEval(`function () { return this.getBoundingClientRect().top }`).Num()
	}
	before := top()
	action()
	if after := top(); math.Abs(after-before) > 2 {
		c.t.Errorf("%s moved the code from %.0f px to %.0f px", what, before, after)
	}
}

func TestFoldedCode(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	filler := "md:" + strings.Repeat("Words.\n\n", 30)
	b := openToEdit(t, collapsedHandoutOf(t, "md:# Title", "[setup]const lines = 3",
		"[hidden]%%\nfmt.Print(strings.Repeat(\"old\\n\", lines))",
		"[hidden]func half(x int) int { return 10 / x }", filler))
	setUp, figure, helper, own := b.cell(2), b.cell(3), b.cell(4), b.ownCell()
	if figure.codeIsShown() || helper.codeIsShown() || figure.output() != "old\nold\nold" {
		t.Fatalf("at first only the output should show, and it is %q", figure.output())
	}

	figure.part("summary").MustClick()
	figure.part("textarea").MustFocus()
	figure.checkCodeStaysInPlace("typing", func() {
		figure.write("%%\nfmt.Print(strings.Repeat(\"new\\n\", 4*lines))")
	})
	figure.checkCodeStaysInPlace("a longer output", func() { figure.run() })
	if got := figure.output(); got+"\n" != strings.Repeat("new\n", 12) {
		t.Errorf("the run, which needs the set-up shown beneath it, gave %q", got)
	}
	if figure.part(".outputs").MustShape().Box().Y > figure.part("summary").MustShape().Box().Y {
		t.Error("the new output is not above the code")
	}

	own.write("%%\nprintln(half(0))").part("textarea").MustScrollIntoView()
	own.checkCodeStaysInPlace("a fault above", func() { contains(t, own.run(), "Cell 4, line 1") })
	if !helper.codeIsShown() || setUp.codeIsShown() {
		t.Error("a fault should open the fold that it names, and no other")
	}

	own.write(`%%
table := show.NewTable("a", "b", "c", "d")
long := strings.Repeat("9", 15)
table.Row(long, long, long, long)
show.Display(table)`)
	b.checkFitsAPhone()
	contains(t, own.run(), "999999999999999")
	if own.part("table").MustShape().Box().Width > 360 {
		t.Error("a table from a run does not fit a phone")
	}

	b.reload()
	if !figure.codeIsShown() || helper.codeIsShown() {
		t.Error("a saved edit should open its fold, and no other")
	}
	if err := (proto.EmulationSetEmulatedMedia{Media: "print"}).Call(b); err != nil {
		t.Fatal(err)
	}
	if figure.codeIsShown() || !figure.part(".output").MustVisible() {
		t.Error("the output should be printed without its code")
	}
}

func TestTablesAndListingsOnAPhone(t *testing.T) {
	t.Parallel()
	const answer = "func f() {\n\tprintln(\"<b>\")\n}"
	b := open(t, handoutOf(t, t.TempDir(), "--no-compiler",
		"md:| a | b |\n|-|-|\n| 1 | 2 |\n\n"+
			"| method | $x^2$ | c | d |\n|-|-|-|-|\n"+
			"| descent | $a+b+c+d+e+f+g$ | 1234567890.123456 | 1234567890.123456 |",
		testenv.SetUp+`
import (
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/widgets"
)
%%
digits := widgets.SliderOver("digits", 1, 15)
widgets.Explore(func() any {
	n := strings.Repeat("9", int(digits.Value()))
	return show.NewTable("a", "b", "c", "d").Row(n, n, n, n)
}, digits)`,
		"[solution]md:```go\n"+answer+"\n```\n\n"+
			"| a | b | c |\n|-|-|-|\n|"+strings.Repeat(strings.Repeat("8", 20)+"|", 3)))
	b.await(`() => !document.querySelector(".gdkit-asleep")`)
	layouts := func(want string) {
		t.Helper()
		b.awaitLayout()
		got := b.MustEval(`() => [...document.querySelectorAll("table")]
			.map((t) => getComputedStyle(t).display).join(" ")`).Str()
		if got != want {
			t.Errorf("the tables are laid out as %q, want %q", got, want)
		}
	}
	b.MustSetViewport(360, 800, 1, false)
	b.MustElement(".solution > summary").MustClick()
	layouts("table block table block")
	b.MustEval(`() => {
		const slider = document.querySelector("[type=range]");
		slider.value = 1;
		slider.dispatchEvent(new Event("input"));
	}`)
	layouts("table block block block")
	b.checkFitsAPhone()

	stacked := b.MustElements("table")[1]
	contains(t, stacked.MustElement("tbody").MustText(), "method\ndescent", "d\n1234567890.123456")
	if !stacked.MustElement("td [aria-label='x^2']").MustVisible() {
		t.Error("a heading that is a formula is not shown over its cell")
	}
	for role, want := range map[string]int{"table": 1, "row": 2, "columnheader": 4, "cell": 4} {
		query := proto.AccessibilityQueryAXTree{ObjectID: stacked.Object.ObjectID, Role: role}
		found := must(query.Call(b)).Nodes
		if len(found) != want || role == "cell" && found[0].Name.Value.Str() != "descent" {
			t.Errorf("a screen reader finds %d of role %s, want %d that do not repeat their headings",
				len(found), role, want)
		}
	}
	b.MustSetViewport(1200, 900, 1, false)
	layouts("table table table table")

	b.MustElement(".listing button").MustClick()
	b.ownCell().part("textarea").MustFocus()
	paste := proto.InputDispatchKeyEvent{
		Type:     proto.InputDispatchKeyEventTypeKeyDown,
		Commands: []string{"paste"},
	}
	if err := paste.Call(b); err != nil {
		t.Fatal(err)
	}
	b.ownCell().holds(answer)
}
