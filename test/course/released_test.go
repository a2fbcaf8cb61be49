package course

import (
	"archive/zip"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/gdkit-go/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// The commits that have been released. Add one after each release.
var releases = []string{"6e2b2fc"}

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
				now, err := rerun(path)
				then, readErr := nbformat.Read(path)
				if err != nil || readErr != nil {
					t.Fatal(err, readErr)
				}
				for i, cell := range now.Cells {
					was, is := plain(then.Cells[i]), plain(cell)
					if (was == "") != (is == "") || !slices.Equal(landmarks.FindAllString(was, -1), landmarks.FindAllString(is, -1)) {
						t.Errorf("cell %d showed:\n%s\nand now shows:\n%s", cell.Number, was, is)
					}
				}
			})
		}
	}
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
