package handout

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func build(t *testing.T, dir string, s Set, notebooks ...*nbformat.Notebook) Report {
	t.Helper()
	s.Notebooks = notebooks
	report, err := s.Write(dir)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func contentOf(dir, file string) string {
	content, _ := os.ReadFile(filepath.Join(dir, file))
	return string(content)
}

func TestRebuildingOneNotebookKeepsTheRestOfTheFolder(t *testing.T) {
	dir := t.TempDir()
	week1 := listed(t, "week #1", `{"part": "<Basics>", "summary": "Is x<y?"}`, "md:# One & all", "figure", "[solution]md:12")
	shows(week1.Cells[1], `<img src="data:image/svg+xml;base64,a+b/">`)
	week2 := listed(t, "week2", `{"needs": ["week #1", "absent"]}`, "md:# Two\n\nSee [one](week%20%231.ipynb) and [this](../x/play.html#a).")
	week10 := listed(t, "week10", `{"needs": ["week2", "absent"]}`, "md:# Ten")
	course := Set{Title: "A <course>", Introduction: "Welcome.", Solutions: true, Extras: []Extra{{File: "play.html", Title: "Play", Summary: "Try it."}}}
	build(t, dir, course, week1, week2, week10)
	index, page := contentOf(dir, IndexFile), contentOf(dir, "week2.html")

	report := build(t, dir, Set{}, week2)
	if contentOf(dir, IndexFile) != index || contentOf(dir, "week2.html") != page {
		t.Errorf("the page or the index is not as the whole build made it:\n%s", contentOf(dir, IndexFile))
	}
	if len(report.KeptSolutions) != 1 || report.KeptSolutions[0] != "week #1.html" {
		t.Errorf("the pages with solutions are %q", report.KeptSolutions)
	}

	os.Remove(filepath.Join(dir, "week2.html"))
	testenv.WriteFile(t, filepath.Join(dir, "private.html"), "<title>Private</title>")
	build(t, dir, Set{}, listed(t, "week3", `{}`, "md:# Three"))
	holdsInOrder(t, contentOf(dir, IndexFile), ">One &amp; all</a>", ">Three</a>", ">Ten</a>", "Needs week2, absent")
	if index := contentOf(dir, IndexFile); strings.Contains(index, "week2.html") || strings.Contains(index, "Private") {
		t.Error("the index lists a page that is gone, or that is not ours")
	}

	os.Remove(filepath.Join(dir, IndexFile))
	build(t, dir, Set{}, week10)
	holdsInOrder(t, contentOf(dir, IndexFile), ">One &amp; all</a>", ">Three</a>", ">Ten</a>")
}

func TestOnlyWhatGdkitWroteIsReplaced(t *testing.T) {
	for _, file := range []string{IndexFile, "mine.html"} {
		dir := t.TempDir()
		build(t, dir, Set{}, notebook(t, "md:# First"))
		ours := contentOf(dir, file)
		for content, cause := range map[string]string{
			"<h1>My course</h1>": "gdkit did not write it",
			strings.Replace(ours, "</main>", "<p>Office hours</p></main>", 1): "has been changed",
		} {
			testenv.WriteFile(t, filepath.Join(dir, file), content)
			_, err := Set{Notebooks: []*nbformat.Notebook{notebook(t, "md:# Second")}}.Write(dir)
			if err == nil || !strings.Contains(err.Error(), file) || !strings.Contains(err.Error(), cause) {
				t.Errorf("%s: got %v, want %q", file, err, cause)
			}
			if contentOf(dir, file) != content || strings.Contains(contentOf(dir, IndexFile)+contentOf(dir, "mine.html"), "Second") {
				t.Error("the refused build changed the folder")
			}
		}
		// A repository may convert the ends of its lines.
		testenv.WriteFile(t, filepath.Join(dir, file), strings.ReplaceAll(ours, "\n", "\r\n"))
		build(t, dir, Set{}, notebook(t, "md:# Second"))
		holdsInOrder(t, contentOf(dir, file), "Second")
	}
}

func TestWhatIsCollapsedStaysCollapsed(t *testing.T) {
	n := rewritten(t, notebook(t, "md:# Title", "[text]md:## Hidden heading\n\nHidden prose.", "[output]code one", "[old]code two", "[hide-cell]code three",
		"[section]md:## Spoilers", "md:### Deeper", "code four", "md:## After", "[remove-input]secret", "[remove-cell]secret", "[remove-output]code five"),
		`"tags":["text"]`, `"jupyter":{"source_hidden":true}`, `"tags":["output"]`, `"jupyter":{"outputs_hidden":true}`,
		`"tags":["old"]`, `"collapsed":true`, `"tags":["section"]`, `"jp-MarkdownHeadingCollapsed":true`)
	for i, words := range map[int]string{2: "one", 3: "two", 4: "three", 7: "four", 10: "secret", 11: "secret"} {
		shows(n.Cells[i], `<img src="data:image/png;base64,`+words+`">`)
	}
	shows(n.Cells[9], "<i>kept</i>")
	const fold = `<details class="collapsed">`
	page := alone(t, n)
	holdsInOrder(t, page, fold, "Hidden prose.", "</details>", "code one", fold, ",one", "</details>", "code two", fold, ",two", "</details>",
		fold, ",three", "</details>", `<details class="source">`, "code three", "</details>",
		"Spoilers</h2>", fold, "Deeper", ",four", "</details>", "After</h2>", "<i>kept</i>", "code five")
	if strings.Contains(page, "secret") || strings.Contains(page, `href="#Hidden`) {
		t.Error("a removed part is in the page, or a collapsed heading in its contents")
	}
	if index := fileOf(t, Set{Notebooks: []*nbformat.Notebook{n}}, IndexFile); strings.Contains(index, "<img") || strings.Contains(index, "Hidden") {
		t.Error("the index shows what is collapsed")
	}
}

func TestAHandoutKeepsItsIdentity(t *testing.T) {
	identityIn := func(dir string, n *nbformat.Notebook) string {
		build(t, dir, Set{}, n)
		return firstGroup(identityElement, []byte(contentOf(dir, n.Name()+".html")))
	}
	dir := t.TempDir()
	first := identityIn(dir, notebook(t, "md:# Week 1\n\nProse.", "code"))
	if identityIn(t.TempDir(), notebook(t, "[setup]imports", "md:# Week 1\r\n\r\nOther prose.", "other code")) != first {
		t.Error("it changed with the cells")
	}
	if identityIn(dir, notebook(t, "md:# A new title")) != first {
		t.Error("it changed when the page was rebuilt in its folder")
	}
	if identityIn(t.TempDir(), notebook(t, "md:# Another course")) == first {
		t.Error("another notebook of the same name has it too")
	}
	if identityIn(dir, listed(t, "mine", `{"id": "x"}`, "md:# A")) != identityIn(t.TempDir(), listed(t, "renamed", `{"id": "x"}`, "md:# B")) {
		t.Error("the id in the metadata does not decide")
	}
}

// These are the openings of the pages of 6e2b2fc and of 230bea8, which have no stamp.
func TestPagesOfEarlierReleasesAreReplacedAndListed(t *testing.T) {
	for _, policy := range []string{
		"script-src 'unsafe-inline' 'wasm-unsafe-eval'",
		"form-action 'none'; base-uri 'none'; script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval'",
	} {
		dir := t.TempDir()
		for _, file := range []string{IndexFile, "mine.html", "other.html"} {
			testenv.WriteFile(t, filepath.Join(dir, file), `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; `+policy+`; worker-src blob:">
<link rel="icon" href="data:,">
<title>Old</title>`)
		}
		build(t, dir, Set{}, notebook(t, "md:# New"))
		holdsInOrder(t, contentOf(dir, IndexFile), `href="./mine.html">New`, `href="./other.html">Old`)
	}
}

func TestAPartNamedLikeTheUnnamedOneSurvivesARebuild(t *testing.T) {
	for _, name := range []string{"Other notebooks on momentum", "Other notebooks"} {
		dir := t.TempDir()
		named := listed(t, "a", `{"part": "`+name+`"}`, "md:# A")
		basics := listed(t, "b", `{"part": "Basics"}`, "md:# B")
		unnamed := listed(t, "c", `{}`, "md:# C")
		build(t, dir, Set{}, named, basics, unnamed)
		want := contentOf(dir, IndexFile)

		build(t, dir, Set{}, basics)
		if got := contentOf(dir, IndexFile); got != want {
			_, body, _ := strings.Cut(got, "<main>")
			t.Errorf("with the part %q, the index became %s", name, body)
		}
	}
}
