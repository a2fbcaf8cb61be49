package api

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

const sampleDocs = "Call `lib.Solve(lib.Fast{Size: 1}).Last()`, or `lib.Read(lib.File{})`."

const sampleLibrary = `package lib

func Solve(m Method, report ...func(step int)) *Run { return nil }
func Read[Row any](from Source, only ...Span) []Row { return nil }
func Unshown() {}

type Method interface{ Start(dim int) }

type Fast struct {
	Size float64
	Spare int
}

func (Fast) Start(n int) {}
func (Fast) String() string { return "" }

type Span struct{ First int }

type Run struct{}

func (*Run) Last() []float64 { return nil }
func (*Run) Extra() {}

type Source interface{ open() }

type File struct{}

func (File) open() {}
`

func sampleFacts(t *testing.T, source string) []fact {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, "lib.go", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	p, err := new(types.Config).Check("lib", positions, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return factsOf([]*types.Package{p})
}

func TestOnlyAChangeToWhatIsShownBreaksThePromise(t *testing.T) {
	recorded := promised(sampleFacts(t, sampleLibrary), sampleDocs)
	for _, c := range []struct {
		change   string
		from, to string
		breaks   bool
	}{
		{"a shown function goes", "func Solve", "func solve", true},
		{"it gains a parameter", "m Method,", "m Method, n int,", true},
		{"it is no longer variadic", "...func", "[]func", true},
		{"its type parameter is narrowed", "Row any", "Row comparable", true},
		{"a shown field changes type", "Size float64", "Size int", true},
		{"a shown method of its result goes", "Last()", "Final()", true},
		{"an interface that it needs grows", "Start(dim int)", "Start(dim int); Stop()", true},
		{"a field of its argument goes", "First int", "", true},
		{"a shown type stops implementing it", "(Fast) Start", "(*Fast) Start", true},
		{"a shown type no longer prints", "String()", "Text()", true},
		{"a type stops implementing a sealed interface", "(File) open", "(File) shut", true},

		{"a function that is not shown goes", "func Unshown() {}", "", false},
		{"such a field goes", "Spare int", "", false},
		{"such a method changes", "Extra()", "Extra(n int)", false},
		{"a function is added", "func Unshown", "func New() {}; func Unshown", false},
		{"a parameter is renamed", "m Method", "method Method", false},
		{"that of a callback is", "step int", "t int", false},
		{"that of an interface's method is", "dim int", "size int", false},
		{"a type parameter is", "Row", "R", false},
		{"a method moves to the value", "(*Run) Last", "(Run) Last", false},
		{"a sealed interface changes", "open", "begin", false},
		{"a type is declared elsewhere", "type Run struct{}", "type Run = run; type run struct{}", false},
	} {
		if !strings.Contains(sampleLibrary, c.from) {
			t.Fatalf("%s: the sample lacks %q", c.change, c.from)
		}
		changed := strings.ReplaceAll(sampleLibrary, c.from, c.to)
		lines := broken(recorded, sampleFacts(t, changed))
		if (len(lines) > 0) != c.breaks {
			t.Errorf("when %s, the broken lines are %q", c.change, lines)
		}
	}
}
