package handout

import (
	"html"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// withReplacements reads a notebook again, after replacing pairs of strings in its file.
func withReplacements(t *testing.T, n *nbformat.Notebook, pairs ...string) *nbformat.Notebook {
	t.Helper()
	testenv.Replace(t, n.Path, pairs...)
	n, err := nbformat.Read(n.Path)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// withHiddenSources is a notebook in which Jupyter hides the source of every cell that has a tag.
func withHiddenSources(t *testing.T, cells ...string) *nbformat.Notebook {
	n := notebook(t, cells...)
	return withReplacements(t, n, `"tags":`, `"jupyter":{"source_hidden":true},"tags":`)
}

func setHTMLOutput(cell *nbformat.Cell, markup string) {
	setDisplay(cell, nbformat.Bundle{"text/html": nbformat.Text(markup)})
}

func setDisplay(cell *nbformat.Cell, data nbformat.Bundle) {
	cell.SetOutputs(1, []nbformat.Output{nbformat.Display(data)})
}

// renderPage returns a notebook's page with its solutions, up to where the editor's part begins.
func renderPage(t *testing.T, n *nbformat.Notebook, extras ...Extra) string {
	page := pageOf(t, Set{Notebooks: []*nbformat.Notebook{n}, Extras: extras, Solutions: true})
	page, _, _ = strings.Cut(page, `<section class="own"`)
	return page
}

func TestTheWidgetFollowsItsCaption(t *testing.T) {
	n := withHiddenSources(t,
		"md:# Title\n\nA caption.", "[setup]imports", "[hidden]var drawing int",
		"md:An introduction.\n\n## First\n\nText.",
		"[hidden]var valley int\nfunc descend() {}\n%%\nvar local int", "open", "[solution]secret")
	setHTMLOutput(n.Cells[2], "<i>widget</i>")
	setHTMLOutput(n.Cells[5], "<i>beneath</i>")
	page := renderPage(t, n)
	checkInOrder(t, page,
		"A caption.", "<i>widget</i>", `<details class="source"><summary>Code</summary>`, "drawing",
		`<details class="setup">`, "imports",
		"An introduction.</p>", `<nav class="contents"`, `<h2 id="First">`,
		"<summary>Code for <code>valley</code>, <code>descend</code></summary>",
		"<code>open", "<i>beneath</i>", `<details class="solution">`, "secret")
	if folds := strings.Count(page, "<details"); folds != 4 {
		t.Errorf("four cells are hidden, and there are %d folds", folds)
	}
}

func TestWhereTheContentsGo(t *testing.T) {
	const contents = `<nav class="contents"`
	for _, c := range []struct{ cells, order []string }{
		{
			cells: []string{"md:# T\n\nIntro", "[setup]imports", "md:## Try it", "code"},
			order: []string{"Intro", "imports", "</details>", contents, "<h2", "<code>code"},
		},
		{
			cells: []string{"md:# T\n\n> Quoted\n\n## A & B\n\n## C"},
			order: []string{"<h1", "</blockquote>", contents, `<h2 id="A-&amp;-B"`},
		},
		{
			cells: []string{
				"md:Intro\n\n<details><summary>More</summary>\n\n> ## Inside\n\n</details>",
			},
			order: []string{"<h1>mine", "Intro", contents, "<details", "<h2"},
		},
		{
			cells: []string{"[setup]imports", "md:# T\n\nIntro", "md:## A"},
			order: []string{"<h1", "Intro", "imports", contents, "<h2"},
		},
		{
			cells: []string{"md:# T\n\n## Is $\\eta$, < 1?"},
			order: []string{
				contents, `">Is <svg role="img" aria-label="\eta"`, "</svg>, &lt; 1?</a>", "<h2",
			},
		},
		{
			cells: []string{"md:## Before", "md:# T", "md:## A"},
			order: []string{"Before</h2>", "<h1", contents, `<h2 id="A"`},
		},
		{
			cells: []string{"md:# T", "[solution]md:## Secret", "md:## After"},
			order: []string{"Secret</h2>", "</details>", contents, `<h2 id="After"`},
		},
	} {
		checkInOrder(t, renderPage(t, notebook(t, c.cells...)), c.order...)
	}
}

func TestHintsAndASolutionInProse(t *testing.T) {
	n := notebook(t,
		"[exercise]md:Prove it.\n\n<details><summary>Hint 1</summary>\n\nExpand $a^2$.\n\n</details>",
		"[solution]md:<details><summary>Solution</summary>\n\n"+
			"```go\nreturn \"$a$ <b>\"\n```\n\n</details>",
	)
	page := renderPage(t, n)
	checkInOrder(t, page,
		`<details class="aside"><summary>Hint 1</summary>`, `aria-label="a^2"`, "</details>",
		`<details class="solution">`, `<div class="listing">`,
		`<span class="keyword">return</span>`, "$a$ &lt;b&gt;", "</details>")
	if folds := strings.Count(page, "<details"); folds != 2 {
		t.Errorf("there are %d folds", folds)
	}
}

func TestATableInHTMLIsWrappedToo(t *testing.T) {
	page := renderPage(t, notebook(t, `md:<table width="900"><tr><td>x</td></tr></table>`))
	checkInOrder(t, page, `<div class="wide"`, `<table width="900">`, "</table></div>")
}

func TestALinkToAnExtraPageKeepsItsFragment(t *testing.T) {
	fragments := []string{
		"",
		"#v=1&f=valley&start=-4,1.5&m=descent,0.19",
		"#formula=x%5e2%2By%26%28z%29&not=1&copy=2",
		"#f=(x^2+|y|)*η%2B&a=100%",
		"#a=$x$&b=[1]",
	}
	forms := []string{
		"[go](../handouts/play.html@)",
		"[go][1]\n\n[1]: play.html@ 'A title'",
		`<a title="t" href="/a/play.html@">go</a>`,
	}
	for _, fragment := range fragments {
		for _, form := range forms {
			source := strings.Replace(form, "@", fragment, 1)
			page := renderPage(t, notebook(t, "md:"+source), Extra{File: "play.html"})
			want := ` href="play.html` + html.EscapeString(fragment) + `"`
			if !strings.Contains(page, want) {
				t.Errorf("%s became %s", source, page[strings.Index(page, "<main>"):])
			}
		}
	}
	n := notebook(t, "md:[a](https://example.invalid/play.html#x) [b](../other.html#x) "+
		"[c](<play.html#\"onclick=\"bad()>)")
	page := renderPage(t, n, Extra{File: "play.html"})
	checkInOrder(t, page,
		`href="https://example.invalid/play.html#x"`, `href="../other.html#x"`,
		`href="play.html#&#34;onclick=&#34;bad()"`)
}
