package workcopy

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// A desk has a course and a student's copy of it.
type desk struct {
	t            *testing.T
	course, copy string
}

func newDesk(t *testing.T) desk {
	return desk{t, filepath.Join(t.TempDir(), "notebooks"), filepath.Join(t.TempDir(), "my copy")}
}

func notebook(source, printed string) string {
	return fmt.Sprintf(`{"cells": [{"cell_type": "code", "source": [%q], "outputs": [{"text": %q}]}]}`, source, printed)
}

func (d desk) put(dir, name, content string) {
	testenv.WriteFile(d.t, filepath.Join(dir, name), content)
}

func (d desk) update() string {
	d.t.Helper()
	var said strings.Builder
	if err := Update(d.course, d.copy, &said); err != nil {
		d.t.Fatal(err)
	}
	return said.String()
}

// holds checks the copy's files. No content means no file.
func (d desk) holds(files map[string]string) {
	d.t.Helper()
	for name, want := range files {
		if got, _ := os.ReadFile(filepath.Join(d.copy, name)); string(got) != want {
			d.t.Errorf("%s holds %.200q, not %.200q", name, got, want)
		}
	}
}

func (d desk) git(args ...string) {
	cmd := exec.Command(testenv.Tool(d.t, "git"), append([]string{"-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgSign=false"}, args...)...)
	cmd.Dir = filepath.Dir(d.course)
	if output, err := cmd.CombinedOutput(); err != nil {
		d.t.Fatal(args, err, string(output))
	}
}

func says(t *testing.T, said string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(said, phrase) {
			t.Errorf("no %q in:\n%s", phrase, said)
		}
	}
}

func TestAnUpdateRenewsWhatIsUntouchedAndKeepsWhatIsEdited(t *testing.T) {
	d, first, second, edit := newDesk(t), notebook("v1", "1"), notebook("v2", "2"), notebook("mine", "1")
	names := []string{"untouched.ipynb", "run.ipynb", "edited.ipynb", "deleted.ipynb", "broken.ipynb"}
	for _, name := range append(names, "same.ipynb", "redrawn.ipynb", "dropped.ipynb") {
		d.put(d.course, name, first)
	}
	d.put(d.course, "data/a.csv", "1")
	d.put(d.course, "data/b.csv", "1")
	d.put(d.course, ".ipynb_checkpoints/x.ipynb", first)
	d.update()
	run := `{"metadata": {}, "cells": [{"cell_type": "code", "source": "v1", "execution_count": 3}, {"cell_type": "code", "source": []}]}`
	for name, content := range map[string]string{"run.ipynb": run, "edited.ipynb": edit, "same.ipynb": edit, "broken.ipynb": "{", "data/b.csv": "mine"} {
		d.put(d.copy, name, content)
	}
	if said := d.update(); said != "" {
		t.Errorf("with nothing newer it said: %s", said)
	}
	d.holds(map[string]string{"run.ipynb": run})

	for _, name := range names {
		d.put(d.course, name, second)
	}
	d.put(d.course, "redrawn.ipynb", notebook("v1", "corrected"))
	d.put(d.course, "data/a.csv", "2")
	d.put(d.course, "data/b.csv", "2")
	if err := errors.Join(os.Remove(filepath.Join(d.copy, "deleted.ipynb")), os.Remove(filepath.Join(d.course, "dropped.ipynb"))); err != nil {
		t.Fatal(err)
	}
	says(t, d.update(), "Renewed untouched.ipynb", "Renewed run.ipynb", "Kept your edited edited.ipynb", "edited.new.ipynb", "Took away dropped.ipynb", "Copied deleted.ipynb again")
	d.holds(map[string]string{
		"untouched.ipynb": second, "run.ipynb": second, "deleted.ipynb": second, "redrawn.ipynb": notebook("v1", "corrected"), "dropped.ipynb": "",
		"edited.ipynb": edit, "edited.new.ipynb": second, "broken.ipynb": "{", "same.ipynb": edit, "same.new.ipynb": "",
		"data/a.csv": "2", "data/b.csv": "mine", "data/b.new.csv": "2", ".ipynb_checkpoints/x.ipynb": "",
	})
	if kept, _ := filepath.Glob(filepath.Join(d.copy, ".replaced", "run.*.ipynb")); len(kept) != 1 {
		t.Errorf("the notebook that was run is kept as %v", kept)
	} else {
		d.holds(map[string]string{".replaced/" + filepath.Base(kept[0]): run})
	}
	if said := d.update(); said != "" {
		t.Errorf("it said again: %s", said)
	}

	third := notebook("v3", "3")
	d.put(d.copy, "broken.new.ipynb", edit)
	d.put(d.course, "edited.ipynb", third)
	d.put(d.course, "broken.ipynb", third)
	d.update()
	d.holds(map[string]string{"edited.ipynb": edit, "edited.new.ipynb": third, "broken.new.ipynb": edit, "broken.new-2.ipynb": third})
}

func TestEditsMadeInACloneComeAlongAndSurviveAPull(t *testing.T) {
	d, first, second, edit := newDesk(t), notebook("v1", "1"), notebook("v2", "2"), notebook("mine", "1")
	d.put(d.course, "edited ü.ipynb", first)
	d.put(d.course, "run.ipynb", first)
	d.git("init")
	d.git("add", ".")
	d.git("commit", "-m", "v1")
	d.put(d.course, "edited ü.ipynb", edit)
	d.put(d.course, "run.ipynb", notebook("v1", "again"))
	d.put(d.course, "Untitled.ipynb", edit)
	says(t, d.update(), "Your copy of edited ü.ipynb has the edits", "--originals", "git stash")
	d.holds(map[string]string{"edited ü.ipynb": edit, "Untitled.ipynb": edit})

	d.git("stash")
	if said := d.update(); said != "" {
		t.Errorf("after git stash it said: %s", said)
	}
	d.put(d.course, "edited ü.ipynb", second)
	d.put(d.course, "run.ipynb", second)
	d.git("commit", "-am", "v2")
	d.update()
	d.holds(map[string]string{"edited ü.ipynb": edit, "edited ü.new.ipynb": second, "run.ipynb": second, "Untitled.ipynb": edit})
}

// release makes the course today's, and the copy that of a released commit.
func (d desk) release(commit string) {
	packed, err := exec.Command("git", "-C", testenv.Root(), "archive", "--format=zip", commit+":notebooks").Output()
	if err != nil {
		d.t.Skip("git, or the history back to that release, is not here")
	}
	released, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	today := os.DirFS(filepath.Join(testenv.Root(), "notebooks"))
	if err := errors.Join(err, os.CopyFS(d.copy, released), os.CopyFS(d.course, today)); err != nil {
		d.t.Fatal(err)
	}
}

func TestACopyFromTheFirstReleaseIsRenewed(t *testing.T) {
	d := newDesk(t)
	d.release("6e2b2fc")
	if !IsCopyOrEmpty(d.copy) {
		t.Error("it is not taken for a copy")
	}
	const edited = "03-gradient-descent.ipynb"
	d.put(d.copy, edited, notebook("mine", ""))
	d.update()
	paths, _ := filepath.Glob(filepath.Join(d.course, "*.ipynb"))
	want := map[string]string{edited: notebook("mine", "")}
	for _, path := range paths {
		content, _ := os.ReadFile(path)
		want[strings.Replace(filepath.Base(path), edited, "03-gradient-descent.new.ipynb", 1)] = string(content)
	}
	d.holds(want)
}

func TestACopyInsideTheCourseDoesNotCopyItself(t *testing.T) {
	d := newDesk(t)
	d.put(d.course, "a.csv", "1")
	d.copy = filepath.Join(d.course, "mine")
	d.update()
	d.update()
	d.holds(map[string]string{"a.csv": "1", "mine/a.csv": ""})
	d.copy = d.course
	d.update()
	d.holds(map[string]string{"a.csv": "1", recordName: ""})
}

func TestARecordThatCannotBeReadChangesNothing(t *testing.T) {
	for _, record := range []string{"{", `{"version": 2, "files": {}}`, `{"version": 1, "files": {"../a.ipynb": {}}}`} {
		d := newDesk(t)
		d.put(d.course, "a.csv", "1")
		d.put(d.copy, recordName, record)
		says(t, fmt.Sprint(Update(d.course, d.copy, os.Stdout)), recordName, "delete it")
		d.holds(map[string]string{recordName: record, "a.csv": ""})
	}
}

func TestADamagedNotebookRenewsNothing(t *testing.T) {
	d, whole := newDesk(t), notebook("a", "")
	d.put(d.course, "a.ipynb", whole)
	d.update()
	for _, damaged := range []string{"", whole[:20]} {
		d.put(d.course, "a.ipynb", damaged)
		if said := d.update(); !strings.Contains(said, "a.ipynb is damaged") {
			t.Error("it said:", said)
		}
		d.holds(map[string]string{"a.ipynb": whole})
	}
}
