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
		if err := json.Unmarshal([]byte(text(path)), &n); err != nil {
			t.Fatal(err)
		}
		for _, cell := range n.Cells {
			if delete(cell, "id"); cell["cell_type"] == "markdown" && strings.Trim(fmt.Sprint(cell["source"]), "[] \n") != "" {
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
	m.write(filepath.Join(m.bin, "gonb"), "#!/bin/sh\n") // it is on PATH, so it is not installed; and it is never started
	m.configure()
	base, token := m.startLab()
	l := lab{open(t, base+"/lab/workspaces/test"+token), m, filepath.Join(m.home, "course")}
	l.openWithoutKernel("00-start-here.ipynb")
	l.MustEval(`async () => {
		const page = await jupyterapp.shell.currentWidget.content.rendermime.latexTypesetter.mathDocument();
		page.addRenderAction("name", 199, () => { for (const f of page.math) if (f.typesetRoot?.dataset) f.typesetRoot.dataset.tex = f.math; }, "");
	}`)
	return l
}

// showsWhatAHandoutDoes compares the two, cell by cell.
func (l lab) showsWhatAHandoutDoes(t *testing.T, name string, cells []rawCell) {
	parted := []rawCell{markdownCell("# " + name)}
	for _, cell := range cells {
		parted = append(parted, markdownCell("§§§"), cell)
	}
	parted = append(parted, markdownCell("§§§ $end$"))
	path, out := filepath.Join(l.folder, name+".ipynb"), t.TempDir()
	l.machine.write(path, string(must(json.Marshal(rawCell{"nbformat": 4, "nbformat_minor": 4, "metadata": rawCell{}, "cells": parted}))))
	said, err := gdkit("handouts", "--no-compiler", "--keep-going", "--out", out, path).CombinedOutput()
	if err != nil {
		t.Errorf("%v\n%s", err, said)
	}
	meaning := text(filepath.Join("testdata", "meaning.js"))
	meaning = meaning[strings.Index(meaning, "\n"):]
	handout := openHandout(t, fileURL(filepath.Join(out, name+".html")))
	got := handout.MustEval(meaning, "main").Arr()
	handout.keepPicture(name + "-handout")

	l.tab = &tab{Page: l.untimed.Timeout(4 * patience), t: t, untimed: l.untimed}
	l.openWithoutKernel(name + ".ipynb")
	l.await(`(count) => document.querySelectorAll(".jp-MarkdownOutput").length === count && document.querySelector("[data-tex=end]") !== null &&
		[...document.querySelectorAll(".jp-MarkdownOutput img")].every((image) => image.complete && image.getAttribute("src") !== "")`, len(parted))
	want := l.MustEval(meaning, ".jp-MarkdownOutput").Arr()
	l.keepPicture(name + "-lab")
	if len(cells) == 0 || len(got) != len(cells)+1 || len(want) != len(got) {
		t.Fatalf("of %d cells, the handout shows %d and JupyterLab %d", len(cells), len(got)-1, len(want)-1)
	}
	for i := range cells {
		if ours, theirs := got[i].Str(), want[i].Str(); ours != theirs {
			from := nearFirstDifference([]rune(ours), []rune(theirs))
			t.Errorf("the cell %.80q\nin the handout: %.200s\nin JupyterLab:  %.200s", fmt.Sprint(cells[i]["source"]), string([]rune(ours)[from:]), string([]rune(theirs)[from:]))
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
		for source := range strings.SplitSeq(text(filepath.Join("testdata", "markdown.txt")), "\n----\n") {
			cells = append(cells, markdownCell(strings.ReplaceAll(source, "␍", "\r")))
		}
		l.showsWhatAHandoutDoes(t, "cases", cells)
	})
	t.Run("reported", func(t *testing.T) {
		l.showsWhatAHandoutDoes(t, "reported", markdownOf(t, testenv.ReferenceData(t, "..", "faults", "notebooks", "md-*.ipynb")))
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
	succeeds(t, gdkit("handouts", "--no-compiler", "--out", out, testenv.Notebook(t, `md:\begin{align} 7 \tag*{7} \\ \sum_{i=1}^n \frac{a}{b} \end{align}`)))
	openHandout(t, fileURL(filepath.Join(out, "mine.html"))).await(`() => {
		const [row, tag] = [...document.querySelectorAll(".tagged svg")].map((svg) => svg.querySelector("use").getBoundingClientRect());
		return Math.abs(row.top - tag.top) < 1 && Math.abs(row.height - tag.height) < 0.5 && tag.left > row.right + 100;
	}`)
}
