package inpage

import (
	"bytes"
	"encoding/gob"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/goimports"
	"github.com/gdkit-go/gdkit/internal/output/view"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

var library = Library{Packages: map[string]Package{
	"runtime":          {Name: "runtime", Part: "runtime"},
	"flag":             {Name: "flag", Part: "flag", Imports: []string{"fmt"}},
	"fmt":              {Name: "fmt", Part: "fmt", Imports: []string{"internal/fmtsort"}},
	"internal/fmtsort": {Name: "fmtsort", Part: "fmtsort"},
	"unicode/utf8":     {Name: "utf8", Part: "utf8"},
	"example.org/utf8": {Name: "utf8", Part: "theirs"},
	"net/http":         {Name: "http"},
	"crypto/rand":      {Name: "rand", Part: "crypto", Exports: []string{"Int", "Text"}},
	"math/rand":        {Name: "rand", Part: "v1", Exports: []string{"Float64", "Int", "Intn"}},
	"math/rand/v2":     {Name: "rand", Part: "v2", Exports: []string{"Float64", "Int", "IntN"}},
}}

const importGonbui = `import "github.com/janpfeifer/gonb/gonbui"`

// begin takes cells as testenv.Notebook does.
func begin(sources ...string) (*Run, Plan) {
	var all []Cell
	for i, source := range sources {
		c := Cell{Number: i + 1, Source: source}
		if tag, rest, ok := strings.Cut(source, "]"); ok && strings.HasPrefix(tag, "[") {
			c.Tags = []string{tag[1:]}
			c.Source = rest
		}
		c.Original, _, _ = strings.Cut(c.Source, "\n// edited")
		all = append(all, c)
	}
	r := new(Run)
	return r, r.Begin(library, all)
}

func TestWhatACellSees(t *testing.T) {
	for _, c := range []struct {
		cells      []string
		has, lacks string
	}{
		{[]string{"var a = 1", "[live]var a = 2", "var b int"}, "a = 1", "a = 2"},
		{[]string{"var a = 1\n%%\nif {", "!ls\n%wasm\nvar b = 2", "var c int"}, "a = 1\n\tb = 2", "if"},
		{[]string{"var a, b = 1, 2", "%rm a", "var c int"}, "b = 2", "a = 1"},
		{[]string{importGonbui, "var a = 1"}, "a = 1", "gonbui"},
		{[]string{"[setup]" + testenv.SetUp}, "func main", "go.work"},
	} {
		_, plan := begin(c.cells...)
		if plan.Fault != nil {
			t.Fatalf("%q: %v", c.cells, plan.Fault.Error)
		}
		code := plan.Processes[0].Texts["/cell/main.go"]
		if !strings.Contains(code, c.has) || strings.Contains(code, c.lacks) {
			t.Errorf("%q should have %q and lack %q:\n%s", c.cells, c.has, c.lacks, code)
		}
	}
}

func TestWhatCannotBeBuilt(t *testing.T) {
	for want, sources := range map[string][]string{
		"cell 1, line 2: expected":                 {"\nfunc f( {\n%%\nf()", "var a int"},
		"cell 1, line 2: This line needs a shell":  {"\n!*ls"},
		"cell 1, line 3: This line needs a shell":  {"[setup]!*true\n// edited\n!*ls"},
		"cell 1, line 1: %cd needs":                {"%cd data"},
		"cell 1, line 1: %wasm does not work":      {"%wasm"},
		"cell 1, line 1: gonbui talks to Jupyter":  {importGonbui, "%%\ngonbui.Sync()"},
		`cell 1, line 3: The package "net/http"`:   {"%%\n\nhttp.Get(``)"},
		`"internal/fmtsort" is internal`:           {"import _ \"internal/fmtsort\""},
		`"fnt" does not come with this handout. R`: {"import \"fnt\"\n%%\nfnt.Print()"},
	} {
		_, plan := begin(sources...)
		refused := plan.Fault != nil && plan.Processes == nil
		if !refused || !strings.Contains(plan.Fault.Error.Error(), want) {
			t.Errorf("%q: got %+v, want %q", sources, plan.Fault, want)
		}
	}
}

func TestEachProcessGetsWhatItNeeds(t *testing.T) {
	_, plan := begin("%env A b\n%args lost\n%%\n_ = 1", "%% --n 2\n_ = 2")
	parts := func(i int) []string { return slices.Sorted(maps.Values(plan.Processes[i].Parts)) }
	if got := parts(0); !slices.Equal(got, []string{"flag"}) {
		t.Error("the compiler gets", got)
	}
	if got := parts(1); !slices.Equal(got, []string{"flag", "fmt", "fmtsort", "runtime"}) {
		t.Error("the linker gets", got)
	}
	program := plan.Processes[2]
	if !slices.Equal(program.Args[1:], []string{"--n", "2"}) || !slices.Contains(program.Env, "A=b") {
		t.Error("the program is", program)
	}
}

func TestImportsAreThoseOfGoimports(t *testing.T) {
	for _, source := range []string{
		"%%\nrand.Float64()",
		"%%\nrand.Intn(1)",
		"%%\nrand.Int()",
		"%%\nrand.Int()\nrand.IntN(1)",
		"%%\nutf8.RuneLen(1)",
		"import \"math/rand\"\n%%\nrand.Float64()",
		"import r \"math/rand\"\nimport \"fmt\"\n%%\nr.Int()",
		"func f(fmt struct{ X int }) int { return fmt.X }",
		"%%\nfmt.Print()\nrand := struct{ Int int }{}\n_ = rand.Int",
		"import _ \"fmt\"\nimport . \"unicode/utf8\"",
	} {
		program, _ := new(cells.State).AddCell(cells.Split(1, source))
		want, err := goimports.File(program, t.TempDir())
		got, ourErr := program.File(nil, library.imports)
		paths := func(f cells.File) map[cells.Import]bool {
			all := map[cells.Import]bool{}
			for _, i := range f.Imports() {
				all[i] = true
			}
			return all
		}
		if err != nil || ourErr != nil || !maps.Equal(paths(got), paths(want)) {
			t.Errorf("%q: %v, but goimports has %v (%v, %v)",
				source, got.Imports(), want.Imports(), ourErr, err)
		}
	}
}

// running returns a run whose program has been built, and a way to display as the program would.
func running(sources ...string) (r *Run, display func(id, html string)) {
	r, _ = begin(sources...)
	r.Write("stdout", []byte("a tool's remark"))
	r.End(Exit{})
	r.End(Exit{})
	var sent bytes.Buffer
	encoder := gob.NewEncoder(&sent)
	return r, func(id, html string) {
		message := struct {
			Data      map[string]any
			DisplayID string
		}{map[string]any{"text/html": html}, id}
		if err := encoder.Encode(message); err != nil {
			panic(err)
		}
		r.Write("pipe", sent.Next(sent.Len()))
	}
}

func TestOutputsChangeInPlace(t *testing.T) {
	r, display := running("%%\n_ = 1")
	frames := view.Frames{Name: "w", Packed: "AAAA"}
	display("slot", "first")
	r.Write("stdout", []byte("\x1b[1m"+"é"[:1]))
	r.Changes()
	r.Write("stdout", []byte("é"[1:]))
	display("", "still"+frames.HTML())
	display("slot", "second")
	want := []Change{
		{Index: 0, HTML: "second"},
		{Index: 1, Text: "é"},
		{Index: 2, HTML: "still", Frames: frames},
	}
	got := r.Changes()
	again := r.Changes()
	if !reflect.DeepEqual(got, want) || len(again) > 0 {
		t.Errorf("got %+v, and then %+v", got, again)
	}
}

func TestAnExerciseIsSolvedIfEveryCheckSaysSo(t *testing.T) {
	for i, shown := range [][]view.Cell{
		{view.Correct},
		{},
		{view.Correct, view.NotYet},
		{{Text: view.Correct.HTML()}},
	} {
		r, display := running("%%\n_ = 1")
		r.Write("stdout", []byte(view.Correct.HTML()))
		for _, label := range shown {
			display("", label.HTML())
		}
		outcome := r.End(Exit{})
		if outcome.Solved != (i == 0) {
			t.Errorf("wrong about %v", shown)
		}
	}
}

func TestACrashIsTakenOutOfWhatWasPrinted(t *testing.T) {
	r, _ := running("func f() {\n\tgrow()\n}", "%%\nf()")
	r.Write("stderr", []byte("mine\nruntime: out of memory: cannot allocate\n"+
		"fatal error: out of memory\n\ngoroutine 1:\nmain.f()\n\t/cell/main.go:8 +0x1\n"))
	fault := r.End(Exit{Code: 2}).Fault
	got := fault.Error.Error()
	if !strings.HasPrefix(got, "cell 1, line 2: The program ran out of memory") ||
		!strings.HasSuffix(got, "running cell 2)") {
		t.Error("the error is", got)
	}
	if !strings.Contains(fault.Trace, "\tcell 1, line 2 +0x1") {
		t.Error("the trace is", fault.Trace)
	}
	if printed := r.Changes()[0].Text; printed != "mine\n" {
		t.Errorf("it printed %q", printed)
	}
}
