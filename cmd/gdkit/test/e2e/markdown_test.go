package e2e

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

type rawCell = map[string]any

func markdownCell(source any) rawCell {
	return rawCell{"cell_type": "markdown", "metadata": rawCell{}, "source": source}
}

// markdownOf returns the Markdown cells that are not blank, without the tags by which a handout folds them.
func markdownOf(t *testing.T, pattern string) (cells []rawCell) {
	for _, path := range must(filepath.Glob(pattern)) {
		var n struct{ Cells []rawCell }
		if err := json.Unmarshal([]byte(readFile(path)), &n); err != nil {
			t.Fatal(err)
		}
		for _, cell := range n.Cells {
			delete(cell, "id")
			isBlank := strings.Trim(fmt.Sprint(cell["source"]), "[] \n") == ""
			if cell["cell_type"] == "markdown" && !isBlank {
				cell["metadata"] = rawCell{}
				cells = append(cells, cell)
			}
		}
	}
	return cells
}

// A lab is the real JupyterLab, with a folder of notebooks.
type lab struct {
	*tab
	machine machine
	folder  string
}

func newLab(t *testing.T) lab {
	m := newMachine(t)
	m.standInGoNB()
	m.configure()
	base, token := m.startLab()
	l := lab{open(t, base+"/lab/workspaces/test"+token), m, filepath.Join(m.home, "course")}
	l.openWithoutKernel("00-start-here.ipynb")
	l.MustEval(`async () => {
		const { latexTypesetter } = jupyterapp.shell.currentWidget.content.rendermime;
		const page = await latexTypesetter.mathDocument();
		const labelFormulas = () => {
			for (const f of page.math) if (f.typesetRoot?.dataset) f.typesetRoot.dataset.tex = f.math;
		};
		page.addRenderAction("name", 199, labelFormulas, "");
	}`)
	return l
}

// showsWhatAHandoutDoes compares the two, cell by cell.
func (l lab) showsWhatAHandoutDoes(t *testing.T, name string, cells []rawCell) {
	separated := []rawCell{markdownCell("# " + name)}
	for _, cell := range cells {
		separated = append(separated, markdownCell("§§§"), cell)
	}
	separated = append(separated, markdownCell("§§§ $end$"))
	path := filepath.Join(l.folder, name+".ipynb")
	notebook := rawCell{"nbformat": 4, "nbformat_minor": 4, "metadata": rawCell{}, "cells": separated}
	l.machine.write(path, string(must(json.Marshal(notebook))))
	out := t.TempDir()
	said, err := gdkit("handouts", "--no-compiler", "--keep-going", "--out", out, path).CombinedOutput()
	if err != nil {
		t.Errorf("%v\n%s", err, said)
	}
	meaning := readFile(filepath.Join("testdata", "meaning.js"))
	meaning = meaning[strings.Index(meaning, "(selector) =>"):] // rod takes the function alone
	handout := openHandout(t, fileURL(filepath.Join(out, name+".html")))
	got := handout.MustEval(meaning, "main").Arr()
	handout.screenshot(name + "-handout")

	l.tab = &tab{Page: l.untimed.Timeout(4 * timeout), t: t, untimed: l.untimed}
	l.openWithoutKernel(name + ".ipynb")
	l.await(`(count) => document.querySelectorAll(".jp-MarkdownOutput").length === count &&
		document.querySelector("[data-tex=end]") !== null &&
		[...document.querySelectorAll(".jp-MarkdownOutput img")]
			.every((image) => image.complete && image.getAttribute("src") !== "")`, len(separated))
	want := l.MustEval(meaning, ".jp-MarkdownOutput").Arr()
	l.screenshot(name + "-lab")
	if len(cells) == 0 || len(got) != len(cells)+1 || len(want) != len(got) {
		t.Fatalf("of %d cells, the handout shows %d and JupyterLab %d", len(cells), len(got)-1, len(want)-1)
	}
	for i := range cells {
		if ours, theirs := got[i].Str(), want[i].Str(); ours != theirs {
			from := nearFirstDifference([]rune(ours), []rune(theirs))
			t.Errorf("the cell %.80q\nin the handout: %.200s\nin JupyterLab:  %.200s",
				fmt.Sprint(cells[i]["source"]), string([]rune(ours)[from:]), string([]rune(theirs)[from:]))
		}
	}
}

func nearFirstDifference(a, b []rune) (at int) {
	for at < min(len(a), len(b)) && a[at] == b[at] {
		at++
	}
	return max(0, at-60)
}

func TestMarkdownIsWhatJupyterLabShows(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	l := newLab(t)
	var picture bytes.Buffer
	if err := png.Encode(&picture, image.NewGray(image.Rect(0, 0, 60, 40))); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"red.png", "red box.png"} {
		l.machine.write(filepath.Join(l.folder, name), picture.String())
	}
	t.Run("cases", func(t *testing.T) {
		var cells []rawCell
		for source := range strings.SplitSeq(readFile(filepath.Join("testdata", "markdown.txt")), "\n----\n") {
			cells = append(cells, markdownCell(strings.ReplaceAll(source, "␍", "\r")))
		}
		l.showsWhatAHandoutDoes(t, "cases", cells)
	})
	t.Run("reported", func(t *testing.T) {
		pattern := testenv.ReferenceData(t, "..", "faults", "notebooks", "md-*.ipynb")
		l.showsWhatAHandoutDoes(t, "reported", markdownOf(t, pattern))
	})
	// GDKIT_MARKDOWN_NOTEBOOKS can name a folder of other notebooks, such as the course, to compare.
	for _, path := range must(filepath.Glob(filepath.Join(os.Getenv("GDKIT_MARKDOWN_NOTEBOOKS"), "*.ipynb"))) {
		name := "other-" + strings.TrimSuffix(filepath.Base(path), ".ipynb")
		t.Run(name, func(t *testing.T) { l.showsWhatAHandoutDoes(t, name, markdownOf(t, path)) })
	}
}

func TestATagStandsBesideItsRow(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	path := testenv.Notebook(t, `md:\begin{align} 7 \tag*{7} \\ \sum_{i=1}^n \frac{a}{b} \end{align}`)
	succeeds(t, gdkit("handouts", "--no-compiler", "--out", out, path))
	openHandout(t, fileURL(filepath.Join(out, "mine.html"))).await(`() => {
		const [row, tag] = [...document.querySelectorAll(".tagged svg")]
			.map((svg) => svg.querySelector("use").getBoundingClientRect());
		const level = Math.abs(row.top - tag.top) < 1 && Math.abs(row.height - tag.height) < 0.5;
		return level && tag.left > row.right + 100;
	}`)
}
