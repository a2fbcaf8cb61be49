package workcopy

import (
	"io"
	"os"
	"path/filepath"
	"testing"
)

// inClone puts the desk's copy where the last release did, and returns the clone and the home folder.
func inClone(t *testing.T) (d desk, clone, home string) {
	d, home = newDesk(t), t.TempDir()
	clone = filepath.Dir(d.course)
	d.copy = filepath.Join(clone, Name)
	d.put(clone, "go.mod", "module github.com/gdkit-go/gdkit")
	for _, name := range []string{"a.ipynb", "b.ipynb", "c.ipynb"} {
		d.put(d.course, name, notebook("given", ""))
	}
	t.Setenv("HOME", home)
	t.Chdir(clone)
	return d, clone, home
}

func finds(t *testing.T, clone, want string) {
	t.Helper()
	got, err := Find(clone, io.Discard)
	target, _ := filepath.EvalSymlinks(want)
	if err != nil || got != want && got != target {
		t.Fatalf("found %s, not %s: %v", got, want, err)
	}
}

func TestACopyInTheCloneMovesOutOfGitsReach(t *testing.T) {
	d, clone, home := inClone(t)
	d.git("init")
	d.git("add", ".")
	d.git("commit", "-m", "v1")
	d.update()
	work := map[string]string{"a.ipynb": notebook("mine", ""), "notes/.hidden": "mine"}
	for name, content := range work {
		d.put(d.copy, name, content)
	}
	finds(t, clone, filepath.Join(home, Name))
	d.holds(work) // the old path leads there
	finds(t, clone, filepath.Join(home, Name))

	d.git("clean", "-ffdx")
	d.copy = filepath.Join(home, Name)
	finds(t, clone, d.copy)
	d.holds(work)
	says(t, read(t, d.copy, newsName), "Moved your copy")
}

func TestTwoCopiesBecomeOneWithEveryEdit(t *testing.T) {
	d, clone, home := inClone(t)
	d.update()
	d.put(d.copy, "a.ipynb", notebook("clone a", ""))
	d.put(d.copy, "c.ipynb", notebook("clone c", ""))
	d.put(d.copy, "own/run.sh", "own")
	if os.Chmod(filepath.Join(d.copy, "own/run.sh"), 0o700) != nil || os.Symlink("own", filepath.Join(d.copy, "link")) != nil {
		t.Fatal("cannot set the files up")
	}
	// The other copy was given a later course.
	d.copy = filepath.Join(home, Name)
	d.put(d.course, "a.ipynb", notebook("later", ""))
	d.update()
	d.put(d.copy, "b.ipynb", notebook("home b", ""))
	d.put(d.copy, "c.ipynb", notebook("home c", ""))

	finds(t, clone, d.copy)
	d.update()
	d.holds(map[string]string{
		"a.ipynb": notebook("clone a", ""), "a.new.ipynb": notebook("later", ""), "b.ipynb": notebook("home b", ""),
		"c.ipynb": notebook("home c", ""), "c.from-clone.ipynb": notebook("clone c", ""), "link/run.sh": "own",
	})
	if info, err := os.Stat(filepath.Join(d.copy, "own/run.sh")); err != nil || info.Mode() != 0o700 {
		t.Error("the script lost its permissions", err)
	}
	says(t, read(t, d.copy, newsName), "c.from-clone.ipynb")
}

func TestAMoveThatFailsLosesNothing(t *testing.T) {
	d, clone, home := inClone(t)
	d.update()
	d.put(d.copy, "z/mine.txt", "mine")
	d.put(home, Name+"/z", "a file in the folder's way")
	if _, err := Find(clone, io.Discard); err == nil {
		t.Error("it reported no error")
	}
	d.holds(map[string]string{"z/mine.txt": "mine", "a.ipynb": notebook("given", "")})
}

func TestTheCopyIsFoundWhereTheUserIsOrElseAtHome(t *testing.T) {
	d, clone, home := inClone(t)
	finds(t, clone, filepath.Join(home, Name))
	elsewhere := t.TempDir()
	t.Chdir(elsewhere)
	finds(t, "", filepath.Join(home, Name))

	d.copy = filepath.Join(elsewhere, Name)
	d.update()
	finds(t, "", d.copy)
	t.Chdir(d.copy)
	finds(t, "", d.copy)

	// A clone that has the copy's name is left alone.
	namesake := filepath.Join(home, Name)
	d.put(namesake, "go.mod", read(t, clone, "go.mod"))
	t.Chdir(namesake)
	finds(t, namesake, namesake+"-2")

	t.Chdir(clone)
	t.Setenv("HOME", clone)
	finds(t, clone, filepath.Join(filepath.Dir(clone), Name))
}

func TestOnlyACopyOrAnEmptyFolderIsGivenTheCourse(t *testing.T) {
	d := newDesk(t)
	is := func(want bool, what string) {
		t.Helper()
		if IsCopyOrEmpty(d.copy) != want {
			t.Errorf("for %s it should be %v", what, want)
		}
	}
	is(true, "a folder that is not there")
	d.put(d.copy, ".DS_Store", "x")
	is(true, "an empty folder")
	d.release("230bea8")
	is(false, "the course as the last release handed it out, with no record")
	d.update()
	is(true, "a copy")
	d.put(d.copy, ".gdkit-notebooks.json", "{}")
	is(false, "a handed-out folder to which the course was once added")
}
