package handout

import (
	"os"
	"path/filepath"
	"slices"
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

func setOf(notebooks ...*nbformat.Notebook) Set { return Set{Notebooks: notebooks} }

func containsAny(page string, pieces ...string) bool {
	return slices.ContainsFunc(pieces, func(p string) bool { return strings.Contains(page, p) })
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

func checkInOrder(t *testing.T, page string, pieces ...string) {
	t.Helper()
	for _, piece := range pieces {
		_, rest, found := strings.Cut(page, piece)
		if !found {
			t.Fatalf("%q is missing, or out of order", piece)
		}
		page = rest
	}
}

func TestAPageHoldsItsCellsInOrder(t *testing.T) {
	n := notebook(t,
		"md:# The title", "[setup]import \"os\"", "md:## A part\n\n$x^2$ <script>bad()</script>",
		"%%\nrun()", "[solution]md:secret", "md:The end")
	n.Cells[3].SetOutputs(1, []nbformat.Output{
		nbformat.Stream("stdout", "\x1b[1m<b>printed"),
		nbformat.Display(nbformat.Bundle{"text/html": "<i>shown</i>", "text/plain": "unused"}),
	})
	page := pageOf(t, Set{Notebooks: []*nbformat.Notebook{n}, Solutions: true})
	checkInOrder(t, page,
		"<title>The title", `<details class="setup">`, `id="A-part"`, `aria-label="x^2"`,
		">&lt;b&gt;printed", "<i>shown</i>",
		`<details class="solution">`, "secret", "</details>", "The end")
	withoutSolutions := pageOf(t, setOf(n))
	if containsAny(page, "bad()", "unused") || strings.Contains(withoutSolutions, "secret") {
		t.Error("a script, a second form of an output, or an unwanted solution got in")
	}
}

func TestNothingIsWrittenUnlessEveryPageCanBe(t *testing.T) {
	for cause, notebooks := range map[string][]*nbformat.Notebook{
		"both be called mine.html":  {notebook(t, "md:one"), notebook(t, "md:two")},
		"both be called Index.html": {withListing(t, "Index", "{}", "md:one")},
		`an "id" of its own`: {
			withListing(t, "a", `{"id": "x"}`, "md:one"),
			withListing(t, "b", `{"id": "x"}`, "md:two"),
		},
		"cell 2, line 1": {notebook(t, "md:fine", `md:$\frac{1$`)},
	} {
		dir := filepath.Join(t.TempDir(), "out")
		_, err := Set{Notebooks: notebooks}.Write(dir)
		_, statErr := os.Stat(dir)
		if err == nil || !strings.Contains(err.Error(), cause) || statErr == nil {
			t.Errorf("got %v, want %q and no folder", err, cause)
		}
	}
}
