package publish

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// read returns a notebook that declares the files, which are JSON.
func read(t *testing.T, files string, cells ...string) *nbformat.Notebook {
	path := testenv.Notebook(t, cells...)
	testenv.Replace(t, path, `"kernelspec":`, `"gdkit":{"files":`+files+`},"kernelspec":`)
	dir := filepath.Dir(path)
	for _, name := range []string{
		"a.csv", "data/b.csv", "data/.hidden", "data/.git/x", "../private/marks.csv", "links/c.csv",
	} {
		testenv.WriteFile(t, filepath.Join(dir, name), name)
	}
	err := errors.Join(
		os.Symlink("../../private/marks.csv", filepath.Join(dir, "links/d.csv")),
		os.Link(path, filepath.Join(dir, "copy.txt")))
	if err != nil {
		t.Fatal(err)
	}
	n, err := nbformat.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestOnlyDeclaredFilesAreHandedOut(t *testing.T) {
	for _, c := range []struct{ metadata, flag, want string }{
		{`null`, "", "[]"},
		{`["./a.csv"]`, "data", "[a.csv data/b.csv]"},
		{`"../private/marks.csv"`, "", "[../private/marks.csv]"},
		{`["links/d.csv"]`, "", "[links/d.csv]"},
		{`["links"]`, "", "d.csv cannot be handed out"},
		{`["mine.ipynb"]`, "", "it is a notebook"},
		{`[]`, "copy.txt", "it is a notebook"},
		{`["."]`, "", "it is a notebook"},
		{`["b.csv"]`, "", "declares b.csv, and there is no such file"},
		{`[]`, "b.csv", "--file b.csv: there is no such file"},
		{`["/a.csv"]`, "", "from the notebook's folder"},
		{`[1]`, "", "must be a list of paths"},
	} {
		n := read(t, c.metadata,
			"%%\nprint(\"a.csv\", \"links/d.csv\", \"../private/marks.csv\", \"mine.ipynb\")")
		declared, err := Declared([]*nbformat.Notebook{n}, strings.Fields(c.flag))
		got := fmt.Sprint(slices.Sorted(maps.Keys(declared[n])))
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s and %q gave %s, want %s", c.metadata, c.flag, got, c.want)
		}
	}
}

func TestWhichUndeclaredFilesAreMentioned(t *testing.T) {
	n := read(t, `[]`,
		"%%\nprint(\"a.csv\", \"./data/b.csv\", \"data/b.csv\", \"data\", \"absent.csv\")",
		"[solution]%%\nprint(\"links/c.csv\")",
		"[remove-cell]%%\nprint(\"links/c.csv\")",
		"%%\nsave(\"made.txt\")",
		"%%\nload(\"made.txt\")")
	began := time.Now().Add(time.Minute)
	made := filepath.Join(filepath.Dir(n.Path), "made.txt")
	testenv.WriteFile(t, made, "")
	if err := os.Chtimes(made, began, began.Add(time.Minute)); err != nil {
		t.Fatal(err)
	}
	got := Undeclared(n, Files{"a.csv": nil}, began)
	if want := []Mention{{n, 1, "data/b.csv"}, {n, 5, "made.txt"}}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestACopyHoldsNothingThatIsRemovedOrThatAnAnswerMade(t *testing.T) {
	copyOf := func(withSolutions bool, cells ...string) string {
		path := testenv.Notebook(t, cells...)
		testenv.Replace(t, path, `"outputs":[]`,
			`"outputs":[{"output_type":"stream","name":"stdout","text":"stored"}]`)
		n, err := nbformat.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		content, _ := n.Encode(ForJupyter(n, withSolutions))
		return string(content)
	}
	for _, c := range []struct {
		withSolutions bool
		cells         []string
		has, lacks    string
	}{
		{false, []string{"above", "[exercise]starter", "[solution]md:12"}, "starter", "stored"},
		{true, []string{"[exercise]starter", "[solution]twelve", "below"}, "twelve", "stored"},
		{true, []string{"[exercise]starter", "[solution]md:12"}, "stored", "nothing"},
		{false, []string{"no exercise"}, "stored", "nothing"},
		{
			true,
			[]string{
				"[remove-cell]secret", "[Remove_Cell]md:secret", "[remove-input]md:secret", "md:open",
			},
			"open", "secret",
		},
		{true, []string{"[remove-input]secret"}, "stored", "secret"},
		{true, []string{"[remove-output]open"}, "open", "stored"},
	} {
		got := copyOf(c.withSolutions, c.cells...)
		if !strings.Contains(got, c.has) || strings.Contains(got, c.lacks) {
			t.Errorf("%q should have %q and lack %q:\n%s", c.cells, c.has, c.lacks, got)
		}
	}
}

func TestACellThatNeedsARemovedOneIsNamed(t *testing.T) {
	n := read(t, `[]`,
		"[remove-cell]var a, b = 1, 2",
		"%%\na := 3\nprint(a)",
		"%%\nprint(a)",
		"var b = 4",
		"%%\nprint(b)")
	const want = "cell 3: students cannot run it, since a is declared in cell 1"
	if faults := Unrunnable(n); len(faults) != 1 || !strings.Contains(faults[0].Error(), want) {
		t.Error(faults)
	}
}
