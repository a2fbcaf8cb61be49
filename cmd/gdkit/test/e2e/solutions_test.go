package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func TestASolutionRunsOnlyWhenAskedFor(t *testing.T) {
	t.Parallel()
	notebook := func(answer string) string {
		return testenv.Notebook(t, testenv.SetUp,
			"[exercise]const answer = 0\n%%\nshow.Exercise(answer == 42, \"\")",
			"[solution]md:```go\nconst answer = "+answer+"\n```")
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
exercise.Function[func(z, a float64) float64]{
	Right: math.Max,
	Run:   func(t *exercise.Trial, f func(z, a float64) float64) { t.Step(f(1, 2)) },
}.Check(later)`)
	contains(t, succeeds(t, gdkit("run", path)), "panic(exercise.Unwritten) in earlier,")
}

func TestNotebooksAreWrittenOutForStudents(t *testing.T) {
	t.Parallel()
	path := testenv.Notebook(t, "md:![a](a%20b.png)", "[exercise]%%\nfmt.Println(os.ReadFile(\"data/x.csv\"))",
		"[solution]md:secret prose", "[solution]%%\nfmt.Println(os.ReadFile(\"secret.txt\"))")
	for _, name := range []string{"a b.png", "data/x.csv", "secret.txt"} {
		testenv.WriteFile(t, filepath.Join(filepath.Dir(path), name), "1")
	}
	before := readFile(path)
	out := filepath.Join(t.TempDir(), "week 3")
	copied := filepath.Join(out, "mine.ipynb")

	said := succeeds(t, gdkit("notebooks", "--no-solutions", "--file", "data/x.csv", "--out", out, path))
	contains(t, said, "a b.png", "x.csv", copied)
	cells := must(nbformat.Read(copied)).Cells
	files := must(filepath.Glob(filepath.Join(out, "[^.]*")))
	if len(cells) != 2 || len(files) != 3 || strings.Contains(readFile(copied), "secret") {
		t.Error("a solution got out:", readFile(copied))
	}

	fails(t, gdkit("notebooks", "--out", out, path), copied, "--replace")
	succeeds(t, gdkit("notebooks", "--replace", "--out", out, path))
	contains(t, readFile(copied), "<details>", "secret prose", "secret.txt")
	isRunSolution := func(c *nbformat.Cell) bool { return c.Runs() && c.Tagged(nbformat.Solution) }
	if slices.ContainsFunc(must(nbformat.Read(copied)).Cells, isRunSolution) {
		t.Error("Run All would run a solution")
	}

	overwrite := gdkit("notebooks", "--no-solutions", "--replace", "--out", filepath.Dir(path), path)
	fails(t, overwrite, "the notebook itself")
	if readFile(path) != before {
		t.Error("the notebook was changed")
	}
}

func TestNothingOfASolutionIsHandedOut(t *testing.T) {
	t.Parallel()
	path := testenv.Notebook(t,
		"[exercise]func bestStep() float64 { return 0 }",
		"[solution]func bestStep() float64 { return 1.0 / 8 }",
		"%%\nfmt.Println(\"your step is\", bestStep())",
		"[remove-cell]%%\nfmt.Println(\"a private note\")")
	testenv.Replace(t, path, `"outputs":[]`,
		`"outputs":[{"output_type":"stream","name":"stdout","text":"your step is 0.125"}]`)
	out := t.TempDir()
	succeeds(t, gdkit("handouts", "--no-compiler", "--no-solutions", "--out", out, path))
	succeeds(t, gdkit("notebooks", "--no-solutions", "--out", out, path))
	b := open(t, fileURL(filepath.Join(out, "mine.html")))
	if shown := b.cell(3).output(); shown != "your step is 0" {
		t.Errorf("the page shows %q", shown)
	}
	downloaded := string(b.download(b.MustElement(".download")))
	all := readFile(filepath.Join(out, "mine.html")) + readFile(filepath.Join(out, "mine.ipynb")) + downloaded
	for _, secret := range []string{"is 0.125", "1.0 / 8", "private note"} {
		if strings.Contains(all, secret) {
			t.Errorf("%q got out", secret)
		}
	}
}

func TestAnUntaggedSolutionStopsBothCommands(t *testing.T) {
	t.Parallel()
	const fold = "md:<details><summary>Solution</summary>\n\n12\n\n</details>"
	path := testenv.Notebook(t, "[Solution]"+fold, "[solutions]"+fold, fold)
	out := filepath.Join(t.TempDir(), "out")
	for _, command := range []string{"handouts", "notebooks"} {
		fails(t, gdkit(command, "--no-solutions", "--out", out, path),
			"cell 1: it looks", "cell 2: it looks", "cell 3: it looks", `"public"`)
	}
	answered := testenv.Notebook(t, "[exercise]const answer = 42\n%%\nshow.Exercise(answer == 42, \"\")")
	fails(t, gdkit("handouts", "--no-solutions", "--out", out, answered), "cell 1: it looks", `says "correct"`)
	if _, err := os.Stat(out); err == nil {
		t.Error("something was written")
	}
	succeeds(t, gdkit("notebooks", "--no-solutions", "--out", out)) // nothing in the course looks like one
}
