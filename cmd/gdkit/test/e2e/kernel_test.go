package e2e

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/go-rod/rod/lib/input"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/solutions"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// These tests need the real GoNB. They all run with the module proxy off.

func gonb(t *testing.T) string {
	testenv.Long(t)
	path, err := exec.LookPath("gonb")
	if err != nil {
		t.Skip("gonb is not on PATH")
	}
	testenv.Tool(t, "goimports")
	return path
}

// useGonbui is a shell line that lets cells import gonbui from a folder on disk.
func useGonbui(t *testing.T) string {
	if os.Getenv("GDKIT_GONB_SOURCE") == "" {
		t.Skip("GDKIT_GONB_SOURCE does not name a folder with GoNB's source, which cells need to import gonbui")
	}
	return `!*go work use "$GDKIT_GONB_SOURCE"`
}

// onKernel runs a notebook in place through nbconvert, on a GoNB that gdkit did not install.
func onKernel(t *testing.T, path string) *exec.Cmd {
	data := t.TempDir()
	spec := map[string]any{
		"argv":         []string{gonb(t), "--raw_error", "--kernel", "{connection_file}"},
		"display_name": "Go",
		"language":     "go",
	}
	testenv.WriteFile(t, filepath.Join(data, "kernels", "gonb", "kernel.json"), string(must(json.Marshal(spec))))
	return runByNbconvert(t, path, data)
}

// runByNbconvert runs a notebook in place, on the kernel in one of Jupyter's data folders.
func runByNbconvert(t *testing.T, path, data string) *exec.Cmd {
	env := []string{"GOPROXY=off", "JUPYTER_PATH=" + data, "GDKIT_DIR=" + testenv.Root()}
	return commandIn(filepath.Dir(path), env, testenv.Tool(t, "jupyter"), "nbconvert", "--to=notebook",
		"--execute", "--inplace", "--ExecutePreprocessor.skip_cells_with_tag=live", path)
}

func TestGoNBAndOurRunnerAgreeOnTheCourse(t *testing.T) {
	gonb(t)
	ours, theirs := t.TempDir(), t.TempDir()
	for _, dir := range []string{ours, theirs} {
		if err := os.CopyFS(dir, os.DirFS(filepath.Join(testenv.Root(), "notebooks"))); err != nil {
			t.Fatal(err)
		}
	}
	cache := t.TempDir()
	timed := func(what string) {
		began := time.Now()
		cmd := gdkit("run", "--write", ours)
		cmd.Env = append(cmd.Env, "GDKIT_CACHE="+cache)
		succeeds(t, cmd)
		t.Logf("our runner took %.0f s %s", time.Since(began).Seconds(), what)
	}
	timed("with no cell's program kept")
	// The worst edit: this declaration is in every later cell of its notebook.
	const declaration = "var bowl = "
	edited := filepath.Join(ours, "07-smooth-functions.ipynb")
	contains(t, readFile(edited), declaration)
	typed := strings.Replace(readFile(edited), declaration, "var bowl *objective.Function = ", 1)
	testenv.WriteFile(t, edited, typed)
	timed("after an edit")
	timed("with no change")
	m := withGoNB(t)
	m.standInTools()
	succeeds(t, m.lab("--kernel-only"))
	m.useReal("goimports")
	began := time.Now()
	for _, path := range must(source.Notebooks(theirs)) {
		succeeds(t, runByNbconvert(t, path, m.inLab("jupyter")))
		got, want := outputsOf(path), outputsOf(filepath.Join(ours, filepath.Base(path)))
		for i := range want {
			if got[i] != want[i] {
				t.Errorf("%s, code cell %d, on GoNB:\n%s\nours:\n%s",
					filepath.Base(path), i+1, got[i], want[i])
			}
		}
	}
	t.Logf("nbconvert on GoNB took %.0f s", time.Since(began).Seconds())
}

func TestGoNBFollowsTheRulesThatWeThinkItDoes(t *testing.T) {
	gonb(t)
	followsAllRules(t, onKernel)
}

func TestShowSharesACellWithGonbui(t *testing.T) {
	gonb(t)
	rules := []rule{
		cellRules[0],
		{useGonbui(t) + "\nimport \"github.com/janpfeifer/gonb/gonbui\"", ""},
		{
			"%%\nshow.Display(1)\ngonbui.DisplayHtml(\"<b>2</b>\")\nshow.Display(3)\ngonbui.Sync()",
			"1\n<b>2</b>\n3",
		},
		{
			"%%\ngonbui.DisplayHtml(\"<b>1</b>\")\ngonbui.Sync()\n" +
				"show.Display(2)\ngonbui.DisplayHtml(\"<b>3</b>\")\ngonbui.Sync()",
			"<b>1</b>\n2\n<b>3</b>",
		},
	}
	ours, theirs := rulesNotebook(t, rules), rulesNotebook(t, rules)
	succeeds(t, gdkit("run", "--write", ours))
	succeeds(t, onKernel(t, theirs))
	followsRules(t, ours, rules)
	followsRules(t, theirs, rules)
}

func withGoNB(t *testing.T) machine {
	m := newMachine(t)
	if err := os.Symlink(gonb(t), filepath.Join(m.bin, "gonb")); err != nil {
		t.Fatal(err)
	}
	return m
}

// labOnKernel starts gdkit lab with the real GoNB and the real goimports.
func labOnKernel(t *testing.T, notebooks map[string]string) (base, token string) {
	m := withGoNB(t)
	for name, content := range notebooks {
		m.write(filepath.Join(m.home, "course", name), content)
	}
	m.configure()
	base, token = m.startLab()
	m.useReal("goimports")
	m.useReal("gopls")
	return base, token
}

const (
	connected = `() => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel
		?.connectionStatus === "connected"`
	cellShows = `(words) => {
		const { outputs } = jupyterapp.shell.currentWidget.content.activeCell.model;
		return JSON.stringify(outputs.toJSON()).includes(words);
	}`
)

// runCell starts the source in place of the active cell.
func (b *tab) runCell(source string) {
	b.MustEval(`(source) => {
		jupyterapp.shell.currentWidget.content.activeCell.model.sharedModel.setSource(source);
		jupyterapp.commands.execute("notebook:run-cell").catch(() => {});
	}`, source)
}

func (b *tab) runAll() {
	b.await(connected)
	b.MustEval(`async () => {
		await jupyterapp.commands.execute("notebook:clear-all-cell-outputs");
		jupyterapp.commands.execute("notebook:run-all-cells");
	}`)
}

func TestTheFirstNotebookRunsInJupyterLab(t *testing.T) {
	widgets := readFile(testenv.Notebook(t, testenv.SetUp, parabolaWidget, parabolaWidget))
	base, token := labOnKernel(t, map[string]string{"widgets.ipynb": widgets})
	b := open(t, base+"/lab/tree/00-start-here.ipynb"+token)
	b.runAll()
	stored := readFile(notebookPath("00-start-here.ipynb"))
	b.await(`(n) => [...document.querySelectorAll(".jp-OutputArea .gdkit-figure")]
		.filter((f) => f.clientHeight > 100).length === n`, strings.Count(stored, "<img "))
	b.screenshot("kernel-00")

	b = open(t, base+"/lab/workspaces/other/tree/widgets.ipynb"+token)
	b.runAll()
	respondsToTheKeyboard(b)
}

func TestABlankNotebookDrawsAndCompletes(t *testing.T) {
	base, token := labOnKernel(t, nil)
	b := open(t, base+"/lab/workspaces/blank"+token)
	b.MustElement(".jp-LauncherCard").MustClick()
	b.await(connected)
	b.await(`() => document.activeElement.closest(".jp-Notebook .cm-editor") !== null`)
	b.MustInsertText("%%\nshow.Conv").Keyboard.MustType(input.Tab)
	b.await(`() => document.querySelector(".jp-Completer:not(.lm-mod-hidden)")
		?.textContent.includes("Convergence")`)
	b.screenshot("kernel-completion")
	b.Keyboard.MustType(input.Escape)
	for typed, completed := range map[string]string{
		"%%\nη := \"x²\"; show.Converg":             "%%\nη := \"x²\"; show.Convergence",
		"%%\nηLongest := 1\nfmt.Println(\"²\", ηLo": "%%\nηLongest := 1\nfmt.Println(\"²\", ηLongest",
	} {
		b.MustEval(`() => jupyterapp.shell.currentWidget.content.activeCell.model.sharedModel.setSource("")`)
		b.MustInsertText(typed).Keyboard.MustType(input.Tab)
		b.await(`() => Boolean(document.querySelector(".jp-Completer:not(.lm-mod-hidden) .jp-mod-active"))`)
		b.Keyboard.MustType(input.Enter)
		b.await(`(want) => {
			const { sharedModel } = jupyterapp.shell.currentWidget.content.activeCell.model;
			return sharedModel.getSource() === want;
		}`, completed)
	}

	b.runCell(`%%
show.Display(show.Path(gdkit.Must(gdkit.Minimize(objective.Bowl(), []float64{1, 2}, gdkit.Newton{}))))`)
	b.await(visibleOutputs, 1, 0)
	b.runCell("var broken = []int{}[len(os.Args)]")
	b.runCell("%%\nfmt.Println(6 * 7)")
	b.await(cellShows, "index out of range")
	b.runCell("%rm broken\n%%\nfmt.Println(6 * 7)")
	b.await(cellShows, `removed var broken\n42\n`)
}

func TestRunAllInJupyterLabSolvesNoExercise(t *testing.T) {
	const name = "03-gradient-descent.ipynb"
	base, token := labOnKernel(t, nil)
	b := open(t, base+"/lab/tree/"+name+token)
	b.runAll()
	const answers = `(want) => [...document.querySelectorAll(".jp-OutputArea .gdkit p > span")]
		.map((label) => label.textContent).join() === want`
	b.await(answers, "not yet,not yet,not yet")
	b.screenshot("kernel-03")

	for cell, source := range solutions.Of(must(nbformat.Read(notebookPath(name)))) {
		b.MustEval(`async (index, source) => {
			const notebook = jupyterapp.shell.currentWidget.content;
			notebook.activeCellIndex = index;
			notebook.activeCell.model.sharedModel.setSource(source);
			await jupyterapp.commands.execute("notebook:run-cell");
		}`, cell.Number-1, source)
	}
	b.await(answers, "correct,correct,correct")
	b.MustElementR("summary", "Solution").MustClick()
	b.screenshot("kernel-03-solved")
}

func TestALiveSliderSteersARunningSolver(t *testing.T) {
	gonb(t)
	download := "!*go get github.com/janpfeifer/gonb/gonbui/widgets@v0.11.4"
	notebook := readFile(notebookPath("14-live-controls.ipynb"))
	contains(t, notebook, download)
	offline := strings.Replace(notebook, download, strings.ReplaceAll(useGonbui(t), `"`, `\"`), 1)
	base, token := labOnKernel(t, map[string]string{"live.ipynb": offline})
	b := open(t, base+"/lab/tree/live.ipynb"+token)
	// As on a busy machine, the first connection takes longer than the half second that GoNB allows.
	b.MustEval(`() => {
		const send = WebSocket.prototype.send;
		WebSocket.prototype.send = function (message) {
			if (typeof message !== "string" || !message.includes("comm_open")) return send.call(this, message);
			WebSocket.prototype.send = send;
			setTimeout(() => this.send(message), 700);
		};
	}`)
	b.runAll()
	t.Cleanup(func() {
		if t.Failed() {
			t.Log(b.MustEval(`() => [...document.querySelectorAll(".jp-OutputArea")]
				.map((area) => area.textContent.trim().slice(0, 300)).join("|")`).Str())
		}
	})
	const says = `(pattern) => [...document.querySelectorAll(".gdkit p")]
		.some((p) => new RegExp(pattern).test(p.textContent))`
	b.await(says, "η = 0.02, step [2-9], running")
	slider := b.MustElement("#panel input").MustScrollIntoView().MustShape().Box()
	b.Mouse.MustMoveTo(slider.X+slider.Width/4, slider.Y+slider.Height/2).MustClick("left")
	b.await(says, "η = 0.1\\d, step [1-9]\\d, running")
	for _, press := range []struct{ button, status string }{
		{"Pause", "step [1-9]\\d+, paused"},
		{"Reset", "step 0, paused"},
		{"Pause", "step [3-9], running"},
		{"Stop", "ended"},
	} {
		b.MustElementR("#panel button", press.button).MustClick()
		b.await(says, press.status)
	}
	b.screenshot("kernel-14")
	output := b.MustElement("#panel").MustParents(".jp-OutputArea").First()
	if n := len(output.MustElements(".gdkit-figure")); n != 2 {
		t.Errorf("the output has %d figures, so it was not redrawn in place", n)
	}
}
