package cells_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/goimports"
)

// fileAfter returns the file of the last of the cells, which are numbered from first.
func fileAfter(t *testing.T, dir string, first int, sources ...string) cells.File {
	t.Helper()
	var s cells.State
	var p *cells.Program
	var err error
	for i, source := range sources {
		p, err = s.AddCell(cells.Split(first+i, source))
		if err != nil {
			t.Fatal(err)
		}
	}
	file, err := goimports.File(p, dir)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestSpecialLines(t *testing.T) {
	cell := cells.Split(1, "!*echo a \\\r\nb\r\n//gonb:%env A \"x \\\"y\\\"\"\n%% --n \"\" 2\nf()")
	want := []cells.Command{
		{Line: 1, Name: "!*", Args: []string{"echo a  b"}},
		{Line: 3, Name: "%env", Args: []string{"A", `x "y"`}},
	}
	wantArgs := []string{"--n", "", "2"}
	var s cells.State
	program, err := s.AddCell(cell)
	if err != nil || !reflect.DeepEqual(cell.Commands, want) ||
		!reflect.DeepEqual(program.Args, wantArgs) {
		t.Errorf("got %+v and %+v: %v", cell.Commands, program, err)
	}
	if program, _ := s.AddCell(cells.Split(1, "%%\n \n!ls")); program != nil {
		t.Error("special lines alone were taken for code")
	}
}

// cmd/gdkit/test/e2e checks these rules against GoNB itself.
func TestWhatAProgramHolds(t *testing.T) {
	for _, c := range []struct {
		cells      []string
		has, lacks string
	}{
		{
			[]string{"func f() int { return 1 }", "func f() int { return 2 }"},
			"return 2", "return 1",
		},
		{[]string{"%%\nlocal := 1", "var a int"}, "func main() { flag.Parse() }", "local"},
		{[]string{"var y, x int = f(), g()"}, "\tx int = g()\n\ty int = f()\n", "y, x"},
		{[]string{"var y, x = f()", "var z int"}, "\ty, x = f()\n\tz int\n", "x = f()\n\ty"},
		{[]string{"var y, x = f()", "var x int"}, "x int", "f()"},
		{[]string{"var _ = f()", "var _ = g()"}, "\t_ = f()\n\t_ = g()\n", "~"},
		{[]string{"const (\n\ta = iota\n\tb\n)", "const a = 5"}, "const a = 5", "iota"},
		{
			[]string{
				"type T[K any] int\nfunc (t *T[K]) M() { old() }",
				"func (t T[V]) M() { recent() }",
			},
			"recent", "old",
		},
		{[]string{"//go:noinline\nfunc init_b() {}"}, "//go:noinline\nfunc init() {}", "init_b"},
		{[]string{"import \"net/url\"", "%%\nshow.Display(1)"}, `gdkit/gdkit/show"`, "url"},
		{
			[]string{"import \"example.org/stat/v2\"\n%%\nstat.Mean()"},
			`"example.org/stat/v2"`, "gonum",
		},
		{[]string{"var mat struct{ N int }\n%%\nprintln(mat.N)"}, "mat.N", "gonum"},
	} {
		file := fileAfter(t, t.TempDir(), 1, c.cells...).String()
		if !strings.Contains(file, c.has) || strings.Contains(file, c.lacks) {
			t.Errorf("%q should have %q and lack %q:\n%s", c.cells, c.has, c.lacks, file)
		}
	}
}

func TestAFileBesideTheCellKeepsItsNames(t *testing.T) {
	dir := t.TempDir()
	const helper = "package main\nimport \"fmt\"\nvar show fmt.Stringer\n"
	if err := os.WriteFile(filepath.Join(dir, "helper.go"), []byte(helper), 0o644); err != nil {
		t.Fatal(err)
	}
	file := fileAfter(t, dir, 1, "%%\nfmt.Println(show.String())").String()
	if strings.Contains(file, "gdkit") || !strings.Contains(file, `"fmt"`) {
		t.Error(file)
	}
}

func TestEachLineKnowsItsCell(t *testing.T) {
	sources := []string{
		"import \"os\"\n\nvar a, b = 1,\n\t[]int{\n\t\t2,\n\t}",
		"%env A b\n%%\n!ls\nos.Exit(a)",
	}
	file := fileAfter(t, t.TempDir(), 4, sources...)
	lines := strings.Split(file.String(), "\n")
	build := cells.Build{File: file, Folder: "here"}
	for text, want := range map[string]string{
		`"os"`:         "cell 4, line 1",
		"a = 1":        "cell 4, line 3",
		"2,":           "cell 4, line 5",
		"os.Exit(a)":   "cell 5, line 4",
		"package main": "main.go:1",
	} {
		number := 1 + strings.Count(strings.SplitN(file.String(), text, 2)[0], "\n")
		if got, _ := build.Locate(fmt.Sprintf("./here/main.go:%d:7", number)); got != want {
			t.Errorf("%q is placed at %v, want %v", lines[number-1], got, want)
		}
	}
	if moved := fileAfter(t, t.TempDir(), 9, sources...); moved.String() != file.String() {
		t.Error("moving the cells changed their program, so it would be linked again")
	}
}

func TestAMistakeNamesItsLineAndChangesNothing(t *testing.T) {
	var s cells.State
	for source, line := range map[string]int{
		"!ls\nvar a = 1\n\nprintln(a)": 4,
		"%%\nif true {\n":              3,
		"var a = `\n":                  1,
	} {
		if _, err := s.AddCell(cells.Split(1, source)); err == nil {
			t.Errorf("%q was accepted", source)
		} else if mistake, _ := errors.AsType[*cells.Error](err); mistake.Line != line {
			t.Errorf("%q: %v, want line %d", source, err, line)
		}
	}
	program, _ := s.AddCell(cells.Split(2, "var b = 2"))
	file, err := goimports.File(program, t.TempDir())
	if err != nil || strings.Contains(file.String(), "a = ") {
		t.Errorf("a cell with a mistake left something behind: %v\n%s", err, file)
	}
}
