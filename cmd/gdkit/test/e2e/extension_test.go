package e2e

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/proto"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// link returns the first in the open document that has the words in its address.
func (b *tab) link(address string) *rod.Element {
	b.t.Helper()
	// A notebook may draw only the cells that are in view.
	b.MustEval(`async (address) => {
		window.dispatchEvent(new WheelEvent("wheel"));
		const notebook = jupyterapp.shell.currentWidget.content;
		const cell = notebook.widgets?.find((c) => c.model.sharedModel.getSource().includes(address));
		if (cell) await notebook.scrollToCell(cell, "center");
	}`, address)
	// Its address is final once JupyterLab has resolved it.
	const find = `(address) => [...jupyterapp.shell.currentWidget.node.querySelectorAll("a")]
		.filter((a) => !a.matches(".jp-InternalAnchorLink"))
		.find((a) => a.href.includes(address) && /^(#|http|\/)/.test(a.getAttribute("href")))`
	b.await(`(address) => Boolean((`+find+`)(address))`, address)
	return b.MustElementByJS(find, address)
}

// click scrolls to a link as a reader would, and waits for the cells around it to be drawn.
func (b *tab) click(link *rod.Element) {
	b.await(`async (link) => {
		link.closest("details")?.setAttribute("open", "");
		link.scrollIntoView({ block: "center" });
		const top = link.getBoundingClientRect().top;
		await new Promise((resolve) => setTimeout(resolve, 300));
		return link.offsetHeight > 0 && link.getBoundingClientRect().top === top;
	}`, link.Object)
	link.MustClick()
}

// follow clicks a link to the playground, and returns the tab that opens.
func (b *tab) follow(link *rod.Element) *tab {
	opened := b.MustWaitOpen()
	b.click(link)
	playground := &tab{Page: opened().Timeout(4 * timeout), t: b.t}
	playground.await(`() => document.getElementById("playground")?.ariaBusy === "false"`)
	return playground
}

// showsAtTheTop waits until a heading of the notebook is there.
func (b *tab) showsAtTheTop(notebook, heading string) {
	b.t.Helper()
	b.await(`(notebook, heading) => {
		const panel = jupyterapp.shell.currentWidget;
		const found = [...panel.node.querySelectorAll("h2, h3")]
			.find((h) => h.textContent.startsWith(heading));
		const below = found?.getBoundingClientRect().top - panel.content.node.getBoundingClientRect().top;
		return panel.context.path.endsWith(notebook) && found?.offsetHeight > 0 && below > -10 && below < 80;
	}`, notebook, heading)
}

// export follows the menu's defaults, and returns the path of the page.
func (b *tab) export() string {
	dir := b.t.TempDir()
	saving := proto.BrowserSetDownloadBehavior{
		Behavior:         "allow",
		BrowserContextID: b.Browser().BrowserContextID,
		DownloadPath:     dir,
	}
	if err := saving.Call(b.Browser()); err != nil {
		b.t.Fatal(err)
	}
	b.MustElementR(".lm-MenuBar-itemLabel", "^File$").MustClick()
	b.MustElementR(".lm-Menu-itemLabel", "Export Notebook").MustClick()
	b.MustElementR(".lm-Menu-itemLabel", "^HTML$").MustClick()
	b.MustElement(".jp-Dialog .jp-mod-accept").MustClick()
	notebook := b.MustEval(`() => jupyterapp.shell.currentWidget.title.label`).Str()
	path := filepath.Join(dir, strings.TrimSuffix(notebook, ".ipynb")+".html")
	eventually(b.t, path, timeout, func() bool {
		info, err := os.Stat(path)
		return err == nil && info.Size() > 0
	})
	return path
}

func (b *tab) exported() *tab { return openHandout(b.t, fileURL(b.export())) }

// withOutput returns a notebook whose one cell has the output.
func withOutput(t *testing.T, output map[string]any) string {
	notebook := readFile(testenv.Notebook(t, "%%"))
	return strings.Replace(notebook, `"outputs":[]`, `"outputs":[`+string(must(json.Marshal(output)))+"]", 1)
}

func TestLinksUpdatesAndExportsUnderABasePath(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	m := newMachine(t)
	copied, config := filepath.Join(m.home, "course"), m.inLab("config")
	m.standInGoNB()
	m.write(filepath.Join(config, "jupyter_server_config.py"), "c.LabApp.expose_app_in_browser = True\n"+
		"c.ServerApp.base_url = '/user/ann/'\nc.MultiKernelManager.default_kernel_name = 'mine'\n")
	m.write(filepath.Join(copied, "10-momentum.ipynb"), readFile(notebookPath("10-momentum.ipynb")))
	m.write(filepath.Join(copied, "01-convexity.ipynb"), readFile(testenv.Notebook(t, "my edits")))
	m.write(filepath.Join(copied, "widgets.ipynb"), readFile(ranNotebook(t, parabolaWidget, parabolaWidget)))
	const withScripts = `<b>kept</b><script>document.title = "ran"</script>` +
		`<img src="data:," onerror="document.title = 'ran'">`
	untrusted := withOutput(t, map[string]any{
		"output_type": "display_data",
		"metadata":    map[string]any{},
		"data":        map[string]any{"text/html": withScripts},
	})
	m.write(filepath.Join(copied, "a $tranger's.ipynb"), untrusted)
	inPython := strings.Replace(untrusted, `"language":"go"`, `"language":"python"`, 1)
	m.write(filepath.Join(copied, "python.ipynb"), inPython)
	m.trust("course/widgets.ipynb")
	base, token := m.startLab()
	base += "/user/ann"
	get := func(path string) string {
		_, body := client{http.DefaultClient}.get(base + path + token)
		return body
	}
	contains(t, get("/api/kernelspecs"), `"default": "mine"`)
	if page := get("/nbconvert/html/python.ipynb"); !strings.Contains(page, "jp-Notebook") {
		t.Errorf("a Python notebook is not left to nbconvert:\n%.300s", page)
	}

	b := open(t, base+"/lab/workspaces/test"+token)
	b.startNoKernels()
	const momentum = "10-momentum.ipynb"
	b.openWithoutKernel(momentum)
	b.MustElementR(".jp-toast-button", "What is new").MustWaitStable().MustClick()
	b.link("01-convexity.new.ipynb")
	b.screenshot("lab-news")

	b.openWithoutKernel(momentum)
	b.click(b.link("#3.-Write-the-heavy-ball"))
	b.showsAtTheTop(momentum, "3. Write the heavy ball")
	playground := b.follow(b.link("f=trap"))
	contains(t, playground.MustInfo().URL, base+"/")
	contains(t, playground.MustElement("#playground").MustText(), "Heavy ball", "after 60 steps", "L = 25")
	playground.screenshot("lab-playground")
	playground.MustClose()
	b.click(b.link("07-smooth-functions.ipynb"))
	b.showsAtTheTop("07-smooth-functions.ipynb", "Strong convexity")
	b.screenshot("lab-section")

	b.openWithoutKernel(momentum)
	page := b.exported()
	page.screenshot("lab-exported")
	page.await(`(n) => [...document.querySelectorAll(".output img")]
		.filter((i) => i.offsetHeight > 50).length === n`,
		strings.Count(readFile(filepath.Join(copied, momentum)), "<img "))
	page.await(`() => document.querySelector(".solution") &&
		!document.querySelector("details[open], a[href$='.ipynb']")`)

	b.openWithoutKernel("widgets.ipynb")
	respondsToTheKeyboard(b.exported())

	b.openWithoutKernel("a $tranger's.ipynb")
	page = b.exported()
	contains(t, page.MustElement(".output").MustText(), "kept")
	if page.MustInfo().Title == "ran" {
		t.Error("an untrusted script ran")
	}
}

// startNoKernels keeps a notebook that a link opens from asking for a kernel, which is only a stand-in.
func (b *tab) startNoKernels() {
	b.await(`() => Boolean(window.jupyterapp)`)
	b.MustEval(`async () => {
		await jupyterapp.restored;
		jupyterapp.docRegistry.getKernelPreference = () => ({ shouldStart: false, canStart: false });
	}`)
}

func TestAUsersOwnJupyterLabHasTheLinksAndExportsFigures(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	m := newMachine(t)
	m.standInGoNB()
	m.standInTools()
	succeeds(t, m.lab("--register"))
	succeeds(t, m.gdkit("course"))
	settings := filepath.Join(m.home, ".jupyter", "lab", "user-settings", "@jupyterlab")
	m.write(filepath.Join(settings, "apputils-extension", "notification.jupyterlab-settings"),
		`{"fetchNews": "false"}`)
	port := fmt.Sprint(freePort())
	server := commandIn(m.home, m.homeEnv(), testenv.Tool(t, "jupyter-lab"),
		"--allow-root", "--no-browser", "--ip=127.0.0.1", "--port="+port,
		"--IdentityProvider.token=test", "--expose-app-in-browser", "--LabApp.extension_manager=readonly")
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = errors.Join(server.Process.Kill(), server.Wait()) })
	address := "http://127.0.0.1:" + port + "/lab?token=test"
	eventually(t, "the server", timeout, func() bool {
		status, _ := client{http.DefaultClient}.get(address)
		return status == http.StatusOK
	})

	b := open(t, address)
	b.openWithoutKernel("gdkit-course/10-momentum.ipynb")
	b.follow(b.link("f=trap")).MustClose()
	contains(t, readFile(b.export()), `class="gdkit-figure"`, "<details>")
}

func TestExportShowsErrorsAndMarksBadFormulas(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "failed.ipynb")
	testenv.WriteFile(t, path, withOutput(t, map[string]any{
		"output_type": "error",
		"ename":       "ERROR",
		"evalue":      "exit <status> 2",
		"traceback":   []string{},
	}))
	contains(t, succeeds(t, gdkit("export", path)), "exit &lt;status&gt; 2")
	contains(t, succeeds(t, gdkit("export", testenv.Notebook(t, `md:$\nonsense$`))), "warning", "</html>")
	fails(t, gdkit("export"), "one notebook")
}

func TestEveryPlaygroundLinkOpensItsSceneOnGoNB(t *testing.T) {
	base, token := labOnKernel(t, nil)
	page := filepath.Join(course(t), "playground.html")
	address := regexp.MustCompile(`playground\.html(#[^)]*)\)`)
	followed := 0
	for _, path := range must(filepath.Glob(notebookPath("*.ipynb"))) {
		b := open(t, fmt.Sprint(base, "/lab/workspaces/", followed, "/tree/", filepath.Base(path), token))
		b.await(connected)
		for _, cell := range must(nbformat.Read(path)).Cells {
			for _, found := range address.FindAllStringSubmatch(string(cell.Source), -1) {
				playground := b.follow(b.link(found[1]))
				inHandouts := open(t, fileURL(page)+found[1])
				inHandouts.await(playgroundIdle)
				got := playground.MustElement("#entrants").MustText()
				if want := inHandouts.MustElement("#entrants").MustText(); got != want {
					t.Errorf("%s shows %q, not %q", found[1], got, want)
				}
				steps := regexp.MustCompile(`steps=\d+`).FindString(found[1])
				contains(t, playground.MustEval(`() => location.hash`).Str(), steps)
				playground.MustClose()
				inHandouts.MustClose()
				followed++
			}
		}
		b.MustEval(`() => jupyterapp.serviceManager.sessions.shutdownAll()`)
		b.Browser().MustClose()
	}
	t.Log(followed, "links")
	if followed == 0 {
		t.Error("the course has no link")
	}
}
