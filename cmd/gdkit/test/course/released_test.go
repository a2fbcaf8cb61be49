package course

// These tests hold two promises.
//
// A program or notebook that follows the README, docs or course of the last release keeps
// working. A change may break one only where users gain, with the upgrade step in CHANGELOG.md.
//
// What users stored with any release opens, whole, in every later one. This file tests that of
// notebooks. Each other stored format is tested beside the code that reads it.

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/solutions"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// The released commits. After a release, lastRelease names it, and releases gains the one before.
const lastRelease = "230bea8"

var releases = []string{"6e2b2fc", lastRelease}

func TestNotebooksOfEveryReleaseOpenWhole(t *testing.T) {
	t.Parallel()
	for _, commit := range releases {
		for _, path := range notebooksIn(t, checkOut(t, commit)) {
			t.Run(commit+"/"+filepath.Base(path), func(t *testing.T) {
				stored := storedCells(t, path)
				opened := readNotebook(t, path).Cells
				if len(opened) != len(stored) {
					t.Fatalf("%d cells of %d were read", len(opened), len(stored))
				}
				for i, cell := range opened {
					checkWhole(t, stored[i], cell)
				}
			})
		}
	}
}

// checkWhole compares a cell with what its file has. Only a solution may differ: one that
// was stored as code is migrated to Markdown that quotes it.
func checkWhole(t *testing.T, stored storedCell, cell *nbformat.Cell) {
	t.Helper()
	if !slices.Equal(cell.Metadata.Tags, stored.Metadata.Tags) {
		t.Errorf("cell %d has the tags %v, want %v", cell.Number, cell.Metadata.Tags, stored.Metadata.Tags)
	}
	source := strings.Join(stored.Source, "")
	if cell.Tagged(nbformat.Solution) {
		if cell.Type != "markdown" || !strings.Contains(string(cell.Source), source) {
			t.Errorf("the solution in cell %d would run, or is not whole", cell.Number)
		}
	} else if cell.Type != stored.Type || string(cell.Source) != source {
		t.Errorf("cell %d opens as %s:\n%s", cell.Number, cell.Type, cell.Source)
	}
}

// A storedCell is decoded without nbformat.Read, so that nothing is migrated.
type storedCell struct {
	Type     string `json:"cell_type"`
	Source   []string
	Metadata struct{ Tags []string }
}

func storedCells(t *testing.T, path string) []storedCell {
	var file struct{ Cells []storedCell }
	if err := json.Unmarshal([]byte(contents(t, path)), &file); err != nil {
		t.Fatal(err)
	}
	return file.Cells
}

// outputKinds matches what a cell must go on showing: its figures, widgets and errors, and the
// answers of its exercises. Numbers and sentences may be corrected after a release.
var outputKinds = regexp.MustCompile(
	`(?m)^(\[Figure\]|\[Widget\]|error: |correct: |not yet: )|Nothing to (draw|show)`)

func TestNotebooksOfTheLastReleaseStillRun(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	for _, path := range notebooksIn(t, checkOut(t, lastRelease)) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			stored := readNotebook(t, path)
			for i, cell := range runReleased(t, path).Cells {
				was, now := plain(stored.Cells[i]), plain(cell)
				sameKinds := slices.Equal(outputKinds.FindAllString(was, -1),
					outputKinds.FindAllString(now, -1))
				if (was == "") != (now == "") || !sameKinds {
					t.Errorf("cell %d showed:\n%s\nand now shows:\n%s", cell.Number, was, now)
				}
			}
			checkReleasedSolutions(t, path)
		})
	}
}

// runReleased returns a released notebook with outputs from today's library.
func runReleased(t *testing.T, path string) *nbformat.Notebook {
	n := readNotebook(t, path)
	today, err := nbformat.Read(notebookPath(n.Name()))
	if err == nil && slices.EqualFunc(n.Cells, today.Cells, sameCell) {
		return fresh(t, n.Name()) // the run that the other tests share
	}
	runWithoutCache(t, n)
	return n
}

func sameCell(a, b *nbformat.Cell) bool {
	return a.Type == b.Type && a.Source == b.Source && slices.Equal(a.Metadata.Tags, b.Metadata.Tags)
}

// checkReleasedSolutions runs a released notebook with its solutions pasted in, unless
// today's notebook has the same ones, which TestEverySolutionIsCorrect runs.
func checkReleasedSolutions(t *testing.T, path string) {
	n := readNotebook(t, path)
	today, err := nbformat.Read(notebookPath(n.Name()))
	if err == nil && slices.Equal(solutionSources(n), solutionSources(today)) {
		return
	}
	solutions.Paste(n)
	runWithoutCache(t, n)
	if err := solutions.Verify(n); err != nil {
		t.Error(err)
	}
}

func solutionSources(n *nbformat.Notebook) (sources []string) {
	solved := solutions.Of(n)
	for _, cell := range starters(n) {
		sources = append(sources, solved[cell])
	}
	return sources
}

func TestTheManualOfTheLastReleaseStillRuns(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	runManual(t, checkOut(t, lastRelease))
}

// checkOut returns a folder with the README, the docs and the course as they were at a commit.
func checkOut(t *testing.T, commit string) string {
	if exec.Command("git", "-C", root, "cat-file", "-e", commit+"^{commit}").Run() != nil {
		testenv.Lack(t, "git, or the history back to "+commit+", is not here")
	}
	archive := exec.Command("git", "archive", "--format=zip", commit, "README.md", "docs", "notebooks")
	archive.Dir = root
	packed, err := archive.Output()
	if err != nil {
		t.Fatal(err)
	}
	files, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	return dir
}
