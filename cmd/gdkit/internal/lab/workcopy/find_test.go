package workcopy

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

// inClone puts the copy where the last release did, and returns the clone and the home folder.
func inClone(t *testing.T) (f fixture, clone, home string) {
	f = newFixture(t)
	home = t.TempDir()
	clone = filepath.Dir(f.course)
	f.copy = filepath.Join(clone, Name)
	f.put(clone, "go.mod", "module github.com/gdkit-go/gdkit")
	for _, name := range []string{"a.ipynb", "b.ipynb", "c.ipynb"} {
		f.put(f.course, name, notebook("given", ""))
	}
	t.Setenv("HOME", home)
	t.Chdir(clone)
	return f, clone, home
}

func checkFind(t *testing.T, clone, want string) {
	t.Helper()
	got, err := Find(clone, io.Discard)
	target, _ := filepath.EvalSymlinks(want)
	if err != nil || (got != want && got != target) {
		t.Fatalf("found %s, not %s: %v", got, want, err)
	}
}

func TestACopyInTheCloneMovesOutOfGitsReach(t *testing.T) {
	f, clone, home := inClone(t)
	f.git("init")
	f.git("add", ".")
	f.git("commit", "-m", "v1")
	f.update()
	work := map[string]string{"a.ipynb": notebook("mine", ""), "notes/.hidden": "mine"}
	for name, content := range work {
		f.put(f.copy, name, content)
	}
	checkFind(t, clone, filepath.Join(home, Name))
	f.checkFiles(work) // the old path leads there
	checkFind(t, clone, filepath.Join(home, Name))

	f.git("clean", "-ffdx")
	f.copy = filepath.Join(home, Name)
	checkFind(t, clone, f.copy)
	f.checkFiles(work)
	checkContains(t, read(t, f.copy, newsName), "Moved your copy")
}

func TestTwoCopiesBecomeOneWithEveryEdit(t *testing.T) {
	f, clone, home := inClone(t)
	f.update()
	f.put(f.copy, "a.ipynb", notebook("clone a", ""))
	f.put(f.copy, "c.ipynb", notebook("clone c", ""))
	f.put(f.copy, "own/run.sh", "own")
	err := errors.Join(
		os.Chmod(filepath.Join(f.copy, "own/run.sh"), 0o700),
		os.Symlink("own", filepath.Join(f.copy, "link")))
	if err != nil {
		t.Fatal("cannot set the files up:", err)
	}
	// The other copy was given a later course.
	f.copy = filepath.Join(home, Name)
	f.put(f.course, "a.ipynb", notebook("later", ""))
	f.update()
	f.put(f.copy, "b.ipynb", notebook("home b", ""))
	f.put(f.copy, "c.ipynb", notebook("home c", ""))

	checkFind(t, clone, f.copy)
	f.update()
	f.checkFiles(map[string]string{
		"a.ipynb":            notebook("clone a", ""),
		"a.new.ipynb":        notebook("later", ""),
		"b.ipynb":            notebook("home b", ""),
		"c.ipynb":            notebook("home c", ""),
		"c.from-clone.ipynb": notebook("clone c", ""),
		"link/run.sh":        "own",
	})
	info, err := os.Stat(filepath.Join(f.copy, "own/run.sh"))
	if err != nil || info.Mode() != 0o700 {
		t.Error("the script lost its permissions", err)
	}
	checkContains(t, read(t, f.copy, newsName), "c.from-clone.ipynb")
}

func TestAMoveThatFailsLosesNothing(t *testing.T) {
	f, clone, home := inClone(t)
	f.update()
	f.put(f.copy, "z/mine.txt", "mine")
	f.put(home, Name+"/z", "a file in the folder's way")
	if _, err := Find(clone, io.Discard); err == nil {
		t.Error("it reported no error")
	}
	f.checkFiles(map[string]string{"z/mine.txt": "mine", "a.ipynb": notebook("given", "")})
}

func TestTheCopyIsFoundWhereTheUserIsOrElseAtHome(t *testing.T) {
	f, clone, home := inClone(t)
	checkFind(t, clone, filepath.Join(home, Name))
	elsewhere := t.TempDir()
	t.Chdir(elsewhere)
	checkFind(t, "", filepath.Join(home, Name))

	f.copy = filepath.Join(elsewhere, Name)
	f.update()
	checkFind(t, "", f.copy)
	t.Chdir(f.copy)
	checkFind(t, "", f.copy)

	// A clone that has the copy's name is left alone.
	namesake := filepath.Join(home, Name)
	f.put(namesake, "go.mod", read(t, clone, "go.mod"))
	t.Chdir(namesake)
	checkFind(t, namesake, namesake+"-2")

	t.Chdir(clone)
	t.Setenv("HOME", clone)
	checkFind(t, clone, filepath.Join(filepath.Dir(clone), Name))
}

func TestOnlyACopyOrAnEmptyFolderIsGivenTheCourse(t *testing.T) {
	f := newFixture(t)
	is := func(want bool, what string) {
		t.Helper()
		if IsCopyOrEmpty(f.copy) != want {
			t.Errorf("for %s it should be %v", what, want)
		}
	}
	is(true, "a folder that is not there")
	f.put(f.copy, ".DS_Store", "x")
	is(true, "an empty folder")
	f.release("230bea8")
	is(false, "the course as the last release handed it out, with no record")
	f.update()
	is(true, "a copy")
	f.put(f.copy, ".gdkit-notebooks.json", "{}")
	is(false, "a handed-out folder to which the course was once added")
}
