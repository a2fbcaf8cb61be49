package course

import (
	"context"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/runner"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

const root = "../../../.."

// freshRuns holds, for each notebook's name, a function that runs it once.
var freshRuns sync.Map

func notebookPath(name string) string { return filepath.Join(root, "notebooks", name+".ipynb") }

// notebooksIn returns the paths of the course's notebooks in a copy of the repository.
func notebooksIn(t *testing.T, repository string) []string {
	t.Helper()
	paths, err := source.Notebooks(filepath.Join(repository, "notebooks"))
	if err != nil || len(paths) == 0 {
		t.Fatal("there are no notebooks:", err)
	}
	return paths
}

func readNotebook(t *testing.T, path string) *nbformat.Notebook {
	t.Helper()
	n, err := nbformat.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// runWithCache keeps the cells' programs where the command does, so that each saves the other
// from linking them.
func runWithCache(n *nbformat.Notebook) error {
	testenv.DependOnSource()
	cache, _ := source.Cache() // the runner can do without
	r := runner.Runner{Source: testenv.Root(), Limit: 5 * time.Minute, Cache: cache}
	return r.Run(context.Background(), n)
}

// runWithoutCache is for a notebook that is not today's. The cache goes by a notebook's name, so
// its programs would evict those of today's.
func runWithoutCache(t *testing.T, n *nbformat.Notebook) {
	t.Helper()
	testenv.DependOnSource()
	r := runner.Runner{Source: testenv.Root(), Limit: time.Minute}
	if err := r.Run(t.Context(), n); err != nil {
		t.Fatal(err)
	}
}

// fresh returns the notebook with the outputs of a run made by this test binary.
func fresh(t *testing.T, name string) *nbformat.Notebook {
	t.Helper()
	testenv.Slow(t)
	once, _ := freshRuns.LoadOrStore(name, sync.OnceValues(func() (*nbformat.Notebook, error) {
		n, err := nbformat.Read(notebookPath(name))
		if err != nil {
			return nil, err
		}
		return n, runWithCache(n)
	}))
	n, err := once.(func() (*nbformat.Notebook, error))()
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// output is some of a notebook's output, as text.
type output struct {
	t    *testing.T
	text string
}

// section returns what the cells under a "## heading" show.
func section(t *testing.T, notebook, heading string) output {
	t.Helper()
	out := output{t: t}
	current := ""
	for _, cell := range fresh(t, notebook).Cells {
		for line := range strings.Lines(string(cell.Source)) {
			if title, ok := strings.CutPrefix(line, "## "); ok && cell.Type == "markdown" {
				current = strings.TrimSpace(title)
			}
		}
		for _, o := range cell.Outputs {
			if current == heading {
				out.text += o.Plain() + "\n"
			}
		}
	}
	if out.text == "" {
		t.Fatalf("%s has no output under the heading %q", notebook, heading)
	}
	return out
}

func squeeze(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r == ' ' }), " ")
}

// has requires each phrase. Runs of spaces count as one.
func (o output) has(phrases ...string) output {
	o.t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(squeeze(o.text), phrase) {
			o.t.Errorf("no %q in:\n%s", phrase, o.text)
		}
	}
	return o
}

// from drops all that comes before the phrase.
func (o output) from(phrase string) output {
	o.t.Helper()
	at := strings.Index(squeeze(o.text), phrase)
	if at < 0 {
		o.t.Fatalf("no %q in:\n%s", phrase, o.text)
	}
	return output{o.t, squeeze(o.text)[at:]}
}

// row returns the rest of the first line that begins with these words.
func (o output) row(words string) output {
	o.t.Helper()
	for line := range strings.Lines(o.text) {
		if rest, ok := strings.CutPrefix(squeeze(strings.TrimSpace(line))+" ", words+" "); ok {
			return output{o.t, rest}
		}
	}
	o.t.Fatalf("no line begins with %q in:\n%s", words, o.text)
	return o
}

var (
	number = regexp.MustCompile(`-?\b(\d{1,3}(,\d{3})+\b|\d+(\.\d+)?(e[-+]?\d+)?)`)
	detail = regexp.MustCompile(`(^| )\[.*?\](\s|$)`)
)

func numbersIn(text string) (values []float64) {
	for _, written := range number.FindAllString(text, -1) {
		value, _ := strconv.ParseFloat(strings.ReplaceAll(written, ",", ""), 64)
		values = append(values, value)
	}
	return values
}

// numbers returns the numbers, except those in a table's [small print].
func (o output) numbers() []float64 { return numbersIn(detail.ReplaceAllString(o.text, " ")) }

// near requires that the first numbers are these, to within an absolute tolerance.
func (o output) near(tolerance float64, want ...float64) {
	o.t.Helper()
	got := o.numbers()
	for i, x := range want {
		if i >= len(got) || !(math.Abs(got[i]-x) <= tolerance) {
			o.t.Errorf("got %v, want %v within %v, in:\n%s", got, want, tolerance, o.text)
			return
		}
	}
}
