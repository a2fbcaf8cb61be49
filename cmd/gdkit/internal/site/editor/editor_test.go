package editor

import (
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// An edit may follow its cell only by a key that both have at the same rank.
func TestWhichCellsAreTheSameAfterARebuild(t *testing.T) {
	const starter = "%%\n// yours"
	keysOf := func(cells []string) []string {
		at := slices.IndexFunc(cells, func(c string) bool { return strings.HasPrefix(c, "*") })
		cells[at] = cells[at][1:]
		n, err := nbformat.Read(testenv.Notebook(t, cells...))
		if err != nil {
			t.Fatal(err)
		}
		return keys(n.Cells)[at+1]
	}
	for _, c := range []struct {
		what          string
		before, after []string
		same          bool
	}{
		{"moved with its question", []string{"md:A", "*" + starter, "md:B", starter}, []string{"md:B", starter, "md:A", "*" + starter}, true},
		{"another question in its place", []string{"md:A", "*" + starter}, []string{"md:B", "*" + starter}, false},
		{"new prose", []string{"md:A", "*var a int"}, []string{"md:B", "*var a int\r\n"}, true},
		{"new code", []string{"md:A", "*var a int"}, []string{"md:A", "*var a uint"}, false},
		{"a copy under other prose", []string{"md:A", "*var a int"}, []string{"md:A", "var a int", "md:B", "*var a int"}, false},
		{"twins", []string{"md:A", "", "*", "var a int"}, []string{"md:A", "var a int", "", "*"}, true},
		{"the other twin", []string{"md:A", "", "*"}, []string{"md:A", "*", ""}, false},
		{"a twin is added", []string{"md:A", "*" + starter}, []string{"md:A", "*" + starter, starter}, false},
		{"solutions are added", []string{"md:A", "*" + starter}, []string{"md:A", "[solution]md:So", "[solution]" + starter, "*" + starter}, true},
	} {
		before, after := keysOf(c.before), keysOf(c.after)
		if same := before[0] == after[0] || len(before) > 1 && len(after) > 1 && before[1] == after[1]; same != c.same {
			t.Errorf("%s: %v, then %v", c.what, before, after)
		}
	}
}

func TestTheEditorIsSmall(t *testing.T) {
	// Of the 60 KB by which a page may grow, the rest is for the notebook's packed text.
	if size := len(script() + Style() + end); size > 42_000 {
		t.Errorf("it has %d bytes", size)
	}
}
