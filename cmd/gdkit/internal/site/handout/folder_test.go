package handout

import (
	"fmt"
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
	week1 := withListing(t, "week #1", `{"part": "<Basics>", "summary": "Is x<y?"}`,
		"md:# One & all", "figure", "[solution]md:12")
	setHTMLOutput(week1.Cells[1], `<img src="data:image/svg+xml;base64,a+b/">`)
	week2 := withListing(t, "week2", `{"needs": ["week #1", "absent"]}`,
		"md:# Two\n\nSee [one](week%20%231.ipynb) and [this](../x/play.html#a).")
	week10 := withListing(t, "week10", `{"needs": ["week2", "absent"]}`, "md:# Ten")
	course := Set{
		Title:        "A <course>",
		Introduction: "Welcome.",
		Solutions:    true,
		Extras:       []Extra{{File: "play.html", Title: "Play", Summary: "Try it."}},
	}
	build(t, dir, course, week1, week2, week10)
	index, page := contentOf(dir, IndexFile), contentOf(dir, "week2.html")

	report := build(t, dir, Set{}, week2)
	if contentOf(dir, IndexFile) != index || contentOf(dir, "week2.html") != page {
		t.Errorf("the page or the index is not as the whole build made it:\n%s",
			contentOf(dir, IndexFile))
	}
	if len(report.KeptSolutions) != 1 || report.KeptSolutions[0] != "week #1.html" {
		t.Errorf("the pages with solutions are %q", report.KeptSolutions)
	}

	os.Remove(filepath.Join(dir, "week2.html"))
	testenv.WriteFile(t, filepath.Join(dir, "private.html"), "<title>Private</title>")
	build(t, dir, Set{}, withListing(t, "week3", `{}`, "md:# Three"))
	checkInOrder(t, contentOf(dir, IndexFile),
		">One &amp; all</a>", ">Three</a>", ">Ten</a>", "Needs week2, absent")
	if index := contentOf(dir, IndexFile); containsAny(index, "week2.html", "Private") {
		t.Error("the index lists a page that is gone, or that is not ours")
	}

	os.Remove(filepath.Join(dir, IndexFile))
	build(t, dir, Set{}, week10)
	checkInOrder(t, contentOf(dir, IndexFile), ">One &amp; all</a>", ">Three</a>", ">Ten</a>")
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
			_, err := setOf(notebook(t, "md:# Second")).Write(dir)
			if err == nil || !strings.Contains(err.Error(), file) ||
				!strings.Contains(err.Error(), cause) {
				t.Errorf("%s: got %v, want %q", file, err, cause)
			}
			both := contentOf(dir, IndexFile) + contentOf(dir, "mine.html")
			if contentOf(dir, file) != content || strings.Contains(both, "Second") {
				t.Error("the refused build changed the folder")
			}
		}
		// A repository may convert the ends of its lines.
		testenv.WriteFile(t, filepath.Join(dir, file), strings.ReplaceAll(ours, "\n", "\r\n"))
		build(t, dir, Set{}, notebook(t, "md:# Second"))
		checkInOrder(t, contentOf(dir, file), "Second")
	}
}

func TestWhatIsCollapsedStaysCollapsed(t *testing.T) {
	n := notebook(t,
		"md:# Title",
		"[text]md:## Hidden heading\n\nHidden prose.",
		"[output]code one",
		"[old]code two",
		"[hide-cell]code three",
		"[section]md:## Spoilers",
		"md:### Deeper",
		"code four",
		"md:## After",
		"[remove-input]secret",
		"[remove-cell]secret",
		"[remove-output]code five",
	)
	n = withReplacements(t, n,
		`"tags":["text"]`, `"jupyter":{"source_hidden":true}`,
		`"tags":["output"]`, `"jupyter":{"outputs_hidden":true}`,
		`"tags":["old"]`, `"collapsed":true`,
		`"tags":["section"]`, `"jp-MarkdownHeadingCollapsed":true`,
	)
	images := map[int]string{2: "one", 3: "two", 4: "three", 7: "four", 10: "secret", 11: "secret"}
	for i, words := range images {
		setHTMLOutput(n.Cells[i], `<img src="data:image/png;base64,`+words+`">`)
	}
	setHTMLOutput(n.Cells[9], "<i>kept</i>")
	const fold = `<details class="collapsed">`
	page := renderPage(t, n)
	checkInOrder(t, page,
		fold, "Hidden prose.", "</details>",
		"code one", fold, ",one", "</details>",
		"code two", fold, ",two", "</details>",
		fold, ",three", "</details>", `<details class="source">`, "code three", "</details>",
		"Spoilers</h2>", fold, "Deeper", ",four", "</details>", "After</h2>", "<i>kept</i>",
		"code five")
	if strings.Contains(page, "secret") || strings.Contains(page, `href="#Hidden`) {
		t.Error("a removed part is in the page, or a collapsed heading in its contents")
	}
	if index := fileOf(t, setOf(n), IndexFile); containsAny(index, "<img", "Hidden") {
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
	edited := notebook(t, "[setup]imports", "md:# Week 1\r\n\r\nOther prose.", "other code")
	if identityIn(t.TempDir(), edited) != first {
		t.Error("it changed with the cells")
	}
	if identityIn(dir, notebook(t, "md:# A new title")) != first {
		t.Error("it changed when the page was rebuilt in its folder")
	}
	if identityIn(t.TempDir(), notebook(t, "md:# Another course")) == first {
		t.Error("another notebook of the same name has it too")
	}
	withID := withListing(t, "mine", `{"id": "x"}`, "md:# A")
	renamed := withListing(t, "renamed", `{"id": "x"}`, "md:# B")
	if identityIn(dir, withID) != identityIn(t.TempDir(), renamed) {
		t.Error("the id in the metadata does not decide")
	}
}

// unstampedPage is the start of a page from before there were stamps, given part of its policy.
const unstampedPage = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" ` +
	`content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; %s; worker-src blob:">
<link rel="icon" href="data:,">
<title>Old</title>`

// The two policies are those of the releases 6e2b2fc and 230bea8.
func TestPagesOfEarlierReleasesAreReplacedAndListed(t *testing.T) {
	for _, policy := range []string{
		"script-src 'unsafe-inline' 'wasm-unsafe-eval'",
		"form-action 'none'; base-uri 'none'; script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval'",
	} {
		dir := t.TempDir()
		for _, file := range []string{IndexFile, "mine.html", "other.html"} {
			testenv.WriteFile(t, filepath.Join(dir, file), fmt.Sprintf(unstampedPage, policy))
		}
		build(t, dir, Set{}, notebook(t, "md:# New"))
		checkInOrder(t, contentOf(dir, IndexFile),
			`href="./mine.html">New`, `href="./other.html">Old`)
	}
}

func TestAPartNamedLikeTheUnnamedOneSurvivesARebuild(t *testing.T) {
	for _, name := range []string{"Other notebooks on momentum", "Other notebooks"} {
		dir := t.TempDir()
		named := withListing(t, "a", `{"part": "`+name+`"}`, "md:# A")
		basics := withListing(t, "b", `{"part": "Basics"}`, "md:# B")
		unnamed := withListing(t, "c", `{}`, "md:# C")
		build(t, dir, Set{}, named, basics, unnamed)
		want := contentOf(dir, IndexFile)

		build(t, dir, Set{}, basics)
		if got := contentOf(dir, IndexFile); got != want {
			_, body, _ := strings.Cut(got, "<main>")
			t.Errorf("with the part %q, the index became %s", name, body)
		}
	}
}
