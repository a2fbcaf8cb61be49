package e2e

import (
	"strings"
	"testing"
	"time"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// These tests need the real GoNB, like those of kernel_test.go.

func blankOnKernel(t *testing.T) *tab {
	base, token := labOnKernel(t, map[string]string{"blank.ipynb": readFile(testenv.Notebook(t, ""))})
	b := open(t, base+"/lab/tree/blank.ipynb"+token)
	b.await(connected)
	return b
}

const cellIsIdle = `() => jupyterapp.shell.currentWidget.content.activeCell.model.executionState === "idle"`

// ran runs the source to its end, and returns its outputs as text. A figure is its name.
func (b *tab) ran(source string) string {
	began := time.Now()
	b.runCell(source)
	time.Sleep(time.Second / 2)
	b.awaitLong(cellIsIdle)
	b.t.Logf("%.1f s for %.50q", time.Since(began).Seconds(), source)
	shown := b.MustEval(`() => {
		const name = (data) => data["text/html"].includes("<img ") ? "figure" : data["text/plain"] ?? "html";
		return jupyterapp.shell.currentWidget.content.activeCell.model.outputs.toJSON()
			.map((o) => o.text ?? o.evalue ?? "[" + name(o.data) + "]")
			.join("");
	}`).Str()
	if strings.Contains(shown, "rate exceeded") {
		b.t.Errorf("Jupyter dropped output of %q", source)
	}
	return shown
}

const figureAndResult = `
show.Display(show.Path(gdkit.Must(gdkit.Minimize(objective.Bowl(), []float64{1, 2}, gdkit.Newton{}))))
fmt.Println("result")`

func TestNoOutputIsDroppedOnGoNB(t *testing.T) {
	b := blankOnKernel(t)
	for source, lines := range map[string]int{
		`d := datasets.Diabetes().Standardize()
		for i := range 2000 {
			f := objective.Lasso(d.X, d.Y, float64(10*i+1))
			fmt.Println("line", i, gdkit.Must(gdkit.Minimize(f, f.Zero(), gdkit.CoordinateDescent{})).Value())
		}`: 2000,
		`for i := range 20_000 {
			fmt.Println("line", i)
			for t := time.Now(); time.Since(t) < 100*time.Microsecond; {}
		}`: 20_000,
		`for i := range 80_000 { fmt.Println("line", i) }`: 80_000,
		`for range 4000 { show.Display("line") }`:          4000,
	} {
		shown := b.ran("%%\n" + source + figureAndResult)
		if got := strings.Count(shown, "line"); got != lines || !strings.HasSuffix(shown, "[figure]result\n") {
			t.Errorf("%d lines of %d, ending in %q", got, lines, shown[max(0, len(shown)-100):])
		}
	}
	const flood = "%%\nfor i := range 1_000_000 { fmt.Println(\"<<<<\", i) }"
	contains(t, b.ran(flood+figureAndResult+"\npanic(`at last`)"),
		"printed 1 MB", "[figure]", "999999\nresult", "panic: at last")
	b.MustEval(`() => jupyterapp.shell.currentWidget.content.activeCell.node.scrollIntoView(false)`)
	b.screenshot("kernel-limit")
	const shellLine = "!for ((i = 0; i < 999999; i++)); do echo $i; done\n%%"
	contains(t, b.ran(shellLine+figureAndResult), "printed 1 MB", "999998\n[figure]result")
	contains(t, b.ran("%test\nfunc TestIt(t *testing.T) { t.Log(`logged`) }"), "logged", "PASS")
}

func TestAMistypedFileNameIsNotBuriedOnGoNB(t *testing.T) {
	b := blankOnKernel(t)
	shown := b.ran("%%\ntable := gdkit.Must(datasets.Load(\"data/cycle-hrie.csv\"))\nshow.Display(table)")
	b.screenshot("kernel-typo")
	first, _, _ := strings.Cut(shown, "\n")
	if !strings.Contains(first, "cycle-hrie.csv") || strings.Contains(shown, "goroutine") {
		t.Errorf("it shows:\n%s", shown)
	}
	contains(t, b.MustElement(".jp-OutputArea").MustText(), "Line 2")
}

func TestEndlessPrintingLeavesStopInReach(t *testing.T) {
	b := blankOnKernel(t)
	for _, endless := range []string{"fmt.Println(i)", "log.Println(i)", "show.Display(i)"} {
		b.runCell("%%\nfor i := 0; ; i++ { " + endless + " }")
		b.await(`() => jupyterapp.shell.currentWidget.content.activeCell.model.outputs.length > 0`)
		time.Sleep(10 * time.Second)
		began := time.Now()
		stop := b.MustElement(`[data-command="notebook:interrupt-kernel"]`).MustShape().OnePointInside()
		b.Mouse.MustMoveTo(stop.X, stop.Y).MustClick("left")
		b.await(cellIsIdle)
		t.Logf("%s ended %.1f s after Stop", endless, time.Since(began).Seconds())
		b.await(cellShows, "signal: interrupt")
		contains(t, b.ran("%%\nfmt.Println(6 * 7)"), "42")
	}
}
