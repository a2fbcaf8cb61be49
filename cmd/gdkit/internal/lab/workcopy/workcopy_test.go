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

// A fixture has a course and a student's copy of it.
type fixture struct {
	t            *testing.T
	course, copy string
}

func newFixture(t *testing.T) fixture {
	return fixture{
		t:      t,
		course: filepath.Join(t.TempDir(), "notebooks"),
		copy:   filepath.Join(t.TempDir(), "my copy"),
	}
}

func notebook(source, printed string) string {
	const format = `{"cells": [{"cell_type": "code", "source": [%q], "outputs": [{"text": %q}]}]}`
	return fmt.Sprintf(format, source, printed)
}

func (f fixture) put(dir, name, content string) {
	testenv.WriteFile(f.t, filepath.Join(dir, name), content)
}

func (f fixture) update() string {
	f.t.Helper()
	var printed strings.Builder
	if err := Update(f.course, f.copy, &printed); err != nil {
		f.t.Fatal(err)
	}
	return printed.String()
}

// checkFiles checks the copy's files. No content means no file.
func (f fixture) checkFiles(files map[string]string) {
	f.t.Helper()
	for name, want := range files {
		if got, _ := os.ReadFile(filepath.Join(f.copy, name)); string(got) != want {
			f.t.Errorf("%s holds %.200q, not %.200q", name, got, want)
		}
	}
}

func (f fixture) git(args ...string) {
	config := []string{
		"-c", "user.name=test",
		"-c", "user.email=test@example.com",
		"-c", "commit.gpgSign=false",
	}
	cmd := exec.Command(testenv.Tool(f.t, "git"), append(config, args...)...)
	cmd.Dir = filepath.Dir(f.course)
	if output, err := cmd.CombinedOutput(); err != nil {
		f.t.Fatal(args, err, string(output))
	}
}

func checkContains(t *testing.T, printed string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(printed, phrase) {
			t.Errorf("no %q in:\n%s", phrase, printed)
		}
	}
}

func TestAnUpdateRenewsWhatIsUntouchedAndKeepsWhatIsEdited(t *testing.T) {
	f := newFixture(t)
	first, second, edit := notebook("v1", "1"), notebook("v2", "2"), notebook("mine", "1")
	names := []string{
		"untouched.ipynb", "run.ipynb", "edited.ipynb", "deleted.ipynb", "broken.ipynb",
	}
	for _, name := range append(names, "same.ipynb", "redrawn.ipynb", "dropped.ipynb") {
		f.put(f.course, name, first)
	}
	f.put(f.course, "data/a.csv", "1")
	f.put(f.course, "data/b.csv", "1")
	f.put(f.course, ".ipynb_checkpoints/x.ipynb", first)
	f.update()
	run := `{"metadata": {}, "cells": [` +
		`{"cell_type": "code", "source": "v1", "execution_count": 3}, ` +
		`{"cell_type": "code", "source": []}]}`
	for name, content := range map[string]string{
		"run.ipynb":    run,
		"edited.ipynb": edit,
		"same.ipynb":   edit,
		"broken.ipynb": "{",
		"data/b.csv":   "mine",
	} {
		f.put(f.copy, name, content)
	}
	if printed := f.update(); printed != "" {
		t.Errorf("with nothing newer it said: %s", printed)
	}
	f.checkFiles(map[string]string{"run.ipynb": run})

	for _, name := range names {
		f.put(f.course, name, second)
	}
	f.put(f.course, "redrawn.ipynb", notebook("v1", "corrected"))
	f.put(f.course, "data/a.csv", "2")
	f.put(f.course, "data/b.csv", "2")
	f.remove(f.copy, "deleted.ipynb")
	f.remove(f.course, "dropped.ipynb")
	checkContains(t, f.update(),
		"Renewed untouched.ipynb",
		"Renewed run.ipynb",
		"Kept your edited edited.ipynb",
		"edited.new.ipynb",
		"Took away dropped.ipynb",
		"Copied deleted.ipynb again")
	f.checkFiles(map[string]string{
		"untouched.ipynb":            second,
		"run.ipynb":                  second,
		"deleted.ipynb":              second,
		"redrawn.ipynb":              notebook("v1", "corrected"),
		"dropped.ipynb":              "",
		"edited.ipynb":               edit,
		"edited.new.ipynb":           second,
		"broken.ipynb":               "{",
		"same.ipynb":                 edit,
		"same.new.ipynb":             "",
		"data/a.csv":                 "2",
		"data/b.csv":                 "mine",
		"data/b.new.csv":             "2",
		".ipynb_checkpoints/x.ipynb": "",
	})
	if kept, _ := filepath.Glob(filepath.Join(f.copy, ".replaced", "run.*.ipynb")); len(kept) != 1 {
		t.Errorf("the notebook that was run is kept as %v", kept)
	} else {
		f.checkFiles(map[string]string{".replaced/" + filepath.Base(kept[0]): run})
	}
	if printed := f.update(); printed != "" {
		t.Errorf("it said again: %s", printed)
	}

	third := notebook("v3", "3")
	f.put(f.copy, "broken.new.ipynb", edit)
	f.put(f.course, "edited.ipynb", third)
	f.put(f.course, "broken.ipynb", third)
	f.update()
	f.checkFiles(map[string]string{
		"edited.ipynb":       edit,
		"edited.new.ipynb":   third,
		"broken.new.ipynb":   edit,
		"broken.new-2.ipynb": third,
	})
}

func TestEditsMadeInACloneComeAlongAndSurviveAPull(t *testing.T) {
	f := newFixture(t)
	first, second, edit := notebook("v1", "1"), notebook("v2", "2"), notebook("mine", "1")
	f.put(f.course, "edited ü.ipynb", first)
	f.put(f.course, "run.ipynb", first)
	f.git("init")
	f.git("add", ".")
	f.git("commit", "-m", "v1")
	f.put(f.course, "edited ü.ipynb", edit)
	f.put(f.course, "run.ipynb", notebook("v1", "again"))
	f.put(f.course, "Untitled.ipynb", edit)
	checkContains(t, f.update(),
		"Your copy of edited ü.ipynb has the edits", "--originals", "git stash")
	f.checkFiles(map[string]string{"edited ü.ipynb": edit, "Untitled.ipynb": edit})

	f.git("stash")
	if printed := f.update(); printed != "" {
		t.Errorf("after git stash it said: %s", printed)
	}
	f.put(f.course, "edited ü.ipynb", second)
	f.put(f.course, "run.ipynb", second)
	f.git("commit", "-am", "v2")
	f.update()
	f.checkFiles(map[string]string{
		"edited ü.ipynb":     edit,
		"edited ü.new.ipynb": second,
		"run.ipynb":          second,
		"Untitled.ipynb":     edit,
	})
}

// release makes the course today's, and the copy that of a released commit.
func (f fixture) release(commit string) {
	archive := exec.Command("git", "-C", testenv.Root(),
		"archive", "--format=zip", commit+":notebooks")
	packed, err := archive.Output()
	if err != nil {
		testenv.Lack(f.t, "git, or the history back to "+commit+", is not here")
	}
	released, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	today := os.DirFS(filepath.Join(testenv.Root(), "notebooks"))
	err = errors.Join(err, os.CopyFS(f.copy, released), os.CopyFS(f.course, today))
	if err != nil {
		f.t.Fatal(err)
	}
}

func TestACopyFromTheFirstReleaseIsRenewed(t *testing.T) {
	f := newFixture(t)
	f.release("6e2b2fc")
	if !IsCopyOrEmpty(f.copy) {
		t.Error("it is not taken for a copy")
	}
	const edited = "03-gradient-descent.ipynb"
	f.put(f.copy, edited, notebook("mine", ""))
	f.update()
	paths, _ := filepath.Glob(filepath.Join(f.course, "*.ipynb"))
	want := map[string]string{edited: notebook("mine", "")}
	for _, path := range paths {
		content, _ := os.ReadFile(path)
		name := strings.Replace(filepath.Base(path), edited, "03-gradient-descent.new.ipynb", 1)
		want[name] = string(content)
	}
	f.checkFiles(want)
}

func TestACopyInsideTheCourseDoesNotCopyItself(t *testing.T) {
	f := newFixture(t)
	f.put(f.course, "a.csv", "1")
	f.copy = filepath.Join(f.course, "mine")
	f.update()
	f.update()
	f.checkFiles(map[string]string{"a.csv": "1", "mine/a.csv": ""})
	f.copy = f.course
	f.update()
	f.checkFiles(map[string]string{"a.csv": "1", recordName: ""})
}

func TestARecordThatCannotBeReadChangesNothing(t *testing.T) {
	for _, record := range []string{
		"{",
		`{"version": 2, "files": {}}`,
		`{"version": 1, "files": {"../a.ipynb": {}}}`,
	} {
		f := newFixture(t)
		f.put(f.course, "a.csv", "1")
		f.put(f.copy, recordName, record)
		checkContains(t, fmt.Sprint(Update(f.course, f.copy, os.Stdout)), recordName, "delete it")
		f.checkFiles(map[string]string{recordName: record, "a.csv": ""})
	}
}

func TestADamagedNotebookRenewsNothing(t *testing.T) {
	f := newFixture(t)
	whole := notebook("a", "")
	f.put(f.course, "a.ipynb", whole)
	f.update()
	for _, damaged := range []string{"", whole[:20]} {
		f.put(f.course, "a.ipynb", damaged)
		if printed := f.update(); !strings.Contains(printed, "a.ipynb is damaged") {
			t.Error("it said:", printed)
		}
		f.checkFiles(map[string]string{"a.ipynb": whole})
	}
}
