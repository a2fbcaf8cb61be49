package handout

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func notebook(t *testing.T, cells ...string) *nbformat.Notebook {
	n, err := nbformat.Read(testenv.Notebook(t, cells...))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func pageOf(t *testing.T, s Set) string { return fileOf(t, s, "mine.html") }

func fileOf(t *testing.T, s Set, name string) string {
	dir := t.TempDir()
	if _, err := s.Write(dir); err != nil {
		t.Fatal(err)
	}
	page, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func holdsInOrder(t *testing.T, page string, pieces ...string) {
	t.Helper()
	for _, piece := range pieces {
		var found bool
		if _, page, found = strings.Cut(page, piece); !found {
			t.Fatalf("%q is missing, or out of order", piece)
		}
	}
}

func TestAPageHoldsItsCellsInOrder(t *testing.T) {
	n := notebook(t, "md:# The title", "[setup]import \"os\"", "md:## A part\n\n$x^2$ <script>bad()</script>", "%%\nrun()", "[solution]md:secret", "md:The end")
	n.Cells[3].SetOutputs(1, []nbformat.Output{
		nbformat.Stream("stdout", "\x1b[1m<b>printed"), nbformat.Display(nbformat.Bundle{"text/html": "<i>shown</i>", "text/plain": "unused"}),
	})
	page := pageOf(t, Set{Notebooks: []*nbformat.Notebook{n}, Solutions: true})
	holdsInOrder(t, page,
		"<title>The title", `<details class="setup">`, `id="A-part"`, `aria-label="x^2"`, ">&lt;b&gt;printed", "<i>shown</i>",
		`<details class="solution">`, "secret", "</details>", "The end")
	if strings.Contains(page, "bad()") || strings.Contains(page, "unused") || strings.Contains(pageOf(t, Set{Notebooks: []*nbformat.Notebook{n}}), "secret") {
		t.Error("a script, a second form of an output, or an unwanted solution got in")
	}
}

func TestNothingIsWrittenUnlessEveryPageCanBe(t *testing.T) {
	for cause, notebooks := range map[string][]*nbformat.Notebook{
		"both be called mine.html":  {notebook(t, "md:one"), notebook(t, "md:two")},
		"both be called Index.html": {listed(t, "Index", "{}", "md:one")},
		`an "id" of its own`:        {listed(t, "a", `{"id": "x"}`, "md:one"), listed(t, "b", `{"id": "x"}`, "md:two")},
		"cell 2, line 1":            {notebook(t, "md:fine", `md:$\frac{1$`)},
	} {
		dir := filepath.Join(t.TempDir(), "out")
		_, err := Set{Notebooks: notebooks}.Write(dir)
		if _, statErr := os.Stat(dir); err == nil || !strings.Contains(err.Error(), cause) || statErr == nil {
			t.Errorf("got %v, want %q and no folder", err, cause)
		}
	}
}
