package compiler

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestAFolderKeepsWhatSomePageNeeds(t *testing.T) {
	out, shelf, made := t.TempDir(), t.TempDir(), 0
	write := func(page string, contents ...string) {
		f := newFolder(out, shelf)
		f.pages[page+".js"] = manifest{}
		for _, content := range contents {
			f.add(content, func() ([]byte, error) { made++; return []byte(content), nil })
		}
		if err := errors.Join(os.WriteFile(filepath.Join(out, page+".html"), nil, 0o644), f.write(t.Context(), t.TempDir())); err != nil {
			t.Fatal(err)
		}
	}
	holds := func(contents ...string) {
		t.Helper()
		var want []string
		for _, content := range contents {
			want = append(want, filepath.Join(out, "compiler", "parts", partName(content)+".js"))
		}
		if got, _ := filepath.Glob(filepath.Join(out, "compiler", "parts", "*.js")); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("it has %v, want the parts of %q", got, contents)
		}
	}
	write("one", "shared", "old")
	theirs := filepath.Join(out, "compiler", "theirs.js")
	if err := os.WriteFile(theirs, []byte("someone's own"), 0o644); err != nil {
		t.Fatal(err)
	}
	write("two", "shared", "two's")
	holds("shared", "old", "two's")
	write("one", "shared", "new")
	holds("shared", "new", "two's")
	os.Remove(filepath.Join(out, "two.html"))
	write("one", "shared", "new")
	holds("shared", "new")
	if _, err := os.Stat(theirs); err != nil || made != 4 {
		t.Errorf("a part should be made once, and a stranger's file stay: %d, %v", made, err)
	}
}
