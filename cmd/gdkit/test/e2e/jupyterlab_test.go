package e2e

import (
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// configure makes JupyterLab draw every cell at once, and hand the tests its commands.
func (m machine) configure() {
	config := m.inLab("config")
	m.write(filepath.Join(config, "jupyter_lab_config.py"), "c.LabApp.expose_app_in_browser = True\n")
	settings := filepath.Join(config, "settings", "@jupyterlab", "notebook-extension")
	m.write(filepath.Join(settings, "tracker.jupyterlab-settings"), `{"windowingMode": "none"}`)
}

// openWithoutKernel replaces whatever is open by the notebook.
func (b *tab) openWithoutKernel(name string) {
	b.await(`() => Boolean(window.jupyterapp)`)
	b.MustEval(`async (path) => {
		await jupyterapp.restored;
		[...jupyterapp.shell.widgets("main")].forEach((widget) => widget.dispose());
		const panel = await jupyterapp.commands.execute("docmanager:open", {
			path,
			factory: "Notebook",
			kernelPreference: { shouldStart: false, canStart: false },
		});
		await panel.context.ready;
	}`, name)
}

// visibleOutputs waits until so many figures and tables take up room on the page.
const visibleOutputs = `(figures, tables) => {
	const visible = (selector) => [...document.querySelectorAll(selector)]
		.filter((e) => e.offsetHeight > 20 && e.naturalWidth !== 0).length;
	return visible(".jp-OutputArea img.gdkit-figure") === figures &&
		visible(".jp-OutputArea .gdkit table") === tables;
}`

func TestStoredNotebooksShowInJupyterLabUntrusted(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	m := newMachine(t)
	m.standInGoNB()
	m.configure()
	widgets := readFile(ranNotebook(t, parabolaWidget, parabolaWidget))
	m.write(filepath.Join(m.home, "course", "trusted.ipynb"), widgets)
	m.trust("course/trusted.ipynb")
	base, token := m.startLab()
	refused := must(http.Get(base + "/api/contents"))
	refused.Body.Close()
	if refused.StatusCode != http.StatusForbidden {
		t.Errorf("without the token the server answers %s", refused.Status)
	}

	b := open(t, base+"/lab/workspaces/test"+token)
	for _, path := range must(source.Notebooks(filepath.Join(testenv.Root(), "notebooks"))) {
		var html strings.Builder
		for _, cell := range must(nbformat.Read(path)).Cells {
			for _, o := range cell.Outputs {
				html.WriteString(string(o.Data["text/html"]))
			}
		}
		figures, tables := strings.Count(html.String(), "<img "), strings.Count(html.String(), "<table")
		if figures == 0 {
			t.Fatalf("%s stores no figure", path)
		}
		b.openWithoutKernel(filepath.Base(path))
		b.await(visibleOutputs, figures, tables)
		if b.MustEval(`() => jupyterapp.shell.currentWidget.model.cells.get(3).trusted`).Bool() {
			t.Errorf("%s is trusted, so this tests nothing", path)
		}
		const showsFolded = `() => [...document.querySelectorAll(".jp-RenderedMarkdown details :is(p, pre)")]
			.some((e) => e.checkVisibility())`
		if b.MustEval(showsFolded).Bool() {
			t.Errorf("%s shows a hint or a solution", path)
		}
		b.screenshot("lab-" + filepath.Base(path)[:2])
	}

	b.openWithoutKernel("trusted.ipynb")
	respondsToTheKeyboard(b)
}
