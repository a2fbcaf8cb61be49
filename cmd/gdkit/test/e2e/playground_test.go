package e2e

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"net/url"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/playground/scene"
	solver "github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

const playgroundIdle = `() => document.getElementById("playground").ariaBusy === "false"`

const twoLongRuns = "#f=valley&steps=1000&m=descent,0.001&m=heavy-ball,0.001,0.5"

func openPlayground(t testing.TB, fragment string) *tab {
	b := openHandout(t, fileURL(filepath.Join(course(t), "playground.html"))+fragment)
	b.await(playgroundIdle)
	return b
}

func TestThePlaygroundsIteratesAreTheNativeOnes(t *testing.T) {
	t.Parallel()
	b := openPlayground(t, "")
	const formula = "exp(x/3) + (x-y)^2 + y^4"
	fragment := "#v=1&formula=" + url.QueryEscape(formula) +
		"&start=2,-1&steps=12&m=heavy-ball,0.05,0.8&m=armijo&m=adam,0.2"
	// This asks the page's own solver, through its own worker script.
	answer := b.MustEval(`(fragment) => new Promise((resolve) => {
		const script = (id) => document.getElementById(id).textContent;
		const worker = new Worker(URL.createObjectURL(new Blob([script("worker")])));
		worker.onmessage = ({ data }) => resolve(JSON.stringify(data.scene));
		worker.postMessage({ solver: script("solver"), fragment, withBackdrop: false });
	})`, fragment).Str()
	var got scene.Scene
	if err := json.Unmarshal([]byte(answer), &got); err != nil {
		t.Fatal(err)
	}
	for i, m := range []solver.Method{
		solver.HeavyBall{Step: solver.Constant(0.05), Momentum: 0.8},
		solver.Descent{Step: solver.Armijo{}},
		solver.Adam{Step: solver.Constant(0.2)},
	} {
		var native, inBrowser []float64
		run := must(solver.Minimize(objective.Formula(formula), []float64{2, -1}, m, solver.MaxSteps(12)))
		for step := range run.All() {
			native = append(native, step.W...)
		}
		for path := got.Results[i].Path; len(path) > 0; path = path[8:] {
			inBrowser = append(inBrowser, math.Float64frombits(binary.LittleEndian.Uint64(path)))
		}
		if !floats.EqualApprox(native, inBrowser, 1e-13) {
			t.Errorf("%v: natively %v, in the browser %v", m, native, inBrowser)
		}
	}
}

func TestALinkGivesTheSameSceneOnASlowMachine(t *testing.T) {
	t.Parallel()
	const rosenbrock = "#v=1&start=-1.2,1&steps=2000&m=exact&formula=(1-x)^2%2B100(y-x^2)^2"
	b := openPlayground(t, rosenbrock)
	contains(t, b.MustElement("#entrants").MustText(), "after 2,000 steps")

	// This worker's clocks gain a minute at every reading.
	long := rosenbrock + strings.Repeat("%2B0x", 300)
	slow := b.MustEval(`(fragment) => new Promise((resolve) => {
		const clock = "let time = 0; performance.now = Date.prototype.getTime = () => time += 60000;";
		const script = (id) => document.getElementById(id).textContent;
		const worker = new Worker(URL.createObjectURL(new Blob([clock, script("worker")])));
		worker.onmessage = ({ data }) => resolve(data.scene.Results[0].Sentence);
		worker.postMessage({ solver: script("solver"), fragment, withBackdrop: false });
	})`, long).Str()
	contains(t, slow, "evaluations was reached")
	contains(t, openPlayground(t, long).MustElement("#entrants").MustText(), slow)
}

func TestThePlaygroundClaimsOnlyWhatItCanShow(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ formula, rest, says, neverSays string }{
		{"1/x", "m=armijo", "steps", "converged:"},
		{"tan(x)", "m=armijo", "steps", "converged:"},
		{"ln(x^2+y^2)", "m=armijo", "steps", "converged:"},
		{"ln(exp(x)+exp(y))-x", "L=1&m=descent", "it needs a minimiser", "Dashed"},
		{"ln(1+exp(x))-x", "L=0.25&view=32,0,3&m=descent", "it needs a minimiser", "not convex"},
		{"x*exp(-x^2-y^2)", "start=1.2,0.5&m=descent", "keeps falling", "no minimum"},
		{"x^2-ln(1+exp(x))", "steps=2000&m=descent,1.5", "overflow", "no minimum"},
		{"x^2+10sin(x)", "start=6&m=descent", "x ≈ 3.8375, where f = 8.316", "global"},
	} {
		b := openPlayground(t, "#v=1&formula="+url.QueryEscape(c.formula)+"&"+c.rest)
		words := b.MustElement("#entrants").MustText() + b.MustElement("#notes").MustText()
		contains(t, words, c.says)
		lacks(t, words, c.neverSays)
	}
}

func TestDraggingMakesALinkThatOpensTheSameSituation(t *testing.T) {
	t.Parallel()
	b := openPlayground(t, twoLongRuns)
	picture := func(b *tab) string {
		return b.MustEval(`() => document.getElementById("paths").toDataURL()`).Str()
	}
	sentences := func(b *tab) string {
		return b.MustEval(`() => document.getElementById("entrants").innerText`).Str()
	}
	before := picture(b)
	box := b.MustElement("#paths").MustShape().Box()
	b.Mouse.MustMoveTo(box.X+200, box.Y+200).MustDown("left").MustMoveTo(box.X+300, box.Y+90).MustUp("left")
	b.await(`() => /start=[\d.]+,[\d.]+&/.test(location.hash)`)
	b.await(playgroundIdle)
	again := openPlayground(t, b.MustEval(`() => location.hash`).Str())
	if now := picture(b); now == before || now != picture(again) || sentences(b) != sentences(again) {
		t.Error("the drag changed nothing, or the link shows something else")
	}
	contains(t, sentences(again), "after 1,000 steps", "Linear rate", "= 0.999")
}

func TestThePlaygroundsSlidersStandByThePath(t *testing.T) {
	t.Parallel()
	b := openPlayground(t, "")
	const boxes = `const [path, first, last, errors] =
		["#paths", "#methods [type=range]", "#steps [type=range]", "#errors"]
			.map((s) => document.querySelector(s).getBoundingClientRect());`
	b.MustSetViewport(1200, 900, 1, false)
	b.await(`() => {` + boxes + `
		const besidePath = first.left > path.right && first.left < path.right + 100;
		return besidePath && first.bottom < 600 && last.bottom < path.bottom;
	}`)
	b.MustSetViewport(390, 844, 1, false)
	b.await(`() => {` + boxes + `
		const belowPath = first.top > path.bottom && first.top < path.bottom + 60;
		const onOneScreen = first.bottom < 844 && last.bottom - path.top < 844;
		return belowPath && onOneScreen && errors.top > last.bottom;
	}`)
}

func TestThePlaygroundsSlidersAndBoxesMakeTheLink(t *testing.T) {
	t.Parallel()
	linked := func(b *tab, part string) {
		t.Helper()
		b.await(`(part) => location.hash.includes(part)`, part)
		b.await(playgroundIdle) // the address may change before the solver has answered
	}
	b := openPlayground(t, "#formula=x^2%2B5y^2&L=10&m=descent,0.18&m=heavy-ball,0.0000123456,0.995")
	contains(t, b.MustElement("#entrants").MustText(), "Theorem 3.3")
	b.MustElement(`[aria-label="Step size η of method 1"]`).MustType(input.ArrowRight)
	linked(b, "m=descent,0.19&m=heavy-ball,0.0000123456,0.995") // the last two lie beyond their sliders
	typed := b.MustElement(`[aria-label="Step size η of method 1, exactly"]`).MustText()
	if typed != "0.19" {
		t.Errorf("the box says %s", typed)
	}
	b.MustElement(`[aria-label="Momentum μ of method 2, exactly"]`).MustSelectAllText().MustInput("0.5")
	b.MustElement(`[aria-label="Momentum μ of method 2"]`).MustType(input.ArrowLeft)
	linked(b, "0.0000123456,0.49")

	b.MustElement("[name=strong]").MustInput("2")
	linked(b, "L=10&strong=2")
	contains(t, b.MustElement("#entrants").MustText(), "Linear rate")
	b.MustElement("[name=L]").MustSelectAllText().MustInput("4")
	linked(b, "L=4&")
	contains(t, b.MustElement("#notes").MustText(), "L = 4 is false")
	hasBound := strings.Contains(b.MustElement("#entrants").MustText(), "Dashed")
	if !b.MustHas("[name=L][aria-invalid=true]") || hasBound {
		t.Error("a false L is not marked, or still gives a bound")
	}
	b.audit()
}

// It is not parallel, since a busy page might play to the end before the test could pause it.
func TestThePlaygroundPlaysItsRuns(t *testing.T) {
	b := openPlayground(t, "#f=valley&steps=2000&m=descent,0.001")
	const button = `(label) => document.getElementById("play").textContent === label`
	pictures := func() (both [2]string) {
		for i, id := range []string{"paths", "errors"} {
			both[i] = b.MustEval(`(id) => document.getElementById(id).toDataURL()`, id).Str()
		}
		return both
	}
	whole := pictures()
	play, scrubber := b.MustElement("#play"), b.MustElement("#scrubber")
	play.MustClick()
	b.await(`() => { const t = document.getElementById("scrubber").valueAsNumber; return t >= 2 && t < 2000 }`)
	play.MustClick()
	paused := pictures()
	b.MustEval(`() => new Promise((resolve) => setTimeout(resolve, 500))`) // longer than a step takes
	if paused[0] == whole[0] || paused[1] == whole[1] || paused != pictures() {
		t.Error("a plot did not play, or did not pause")
	}

	scrubber.MustType(input.End, input.ArrowLeft)
	play.MustClick()
	b.await(button, "Play")
	if pictures() != whole {
		t.Error("playing to the end does not show the whole run")
	}

	play.MustClick()
	b.await(button, "Pause")
	b.MustElement("#paths").MustClick()
	b.await(playgroundIdle)
	if !b.MustEval(button, "Play").Bool() || b.MustElement("#moment").MustText() != "t = 2000" {
		t.Error("moving the start should stop the playing, and show the whole run")
	}
}

func TestThePlaygroundDrawsADivergingRunOnlyWhereItGoes(t *testing.T) {
	t.Parallel()
	// From x = 4 the run falls towards 0 and never passes it, while y swings out to 10³⁰.
	b := openPlayground(t, "#f=valley&start=4,1&m=descent,0.3")
	blue := b.MustEval(`() => {
		const canvas = document.getElementById("paths");
		const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
		const counts = [0, 0];
		for (let i = 0; i < data.length; i += 4) {
			const isBlue = data[i + 3] > 200 && data[i + 2] - data[i] > 100;
			const onRight = (i / 4) % canvas.width > canvas.width / 2;
			if (isBlue) counts[Number(onRight)]++;
		}
		return counts;
	}`).Arr()
	if left, right := blue[0].Int(), blue[1].Int(); left > 0 || right < 1000 {
		t.Errorf("the path has %d pixels where x < 0, and %d where x > 0", left, right)
	}
}

func TestNothingTypedOrLinkedHarmsThePlayground(t *testing.T) {
	t.Parallel()
	markup := url.QueryEscape(`<img src=x onerror="throw 1">`)
	for _, fragment := range []string{
		"#f=" + markup + "&m=" + markup + "&start=" + markup + "&v=" + markup,
		"#formula=" + markup,
		"#%zz&steps=1e99&view=0,0,0&start=NaN,Inf&m=descent,-1",
		"#formula=exp(x^9)&start=1e100&view=1e100,0,1e100",
		"#formula=x%2By%2Bz",
		"#formula=log(-1-x^2-y^2)",
		"#formula=log(x)&strong=-1&rho=1e100&L=" + markup,
		"#steps=2000&formula=" + strings.Repeat("sin(9x y)%2B", 70) + "|x|" + strings.Repeat("&m=coordinate", 99),
	} {
		b := openPlayground(t, fragment)
		answer := b.MustEval(`() => ["problems", "mistake", "entrants"]
			.map((id) => document.getElementById(id).innerText).join("")`).Str()
		if b.MustHas("img") || answer == "" {
			t.Errorf("%.80s became markup, or got no answer", fragment)
		}
	}

	b := openPlayground(t, "#f=plq&m=descent,0.5")
	contains(t, b.MustElement("#entrants").MustText(), "converged: after 2 steps", "Linear rate", "= 0.25")
	b.screenshot("playground-plq")
	b.MustElement("#function").MustSelect("Type a formula")
	b.MustElement("#formula").MustWaitVisible().MustSelectAllText().MustInput("x² + * y")
	b.await(`() => document.querySelector("#mistake mark")?.textContent === "*"`)
	contains(t, b.MustElement("#mistake").MustText(), "position 6")
	b.screenshot("playground-mistake")
}
