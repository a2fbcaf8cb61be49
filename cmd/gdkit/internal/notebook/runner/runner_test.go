package runner

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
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

func kept(cache string) []string {
	paths, _ := filepath.Glob(filepath.Join(cache, "cells", "*", "cell-*"))
	return paths
}

// linkedBy returns how many of the kept programs are written by work.
func linkedBy(t *testing.T, cache string, work func()) int {
	past := time.Now().Add(-time.Hour)
	for _, path := range kept(cache) {
		if err := os.Chtimes(path, past, past); err != nil {
			t.Fatal(err)
		}
	}
	work()
	return len(slices.DeleteFunc(kept(cache), func(path string) bool {
		info, err := os.Stat(path)
		return err != nil || info.ModTime().Equal(past)
	}))
}

func TestOnlyWhatChangedIsLinkedAgain(t *testing.T) {
	cache := t.TempDir()
	helper := func(n string) string {
		return "!*echo 'package main; const n = " + n + "' > helper.go"
	}
	const first, second, edited = "%%\nprint(n)", "%%\nprint(n + 1)", "%%\nprint(n + 2)"
	for _, c := range []struct {
		what   string
		cells  []string
		want   string
		linked int
	}{
		{"at first", []string{helper("1"), first, second}, "12", 2},
		{"with the cells moved", []string{"md:new", helper("1"), second, first}, "21", 0},
		{"after an edit", []string{helper("1"), first, edited}, "13", 1},
		{"after a change outside the cells", []string{helper("5"), first, edited}, "57", 2},
		{"once more", []string{helper("5"), first, edited}, "57", 0},
	} {
		var printed string
		var err error
		linked := linkedBy(t, cache, func() { printed, err = run(t, cache, c.cells...) })
		if err != nil || printed != c.want || linked != c.linked || len(kept(cache)) != 2 {
			t.Errorf("%s: printed %q, linked %d and kept %v: %v",
				c.what, printed, linked, kept(cache), err)
		}
	}
	for _, path := range kept(cache) {
		if info, err := os.Stat(path); err != nil || info.Size() > 400_000 { // a binary has 1.6 MB
			t.Errorf("%s is not compressed against the other: %v", path, err)
		}
	}
}

func TestADamagedCacheIsRebuilt(t *testing.T) {
	cache := t.TempDir()
	cells := []string{"%%\nprint(1)", "%%\nprint(2)"}
	runs := func(what string) {
		if printed, err := run(t, cache, cells...); err != nil || printed != "12" {
			t.Fatalf("%s: printed %q: %v", what, printed, err)
		}
	}
	runs("at first")
	program, other := kept(cache)[0], kept(cache)[1]
	base := filepath.Join(filepath.Dir(program), baseFile)
	for what, damage := range map[string]func() error{
		"cut short":     func() error { return os.Truncate(program, 100) },
		"emptied":       func() error { return os.Truncate(program, 0) },
		"another's":     func() error { return os.Rename(other, program) },
		"half a base":   func() error { return os.Truncate(base, 300_000) },
		"the base gone": func() error { return os.Remove(base) },
	} {
		if err := damage(); err != nil {
			t.Fatal(err)
		}
		runs(what)
		if linked := linkedBy(t, cache, func() { runs(what + ", again") }); linked != 0 {
			t.Errorf("%s: the second run still linked %d programs", what, linked)
		}
	}
}

func TestBuildFoldersAreNotSharedAndDoNotPileUp(t *testing.T) {
	cache := t.TempDir()
	open := func(name string) *buildFolders {
		f, err := openBuildFolders(cache, name)
		if err != nil {
			t.Fatal(err)
		}
		return f
	}
	exists := func(path string) bool {
		_, err := os.Stat(path)
		return err == nil
	}
	busy := open("a")
	twin := open("a")
	old := open("b")
	recent := open("c")
	defer busy.close()
	if twin.scratch == busy.scratch || twin.programs.dir == busy.programs.dir {
		t.Error("two runs at once share a folder")
	}
	twin.close()
	old.close()
	recent.close()
	longAgo := time.Now().Add(-keptFor - time.Hour)
	for _, f := range []*buildFolders{busy, old} {
		if err := os.Chtimes(f.programs.kept, time.Time{}, longAgo); err != nil {
			t.Fatal(err)
		}
	}
	open("d").close()
	if exists(twin.programs.dir) || exists(recent.programs.dir) || exists(recent.scratch) {
		t.Error("a finished run left its folders")
	}
	if exists(old.programs.kept) || !exists(busy.programs.kept) || !exists(recent.programs.kept) {
		t.Error("only the programs of the busy notebook and of the recent one should be left")
	}
}

// The limit on a file's size stands for a full disk: in both cases a write fails, and Println does
// not say so.
func TestPrintingNeedsNoRoomOnADisk(t *testing.T) {
	printed, err := run(t, "", `import "syscall"
%%
syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 4096, Max: 4096})
for i := range 50_000 {
	fmt.Println("line", i)
}`)
	if lines := strings.Count(printed, "\n"); err != nil || lines != 50_000 {
		t.Errorf("%d lines were stored: %v", lines, err)
	}
}

func TestAFaultIsReportedWhereItWasWritten(t *testing.T) {
	for want, cells := range map[string][]string{
		"cell 1, line 3: panic: no\n    panic(\"no\")\n(reached while running cell 2)": {
			"\nfunc f() {\n\tpanic(\"no\")\n}", "%%\nf()", "%%\nundefined()",
		},
		"cell 2, line 3: undefined: b": {"var a = 1", "%%\n!true\nprint(b)", "%%\nprint(c)"},
		"cell 2: helper.go:1: undefined: nil2": {
			"!*echo 'package main; var a = nil2' > helper.go", "%%\nprint(a)",
		},
		"cell 1, line 1: %reset takes": {"%reset everything"},
	} {
		if _, err := run(t, "", cells...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheGoFilesOfARemovedCellAreNotPassedOn(t *testing.T) {
	n, err := nbformat.Read(testenv.Notebook(t,
		"!*echo 'package main' > open.go",
		"[remove-cell]!*echo 'package main' > secret.go"))
	if err != nil {
		t.Fatal(err)
	}
	var files []string
	note := func(_ *nbformat.Notebook, m Module) { files, _ = fs.Glob(os.DirFS(m.Dir), "*.go") }
	err = Runner{Source: testenv.Root(), Limit: time.Minute, Ran: note}.Run(t.Context(), n)
	if err != nil || !slices.Equal(files, []string{"open.go"}) {
		t.Errorf("the module has %v: %v", files, err)
	}
}
