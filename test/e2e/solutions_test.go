package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func TestASolutionRunsOnlyWhenAskedFor(t *testing.T) {
	t.Parallel()
	notebook := func(answer string) string {
		return testenv.Notebook(t, testenv.SetUp, "[exercise]const answer = 0\n%%\nshow.Exercise(answer == 42, \"\")", "[solution]md:```go\nconst answer = "+answer+"\n```")
	}
	right := notebook("42")
	if shown := succeeds(t, gdkit("run", right)); strings.Contains(shown, "correct") {
		t.Error(shown)
	}
	contains(t, succeeds(t, gdkit("run", "--solutions", right)), "correct")
	fails(t, gdkit("run", "--solutions", notebook("41")), "mine.ipynb: cell 2", `not told "correct"`)
	fails(t, gdkit("run", "--solutions", "--write", right), "--write")
}

func TestAnExerciseNamesTheFunctionThatIsUnwritten(t *testing.T) {
	t.Parallel()
	path := testenv.Notebook(t, testenv.SetUp, `func earlier(z float64) float64 { panic(exercise.Unwritten) }
func later(z, a float64) float64 { return earlier(z) }
%%
exercise.Function[func(z, a float64) float64]{Right: math.Max, Run: func(t *exercise.Trial, f func(z, a float64) float64) { t.Step(f(1, 2)) }}.Check(later)`)
	contains(t, succeeds(t, gdkit("run", path)), "panic(exercise.Unwritten) in earlier,")
}

func TestNotebooksAreWrittenOutForStudents(t *testing.T) {
	t.Parallel()
	path := testenv.Notebook(t, "md:![a](a%20b.png)", "[exercise]%%\nfmt.Println(os.ReadFile(\"data/x.csv\"))",
		"[solution]md:secret prose", "[solution]%%\nfmt.Println(os.ReadFile(\"secret.txt\"))")
	for _, name := range []string{"a b.png", "data/x.csv", "secret.txt"} {
		machine{t: t}.write(filepath.Join(filepath.Dir(path), name), "1")
	}
	before, out := text(path), filepath.Join(t.TempDir(), "week 3")
	copied := filepath.Join(out, "mine.ipynb")

	contains(t, succeeds(t, gdkit("notebooks", "--no-solutions", "--out", out, path)), "a b.png", "x.csv", copied)
	if len(must(nbformat.Read(copied)).Cells) != 2 || len(must(os.ReadDir(out))) != 3 || strings.Contains(text(copied), "secret") {
		t.Error("a solution got out:", text(copied))
	}

	fails(t, gdkit("notebooks", "--out", out, path), copied, "--replace")
	succeeds(t, gdkit("notebooks", "--replace", "--out", out, path))
	contains(t, text(copied), "<details>", "secret prose", "secret.txt")
	if slices.ContainsFunc(must(nbformat.Read(copied)).Cells, func(c *nbformat.Cell) bool { return c.Runs() && c.Tagged(nbformat.Solution) }) {
		t.Error("Run All would run a solution")
	}

	fails(t, gdkit("notebooks", "--no-solutions", "--replace", "--out", filepath.Dir(path), path), "the notebook itself")
	if text(path) != before {
		t.Error("the notebook was changed")
	}
}
