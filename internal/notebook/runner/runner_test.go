package runner

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// run returns all that the cells print. They use only the standard library, which links quickly.
func run(t *testing.T, cache string, cells ...string) (printed string, err error) {
	t.Setenv("GOPROXY", "off")
	n, err := nbformat.Read(testenv.Notebook(t, cells...))
	if err != nil {
		t.Fatal(err)
	}
	err = Runner{Source: testenv.Root(), Limit: time.Minute, Cache: cache}.Run(t.Context(), n)
	for _, cell := range n.Cells {
		for _, output := range cell.Outputs {
			printed += output.Plain()
		}
	}
	return printed, err
}

func kept(cache string) (programs []os.FileInfo) {
	paths, _ := filepath.Glob(filepath.Join(cache, "cells", "*", "cell-*"))
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			programs = append(programs, info)
		}
	}
	return programs
}

func TestOnlyWhatChangedIsLinkedAgain(t *testing.T) {
	cache, held := t.TempDir(), t.TempDir()
	helper := func(n string) string { return "!*echo 'package main; const n = " + n + "' > helper.go" }
	const first, second = "%%\nprint(n)", "%%\nprint(n + 1)"
	for _, c := range []struct {
		what   string
		cells  []string
		want   string
		linked int
	}{
		{"at first", []string{helper("1"), first, second}, "12", 2},
		{"with the cells moved", []string{"md:new", helper("1"), second, first}, "21", 0},
		{"after an edit", []string{helper("1"), first, "%%\nprint(n + 2)"}, "13", 1},
		{"after a change outside the cells", []string{helper("5"), first, "%%\nprint(n + 2)"}, "57", 2},
	} {
		before := kept(cache)
		printed, err := run(t, cache, c.cells...)
		after := kept(cache)
		linked := slices.DeleteFunc(slices.Clone(after), func(now os.FileInfo) bool {
			return slices.ContainsFunc(before, func(then os.FileInfo) bool { return os.SameFile(then, now) })
		})
		if err != nil || printed != c.want || len(linked) != c.linked || len(after) != 2 {
			t.Errorf("%s: printed %q, linked %d and kept %d: %v", c.what, printed, len(linked), len(after), err)
		}
		if err := hold(cache, filepath.Join(held, c.what)); err != nil {
			t.Fatal(err)
		}
	}
}

// hold links to the kept programs, so that no new file can take the identity of one of them.
func hold(cache, prefix string) error {
	paths, err := filepath.Glob(filepath.Join(cache, "cells", "*", "cell-*"))
	for i := 0; err == nil && i < len(paths); i++ {
		err = os.Link(paths[i], prefix+filepath.Base(paths[i]))
	}
	return err
}

func TestWorkshopsAreNotSharedAndDoNotPileUp(t *testing.T) {
	cache := t.TempDir()
	open := func(name string) *workshop {
		w, err := openWorkshop(cache, name)
		if err != nil {
			t.Fatal(err)
		}
		return w
	}
	exists := func(path string) bool { _, err := os.Stat(path); return err == nil }
	busy, twin, old, recent := open("a"), open("a"), open("b"), open("c")
	defer busy.close()
	if twin.scratch == busy.scratch || twin.programs == busy.programs {
		t.Error("two runs at once share a folder")
	}
	twin.close()
	old.close()
	recent.close()
	for _, w := range []*workshop{busy, old} {
		if err := os.Chtimes(w.programs, time.Time{}, time.Now().Add(-shelfLife-time.Hour)); err != nil {
			t.Fatal(err)
		}
	}
	open("d").close()
	if exists(twin.programs) || exists(old.programs) || exists(recent.scratch) || !exists(busy.programs) || !exists(recent.programs) {
		t.Error("only the programs of the busy notebook and of the recent one should be left")
	}
}

func TestAFaultIsReportedWhereItWasWritten(t *testing.T) {
	for want, cells := range map[string][]string{
		"cell 1, line 3: panic: no\n    panic(\"no\")\n(reached while running cell 2)": {"\nfunc f() {\n\tpanic(\"no\")\n}", "%%\nf()", "%%\nundefined()"},
		"cell 2, line 3: undefined: b":         {"var a = 1", "%%\n!true\nprint(b)", "%%\nprint(c)"},
		"cell 2: helper.go:1: undefined: nil2": {"!*echo 'package main; var a = nil2' > helper.go", "%%\nprint(a)"},
		"cell 1, line 1: %reset takes":         {"%reset everything"},
	} {
		if _, err := run(t, "", cells...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestStreamsAreTakenInOrderAndInWholeCharacters(t *testing.T) {
	var s streams
	for i := range s.files {
		file, err := os.Create(filepath.Join(t.TempDir(), "stream"))
		if s.files[i] = file; err != nil {
			t.Fatal(err)
		}
		defer file.Close()
	}
	clock := time.Now()
	write := func(stream int, text string) {
		clock = clock.Add(time.Second)
		if _, err := s.files[stream].WriteString(text); err != nil || os.Chtimes(s.files[stream].Name(), clock, clock) != nil {
			t.Fatal("cannot write", err)
		}
	}
	taken := func(until mark) (all string) {
		s.take(until, func(_, text string) { all += text })
		return all
	}
	write(1, "1")
	write(0, "2"+"é"[:1])
	s.look()
	write(0, "é"[1:])
	write(1, "3")
	displayed := s.look()
	write(0, "4")
	end := s.look()
	if before, after := taken(displayed), taken(end); before != "12é3" || after != "4" {
		t.Errorf("%q, then %q", before, after)
	}
}
