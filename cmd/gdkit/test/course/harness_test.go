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

var freshRuns sync.Map

func rerun(path string) (*nbformat.Notebook, error) {
	n, err := nbformat.Read(path)
	if err != nil {
		return nil, err
	}
	return n, runAgainstTheLibrary(n)
}

// runAgainstTheLibrary keeps the cells' programs where the command does, so that each saves the other from linking them.
func runAgainstTheLibrary(n *nbformat.Notebook) error {
	testenv.DependOnSource()
	cache, _ := source.Cache() // the runner can do without
	return runner.Runner{Source: testenv.Root(), Limit: 5 * time.Minute, Cache: cache}.Run(context.Background(), n)
}

// fresh returns the notebook with the outputs of a run made by this test binary.
func fresh(t *testing.T, name string) *nbformat.Notebook {
	t.Helper()
	testenv.Slow(t)
	once, _ := freshRuns.LoadOrStore(name, sync.OnceValues(func() (*nbformat.Notebook, error) {
		return rerun(filepath.Join(root, "notebooks", name+".ipynb"))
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
	out, current := output{t: t}, ""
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
