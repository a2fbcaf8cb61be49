package editor

import (
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// An edit follows its cell if both have the same first key, or the same second key.
// In each case, a star marks the cell.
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
		{
			what:   "moved with its question",
			before: []string{"md:A", "*" + starter, "md:B", starter},
			after:  []string{"md:B", starter, "md:A", "*" + starter},
			same:   true,
		},
		{
			what:   "another question in its place",
			before: []string{"md:A", "*" + starter},
			after:  []string{"md:B", "*" + starter},
			same:   false,
		},
		{
			what:   "new prose",
			before: []string{"md:A", "*var a int"},
			after:  []string{"md:B", "*var a int\r\n"},
			same:   true,
		},
		{
			what:   "new code",
			before: []string{"md:A", "*var a int"},
			after:  []string{"md:A", "*var a uint"},
			same:   false,
		},
		{
			what:   "a copy under other prose",
			before: []string{"md:A", "*var a int"},
			after:  []string{"md:A", "var a int", "md:B", "*var a int"},
			same:   false,
		},
		{
			what:   "duplicates",
			before: []string{"md:A", "", "*", "var a int"},
			after:  []string{"md:A", "var a int", "", "*"},
			same:   true,
		},
		{
			what:   "the other duplicate",
			before: []string{"md:A", "", "*"},
			after:  []string{"md:A", "*", ""},
			same:   false,
		},
		{
			what:   "a duplicate is added",
			before: []string{"md:A", "*" + starter},
			after:  []string{"md:A", "*" + starter, starter},
			same:   false,
		},
		{
			what:   "solutions are added",
			before: []string{"md:A", "*" + starter},
			after:  []string{"md:A", "[solution]md:So", "[solution]" + starter, "*" + starter},
			same:   true,
		},
	} {
		before, after := keysOf(c.before), keysOf(c.after)
		sameFirst := before[0] == after[0]
		sameSecond := len(before) > 1 && len(after) > 1 && before[1] == after[1]
		if same := sameFirst || sameSecond; same != c.same {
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
