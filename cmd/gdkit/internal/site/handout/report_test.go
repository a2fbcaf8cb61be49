package handout

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

func TestEveryFaultIsReportedInOneRun(t *testing.T) {
	set := Set{Notebooks: []*nbformat.Notebook{
		notebook(t, "md:$\\first$ and $x$\n\n![](gone.png)\n\n$a^1^2$", `md:$\second<b>$`),
		withListing(t, "other", "{}", `md:$\third$`),
	}}
	want := []string{
		"mine.ipynb: cell 1, line 1", `\first`, "cell 1, line 3", "gone.png", "cell 1, line 5",
		"cell 2, line 1", `\second`, "other.ipynb: cell 1", `\third`,
	}
	checkInOrder(t, fmt.Sprint(set.Check()), want...)

	set.KeepGoing = true
	report, err := set.Write(t.TempDir())
	if err != nil || len(report.Faults) != 5 {
		t.Fatalf("got %v, and the faults\n%v", err, report.Faults)
	}
	checkInOrder(t, report.Faults.Error(), want...)
	checkInOrder(t, pageOf(t, set),
		`<code class="unmade"`, `$\first$</code>`, `aria-label="x"`, "[image: gone.png]",
		"$a^1^2$</code>", `$\second&lt;b&gt;$</code>`)
}

func TestWhatIsShownInAnotherWayIsNamed(t *testing.T) {
	n := notebook(t,
		"md:Nothing amiss: $x$", "md:![far](https://example.invalid/a.png)",
		"md:\n<audio src=\"a.mp3\"></audio>",
		"md:```mermaid\ngraph TD\n```", `md:\eqref{nowhere}`, "script", "chart")
	setHTMLOutput(n.Cells[5], `<script src="https://example.invalid/a.js"></script>`)
	setDisplay(n.Cells[6], nbformat.Bundle{"application/pdf": "", "text/plain": "a chart"})
	report, err := setOf(n).Write(t.TempDir())
	if err != nil || len(report.Warnings) != 6 {
		t.Fatalf("got %v, and the warnings\n%v", err, report.Warnings)
	}
	checkInOrder(t, report.Warnings.Error(),
		"cell 2, line 1", "a.png", "cell 3, line 2", "a.mp3", "cell 4", "Mermaid", "cell 5",
		"nowhere", "cell 6", "a.js", "cell 7", "application/pdf")
}

func TestFormulasShareTheirPage(t *testing.T) {
	n := notebook(t,
		`md:$\newcommand{\R}{\mathbb R}$ See \eqref{late}.`, "html", "latex",
		`md:$$x\in\R\tag{7}\label{late}$$`)
	setHTMLOutput(n.Cells[1], `<p>$a\in\R$ <code>$code$</code>`)
	setDisplay(n.Cells[2], nbformat.Bundle{"text/latex": `$$b<\R$$`, "text/plain": "unused"})
	if report, err := setOf(n).Write(t.TempDir()); err != nil || report.Warnings != nil {
		t.Fatal(err, report.Warnings)
	}
	checkInOrder(t, renderPage(t, n),
		`aria-label="\eqref{late}"`, `aria-label="a\in\R"`, "<code>$code$</code>",
		`aria-label="b&lt;\R"`)
}

func TestATagLeftOpenEndsWithItsCell(t *testing.T) {
	n := notebook(t, "md:<details><summary>Hint</summary>", "md:First", "open", "md:Second")
	setHTMLOutput(n.Cells[2], "<details><summary>Output</summary></div></div>")
	checkInOrder(t, renderPage(t, n),
		"Hint</summary></details>", "<p>First", "Output</summary></details></div>", "<p>Second")
}

func TestWhatTheAuthorHidIsNotInTheTitleOrContents(t *testing.T) {
	page := renderPage(t, notebook(t, "md:# Quiz<span style=\"display: none\"> secret</span>\n\n"+
		"## One\n\n<div style=\"visibility:hidden\">\n\n## secret\n\n</div>\n\n## Two"))
	head, rest, _ := strings.Cut(page, "</title>")
	_, rest, _ = strings.Cut(rest, `<nav class="contents"`)
	contents, _, _ := strings.Cut(rest, "</nav>")
	checkInOrder(t, head+contents, "<title>Quiz", "One", "Two")
	if strings.Contains(head+contents, "secret") {
		t.Errorf("the title and contents are %s", head+contents)
	}
}

func TestAPageWithItsAuthorsColoursStaysLight(t *testing.T) {
	for source, want := range map[string]bool{
		`<b style="font-size: 2em">$x$</b>`:       false,
		`<font color="white">x</font>`:            true,
		`<b style="background-color: #ff0">x</b>`: true,
		`$\color{navy}x$`:                         true,
	} {
		page := renderPage(t, notebook(t, "md:"+source))
		if got := strings.Contains(page, "<body data-light>"); got != want {
			t.Errorf("%s: got %v", source, got)
		}
	}
}
