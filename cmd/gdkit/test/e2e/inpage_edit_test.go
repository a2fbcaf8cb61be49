package e2e

import (
	"encoding/base64"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// Most of these pages have no compiler, so the browser logs that it is missing, and they are opened by open.

func (b *tab) download(button *rod.Element) []byte {
	dir := b.t.TempDir()
	done := b.Browser().WaitDownload(dir)
	button.MustClick()
	return must(os.ReadFile(filepath.Join(dir, done().GUID)))
}

func (c cell) holds(want string) {
	c.t.Helper()
	if got := c.source(); got != want {
		c.t.Errorf("%s holds %q, want %q", c.selector, got, want)
	}
}

func (c cell) focused() bool {
	return c.part("textarea").MustEval(`function () { return document.activeElement === this }`).Bool()
}

func TestTheTextBox(t *testing.T) {
	t.Parallel()
	const code = "// η \"<b>\"\nvar a, ifs2 = 1e-3, `x` + \"y\\\"\"\n" +
		"%%\nfor range 0x1F {\n\tprintln(a, 'c') /* done */\n}"
	b := open(t, handoutOf(t, t.TempDir(), "--no-compiler", code, "", "md:The end"))
	first, blank := b.cell(1), b.cell(2)
	built := first.part("pre").MustProperty("innerHTML").Str()
	contains(t, built,
		`<span class="comment">// η "&lt;b&gt;"</span>`,
		` ifs2 = <span class="number">1e-3</span>`,
		`<span class="special">%%</span>`,
		`<span class="function">println</span>(`)
	typed := first.write(code).part("pre").MustProperty("innerHTML").Str()
	if strings.Replace(typed, "\n</code>", "</code>", 1) != built {
		t.Errorf("the colours change on typing, from\n%s\nto\n%s", built, typed)
	}

	blank.part("textarea").MustClick()
	b.Keyboard.MustType(input.Tab, input.KeyA, input.Key('{'), input.Enter, input.KeyB, input.Enter, input.Key('}'))
	blank.holds("\ta{\n\t\tb\n\t}")
	blank.part("textarea").MustSelectAllText()
	b.KeyActions().Press(input.ShiftLeft).Type(input.Tab).MustDo()
	blank.holds("a{\n\tb\n}")
	b.KeyActions().Press(input.ControlLeft).Type(input.KeyZ).MustDo()
	blank.holds("\ta{\n\t\tb\n\t}")
	b.Keyboard.MustType(input.Escape, input.Tab)
	if blank.focused() {
		t.Error("the keyboard cannot leave the box")
	}
	b.KeyActions().Press(input.ShiftLeft).Type(input.Tab).MustDo()
	if !blank.focused() {
		t.Error("the keyboard cannot go back into the box")
	}
	b.Keyboard.MustType(input.Tab)
	if blank.focused() {
		t.Error("Tab does not pass through a box that it led into")
	}

	b.MustSetViewport(375, 700, 2, true)
	if err := (proto.EmulationSetTouchEmulationEnabled{Enabled: true}).Call(b); err != nil {
		t.Fatal(err)
	}
	first.part("textarea").MustTap()
	first.write(strings.Repeat("long, ", 40))
	b.await(`() => {
		const [pre, area] = document.querySelector(".box").children;
		return area.scrollLeft > 0 && Math.abs(pre.scrollLeft - area.scrollLeft) < 2;
	}`)
	first.part(".run").MustTap()
	first.shows("needs the folder")
	pageWidth := b.MustEval(`() => document.documentElement.scrollWidth`).Int()
	if pageWidth > 375 || first.part(".run").MustShape().Box().Height < 36 {
		t.Error("the page does not suit a phone")
	}
}

func TestEditsAreKept(t *testing.T) {
	t.Parallel()
	const starter, one, two = "%%\n// your answer", "var one = 1", "var two = 2"
	out := t.TempDir()
	address := handoutOf(t, out, "--no-compiler", "md:Question A", starter, "md:Question B", starter, one, two)
	b := open(t, address)
	for number, source := range map[int]string{2: "A's", 4: "B's", 5: "one's", 6: "two's"} {
		b.cell(number).write(source)
	}
	b.ownCell().write("mine")
	b.cell(5).part(".reset").MustClick()
	b.cell(5).holds(one)
	b.reload()
	b.cell(5).part(".reset").MustClick()
	b.cell(5).holds("one's")

	// A question comes in between, the rest change places, and one cell is rewritten.
	handoutOf(t, out, "--no-compiler", "md:Question B", starter, "md:Question C", starter,
		"var two = 22", "md:Question A", starter, "md:New words", one)
	b.reload()
	for number, want := range map[int]string{2: "B's", 4: starter, 5: "var two = 22", 7: "A's", 9: "one's"} {
		b.cell(number).holds(want)
	}
	b.ownCell().holds("mine")
	contains(t, b.MustElement(".stray").MustText(), "has changed", "two's")
	contains(t, string(b.download(b.MustElement(".download"))), "two's")
	b.screenshot("stray")
	b.MustElement(".stray select").MustSelect("cell 5")
	b.MustElement(".stray button").MustClick()
	b.reload()
	b.cell(5).holds("two's")
	if b.MustHas(".stray") {
		t.Error("an edit that has been placed is still offered")
	}

	// On a disk, all these pages share one storage.
	b.MustNavigate(handoutOf(t, t.TempDir(), "--no-compiler", "var another = 0")).MustWaitLoad()
	b.ownCell().holds("")
	if b.MustHas(".stray") {
		t.Error("another lecturer's page of the same name got the edits")
	}
	b.MustNavigate(handoutOf(t, t.TempDir(), "--no-compiler", one)).MustWaitLoad()
	b.cell(1).holds(one)
	b.MustElement(".stray button").MustClick()
	b.cell(1).holds("one's")

	second := b.Browser().MustPage(address).MustWaitLoad()
	b.MustNavigate(address).MustWaitLoad()
	b.MustActivate()
	b.cell(2).write("from the first tab")
	eventually(t, "the other tab to follow", timeout, func() bool {
		return second.MustElement("textarea").MustProperty("value").Str() == "from the first tab"
	})
}

// This is what version 1 stored. Every later release must read it; never change it.
func TestEditsOfVersion1Open(t *testing.T) {
	t.Parallel()
	b := open(t, handoutOf(t, t.TempDir(), "--no-compiler",
		"md:A question", "[exercise]%%\nx := 1\n_ = x", "md:Changed prose", "var y = 1", "var z = 1"))
	b.MustEval(`() => {
		const page = "gdkit-edit/1/" + location.pathname.replace(".html", "");
		localStorage[page + "#43dbe4e03b0392e3"] = '{"keys":["43dbe4e03b0392e3","1b4cc8307f65f040"],' +
			'"original":"%%\\nx := 1\\n_ = x","source":"%%\\nsolved()","solved":true}';
		localStorage[page + "#0123456789abcdef"] = '{"keys":["0123456789abcdef","60319b4b47c800f9"],' +
			'"original":"var y = 1","source":"var y = 1","undo":{"source":"var y = 2","solved":false}}';
		localStorage[page + "#own"] = '{"keys":["own"],"original":"","source":"mine"}';
		localStorage[page + "#broken"] = '{"keys":["broken"],"source":"half';
	}`)
	b.reload()
	b.cell(2).holds("%%\nsolved()")
	contains(t, b.cell(2).bar(), "Solved")
	b.cell(4).part(".reset").MustClick()
	b.cell(4).holds("var y = 2")
	b.cell(5).holds("var z = 1")
	b.ownCell().holds("mine")
	contains(t, b.MustElement(".stray").MustText(), "half")
}

const fillStorage = `() => {
	for (let size = 1 << 23, i = 0; size > 0; i++) {
		try {
			localStorage["filler" + i] = "x".repeat(size);
		} catch {
			size >>= 1;
		}
	}
}`

func TestThePageSaysIfEditsCannotBeCopied(t *testing.T) {
	t.Parallel()
	b := open(t, handoutOf(t, t.TempDir(), "--no-compiler", "var a = 1"))
	b.cell(1).write("var a = 2")
	b.MustNavigate(handoutOf(t, t.TempDir(), "--no-compiler", "md:# Retitled", "var a = 1")).MustWaitLoad()
	b.MustEval(fillStorage)
	b.MustElement(".stray button").MustClick()
	contains(t, b.MustElement("main").MustText(), "not all of your edits could be copied")
	b.cell(2).holds("var a = 2")
}

func TestThePageSaysIfEditsAreNotKept(t *testing.T) {
	t.Parallel()
	b := open(t, handoutOf(t, t.TempDir(), "--no-compiler", "var a = 1"))
	b.MustEval(fillStorage)
	contains(t, b.cell(1).write("var a = 2").bar(), "not being kept")
	b.MustEval(`() => localStorage.clear()`)
	if bar := b.cell(1).write("var a = 3").bar(); strings.Contains(bar, "not being kept") {
		t.Error("the warning stays")
	}
	b.MustEvalOnNewDocument(`Object.defineProperty(window, "localStorage", {
		get() { throw new DOMException("denied", "SecurityError") },
	})`)
	b.reload()
	contains(t, b.cell(1).write("var a = 4").bar(), "not being kept")
	contains(t, string(b.download(b.MustElement(".download"))), "var a = 4")
}

// handedIn returns notebook 13 as a student downloads it, in a folder with nothing else.
// Its last cell uses packages that no cell imports.
func handedIn(t *testing.T) string {
	b := openToEdit(t, fileURL(filepath.Join(course(t), "13-your-own-problem.html")))
	exercise := cell{b, `[data-tags="exercise"]`}
	solution := b.MustElement(".solution pre").MustProperty("textContent").Str()
	exercise.write(solution + "\n%%\ncourse.CheckGradient(partials)")
	b.ownCell().write(`%%
train, _ := hires()
fmt.Println("mine:", mat.Norm(train.X, 2) > 0, stat.Mean([]float64{1, 2}, nil),
	widgets.Toggle("t").Value(), rand.IntN(1), floats.Sum([]float64{3, 4}))`)
	path := filepath.Join(t.TempDir(), "handed in.ipynb")
	testenv.WriteFile(t, path, string(b.download(b.MustElement(".download"))))
	return path
}

func showsTheStudentsWork(t *testing.T, path string) {
	shown := strings.Join(outputsOf(path), "\n")
	contains(t, shown, "Temperature", "not yet: With λ", "mine: true 1.5 false 0 7")
	if strings.Count(shown, "correct: ") != 1 {
		t.Errorf("one exercise should be solved, and no solution be there:\n%s", shown)
	}
}

func TestADownloadedNotebookRuns(t *testing.T) {
	t.Parallel()
	path := handedIn(t)
	python := filepath.Join(filepath.Dir(testenv.Tool(t, "jupyter")), "python")
	const validate = "import json, sys, nbformat; nbformat.validate(json.load(open(sys.argv[1])))"
	succeeds(t, commandIn("", nil, python, "-W", "error::UserWarning", "-c", validate, path))
	succeeds(t, gdkit("run", "--write", path))
	showsTheStudentsWork(t, path)
}

func TestADownloadedNotebookRunsOnGoNB(t *testing.T) {
	gonb(t)
	path := handedIn(t)
	succeeds(t, onKernel(t, path))
	showsTheStudentsWork(t, path)
}

func TestADownloadedNotebookRunsInJupyterLabOnGoNB(t *testing.T) {
	gonb(t)
	base, token := labOnKernel(t, map[string]string{"downloads/mine.ipynb": readFile(handedIn(t))})
	b := open(t, base+"/lab/tree/downloads/mine.ipynb"+token)
	b.runAll()
	b.awaitLong(`() => jupyterapp.shell.currentWidget.model.toString().includes("mine: true 1.5 false 0 7")`)
}

func TestAnAttachmentIsInThePageOnceAndInTheDownload(t *testing.T) {
	t.Parallel()
	image := base64.StdEncoding.EncodeToString(must(os.ReadFile(gdkitBinary()))[1<<20:][:300_000])
	path := testenv.Notebook(t, "md:![a](attachment:a.png)")
	out := t.TempDir()
	attachments := `"attachments":{"a.png":{"image/png":"` + image + `"}},`
	testenv.Replace(t, path, `"cell_type"`, attachments+`"cell_type"`)
	succeeds(t, gdkit("handouts", "--no-compiler", "--out", out, path))
	if size := len(readFile(filepath.Join(out, "mine.html"))); size > len(image)+60_000 {
		t.Errorf("the page has %d bytes", size)
	}
	b := open(t, fileURL(filepath.Join(out, "mine.html")))
	testenv.WriteFile(t, path, string(b.download(b.MustElement(".download"))))
	if string(must(nbformat.Read(path)).Cells[0].Attachments["a.png"]["image/png"]) != image {
		t.Error("the download lacks the image")
	}
}
