package course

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

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// The commits that have been released. Add one after each release.
var releases = []string{"6e2b2fc", "230bea8"}

// Numbers and sentences may be corrected after a release. What a cell shows, and what an exercise answers, may not change.
var landmarks = regexp.MustCompile(`(?m)^(\[Figure\]|\[Widget\]|error: |correct: |not yet: )|Nothing to (draw|show)`)

func TestReleasedNotebooksStillRun(t *testing.T) {
	testenv.Slow(t)
	for _, commit := range releases {
		paths, err := source.Notebooks(notebooksAt(t, commit))
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range paths {
			t.Run(commit+"/"+filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				run := rerun
				if sameCellsAsToday(path) { // then the run that the other tests share will do
					run = func(string) (*nbformat.Notebook, error) {
						return fresh(t, strings.TrimSuffix(filepath.Base(path), ".ipynb")), nil
					}
				}
				now, err := run(path)
				var then struct{ Cells []*nbformat.Cell } // as the file has them
				readErr := json.Unmarshal([]byte(contents(t, path)), &then)
				if err != nil || readErr != nil {
					t.Fatal(err, readErr)
				}
				for i, cell := range now.Cells {
					if cell.Tagged(nbformat.Solution) {
						if !strings.Contains(string(cell.Source), string(then.Cells[i].Source)) {
							t.Errorf("the solution in cell %d is not whole", cell.Number)
						}
						continue
					}
					was, is := plain(then.Cells[i]), plain(cell)
					if (was == "") != (is == "") || !slices.Equal(landmarks.FindAllString(was, -1), landmarks.FindAllString(is, -1)) {
						t.Errorf("cell %d showed:\n%s\nand now shows:\n%s", cell.Number, was, is)
					}
				}
			})
		}
	}
}

func sameCellsAsToday(path string) bool {
	then, err := nbformat.Read(path)
	today, todayErr := nbformat.Read(filepath.Join(root, "notebooks", filepath.Base(path)))
	return err == nil && todayErr == nil && slices.EqualFunc(then.Cells, today.Cells, func(a, b *nbformat.Cell) bool {
		return a.Type == b.Type && a.Source == b.Source && slices.Equal(a.Metadata.Tags, b.Metadata.Tags)
	})
}

// notebooksAt returns a copy of the course's folder as it was at a commit.
func notebooksAt(t *testing.T, commit string) string {
	if exec.Command("git", "-C", root, "cat-file", "-e", commit+"^{commit}").Run() != nil {
		t.Skip("git, or the history back to " + commit + ", is not here")
	}
	packed, err := exec.Command("git", "-C", root, "archive", "--format=zip", commit, "notebooks").Output()
	if err != nil {
		t.Fatal(err)
	}
	files, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	dir := t.TempDir()
	if err == nil {
		err = os.CopyFS(dir, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, "notebooks")
}
