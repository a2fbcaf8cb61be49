package e2e

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

var keySeed = flag.Uint64("key-seed", 1, "the seed of the random keys, tabs and reloads")

func (b *tab) control(key input.Key) { b.KeyActions().Press(input.ControlLeft).Type(key).MustDo() }

// another opens a second tab of the same browser.
func (b *tab) another(address string) *tab {
	page := b.Browser().MustPage(address).MustWaitLoad()
	return &tab{Page: page.Timeout(4 * timeout), t: b.t, untimed: page}
}

func (b *tab) openFile(name string, content []byte) string {
	path := filepath.Join(b.t.TempDir(), name)
	testenv.WriteFile(b.t, path, string(content))
	b.MustEval(`() => { document.querySelector(".said").textContent = "" }`)
	b.MustElement(".open").MustSetFiles(path)
	b.await(`() => document.querySelector(".said").textContent !== ""`)
	return b.MustElement(".said").MustText()
}

// earlier returns the versions that the cell lists.
func (c cell) earlier() (sources []string) {
	for _, source := range c.part(".history").MustEval(`function () {
		const list = this.closest(".cell").querySelector(".versions");
		if (this.hidden) return [];
		this.click();
		const sources = [...list.querySelectorAll("pre")].map((pre) => pre.textContent);
		this.click();
		return sources;
	}`).Arr() {
		sources = append(sources, source.Str())
	}
	return sources
}

func (c cell) had(source string) {
	c.t.Helper()
	eventually(c.t, "the earlier version "+source, timeout, func() bool {
		return slices.Contains(c.earlier(), source)
	})
}

func TestResetLosesNothing(t *testing.T) {
	t.Parallel()
	const work = "func evening() {}"
	address := handoutOf(t, t.TempDir(), "--no-compiler", "var a = 1", "var b = 2")
	b := open(t, address)
	first, second := b.cell(1), b.cell(2)
	first.write(work).part(".reset").MustClick()
	b.control(input.KeyZ)
	first.holds(work)

	first.part(".reset").MustClick()
	second.part("textarea").MustClick()
	b.control(input.KeyZ) // in another cell, it does nothing to this one
	first.holds("var a = 1")
	b.reload()
	first.part("textarea").MustClick()
	b.control(input.KeyZ)
	first.holds(work)

	first.part(".reset").MustClick()
	first.part("textarea").MustClick()
	b.Keyboard.MustType(input.KeyX)
	b.reload()
	first.had(work)
	first.part(".history").MustClick()
	b.screenshot("versions")
	first.part(".versions button").MustClick()
	first.holds(work)
	first.had("var a = 1x")

	// A tab that was frozen has not heard of the other's work, and writes over it.
	b.MustEval(`() => addEventListener("storage", (event) => event.stopImmediatePropagation(), true)`)
	other := b.another(address)
	other.cell(2).write("from the other tab")
	b.await(`() => Object.values(localStorage).join().includes("from the other tab")`)
	b.MustActivate()
	second.write("from this tab").had("from the other tab")
}

// isSubsequence reports whether deleting characters can make part from whole.
func isSubsequence(part, whole string) bool {
	for i := range len(whole) {
		if part != "" && part[0] == whole[i] {
			part = part[1:]
		}
	}
	return part == ""
}

func TestNoSequenceOfKeysTabsAndReloadsLosesCode(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	originals := []string{"var a = 1", "var b = 2"}
	address := handoutOf(t, t.TempDir(), "--no-compiler", originals...)
	b := open(t, address)
	tabs := []*tab{b, b.another(address)}
	rng := rand.New(rand.NewPCG(*keySeed, 0))
	typed := [2][]string{}
	for step := range 120 {
		on, i := tabs[rng.IntN(2)], rng.IntN(2)
		on.MustActivate()
		c := on.cell(i + 1)
		c.part("textarea").MustFocus()
		switch rng.IntN(10) {
		case 0, 1:
			on.MustInsertText(fmt.Sprintf("<%d>", step))
		case 2:
			c.write(fmt.Sprintf("all new %d", step))
		case 3:
			c.part(".reset").MustEval(`function () { this.click() }`)
		case 4:
			on.control(input.KeyZ)
		case 5:
			on.control(input.KeyY)
		case 6:
			on.Keyboard.MustType(input.Backspace, input.Backspace, input.Home, input.Delete)
		case 7:
			on.Keyboard.MustType(input.ArrowLeft, input.KeyQ, input.Enter)
		case 8:
			on.control(input.KeyA)
			on.Keyboard.MustType(input.Space)
		case 9:
			on.reload()
		}
		typed[i] = append(typed[i], c.source())
	}
	tabs[1].MustClose()
	b.MustActivate()
	b.reload()
	for i, sources := range typed {
		c := b.cell(i + 1)
		eventually(t, "the versions to be listed", timeout, func() bool { return c.earlier() != nil })
		kept := append(c.earlier(), c.source(), originals[i])
		for _, source := range sources {
			holdsIt := func(version string) bool {
				return isSubsequence(strings.TrimSpace(source), version)
			}
			if !slices.ContainsFunc(kept, holdsIt) {
				t.Errorf("cell %d has lost %q", i+1, source)
			}
		}
	}
}

func TestWorkFollowsTheHandoutToANewAddress(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	// As on Moodle, any revision number leads to the present file.
	moodle := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		http.ServeFile(w, r, filepath.Join(out, filepath.Base(r.URL.Path)))
	}))
	defer moodle.Close()
	handoutOf(t, out, "--no-compiler", "md:A question", "[exercise]%%\nx := 1\n_ = x", "var y = 1")
	b := open(t, moodle.URL+"/content/11/mine.html")
	// This is what version 1 stored, at two earlier addresses. Never change it.
	b.MustEval(`() => {
		const edit = (source) => JSON.stringify({
			keys: ["43dbe4e03b0392e3", "1b4cc8307f65f040"], original: "%%\nx := 1\n_ = x", source,
		});
		localStorage["gdkit-edit/1//content/9/mine#43dbe4e03b0392e3"] = edit("older");
		localStorage["gdkit-edit/1//content/10/mine#43dbe4e03b0392e3"] = edit("newer");
		localStorage["gdkit-edit/1//content/10/mine#own"] = '{"keys":["own"],"original":"","source":"mine"}';
	}`)
	b.reload()
	b.cell(2).holds("newer")
	b.cell(2).had("older")
	b.cell(2).part(".reset").MustClick()
	b.cell(3).write("var y = 2")

	handoutOf(t, out, "--no-compiler", "md:# A title", "md:A question", "[exercise]%%\nx := 1\n_ = x", "var y = 1")
	b.MustNavigate(moodle.URL + "/content/12/mine.html").MustWaitLoad()
	b.cell(3).holds("%%\nx := 1\n_ = x") // what was migrated once does not come back
	b.cell(4).holds("var y = 2")
	b.ownCell().holds("mine")
	b.cell(4).write("var y = 3")

	// Built afresh with another title, it has a new identity at the same address.
	fresh := t.TempDir()
	handoutOf(t, fresh, "--no-compiler", "md:# Retitled", "var y = 1")
	testenv.WriteFile(t, filepath.Join(out, "mine.html"), readFile(filepath.Join(fresh, "mine.html")))
	b.reload()
	b.cell(2).holds("var y = 3")
	b.ownCell().had("newer")
}

func TestAllWorkMovesToAnotherComputer(t *testing.T) {
	t.Parallel()
	first := handoutOf(t, t.TempDir(), "--no-compiler", "md:# One", "var a = 1")
	second := handoutOf(t, t.TempDir(), "--no-compiler", "md:# Two", "var b = 2")
	home := open(t, second)
	home.cell(2).write("b's")
	home.MustNavigate(first).MustWaitLoad()
	home.cell(2).write("a draft").write("η's")
	data := filepath.Join(t.TempDir(), "mine.csv")
	testenv.WriteFile(t, data, "\xff\x00,1")
	home.MustElement(".add").MustSetFiles(data)
	contains(t, home.MustElement(".work").MustText(), "only in this browser")
	saved := home.download(home.MustElement(".save"))

	away := open(t, first)
	away.cell(2).write("typed here")
	for content, cause := range map[string]string{
		string(saved[:len(saved)/2]):                                        "neither a whole file",
		strings.Replace(string(saved), `"version": 1`, `"version": 2`, 1):   "a later version",
		strings.Replace(string(saved), `"source": "b's"`, `"source": 1`, 1): "damaged",
	} {
		contains(t, away.openFile("bad.json", []byte(content)), "was not opened", cause)
		away.cell(2).holds("typed here")
	}
	contains(t, away.openFile("work.json", saved), "is open", "cell 2 is under Earlier versions")
	away.reload()
	away.cell(2).holds("η's")
	away.cell(2).had("a draft")
	away.cell(2).had("typed here")
	contains(t, string(away.download(away.MustElement(".save"))), `"name": "mine.csv"`, `"content": "/wAsMQ=="`)
	away.MustNavigate(second).MustWaitLoad()
	away.cell(2).holds("b's")
}

// This is version 1 of the file of saved work. Every later release must read it; never change it.
func TestSavedWorkOfVersion1Opens(t *testing.T) {
	t.Parallel()
	b := open(t, handoutOf(t, t.TempDir(), "--no-compiler", "md:A question", "[exercise]%%\nx := 1\n_ = x"))
	b.openFile("work.json", []byte(`{"format": "gdkit-work", "version": 1,
		"edits": [{"handout": "7e210ce95c10cbd7", "edit": {"keys": ["43dbe4e03b0392e3"], "original": "",
			"source": "now", "solved": true, "name": "mine", "path": "/mine", "time": 2}}],
		"versions": [{"handout": "7e210ce95c10cbd7", "keys": ["43dbe4e03b0392e3"], "source": "then", "time": 1}],
		"files": [{"handout": "7e210ce95c10cbd7", "name": "a.csv", "content": "MQ=="}]}`))
	b.cell(2).holds("now")
	b.cell(2).had("then")
	contains(t, b.cell(2).bar()+b.MustElement(".files").MustText(), "Solved", "a.csv")
}

func TestADownloadedNotebookLoadsBack(t *testing.T) {
	t.Parallel()
	const starter = "%%\n// your answer"
	out := t.TempDir()
	home := open(t, handoutOf(t, out, "--no-compiler",
		"md:A", starter, "[solution]md:12", "md:B", starter, "var untouched = 1", "var gone = 1"))
	home.cell(5).write("B's")
	home.cell(7).write("of a cell that goes")
	home.ownCell().write("mine")
	notebook := home.download(home.MustElement(".download"))

	away := open(t, handoutOf(t, out, "--no-compiler", "md:B", starter, "md:A", starter, "var untouched = 2"))
	contains(t, away.openFile("mine (1).ipynb", notebook), "3 cells", "at the top of the page")
	for number, want := range map[int]string{2: "B's", 4: starter, 5: "var untouched = 2"} {
		away.cell(number).holds(want)
	}
	away.ownCell().holds("mine")
	contains(t, away.MustElement(".stray").MustText(), "of a cell that goes")

	// The last release put no marks in a download. This one has also had a cell added in Jupyter.
	old := testenv.Notebook(t, "md:B", starter, "md:A", "A's", "md:A note", "added in Jupyter", "my own")
	away.openFile("old.ipynb", []byte(readFile(old)))
	away.cell(2).holds("B's")
	away.cell(4).holds("A's")
	away.ownCell().holds("my own")
	contains(t, away.MustElement("main").MustText(), "added in Jupyter")

	another := readFile(testenv.Notebook(t, "md:C", "other"))
	contains(t, away.openFile("week9.ipynb", []byte(another)), "not this handout's notebook")
}

func TestACollapsedOutputStaysHiddenUntilItsCellIsRun(t *testing.T) {
	t.Parallel()
	c := openToEdit(t, handoutOf(t, t.TempDir(), "", "[hide-output]%%\nprintln(6 * 7)")).cell(1)
	if shown := c.output(); shown != "Output" {
		t.Errorf("it shows %q", shown)
	}
	contains(t, c.run(), "42")
}
