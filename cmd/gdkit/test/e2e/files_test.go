package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

func exists(path ...string) bool {
	_, err := os.Stat(filepath.Join(path...))
	return err == nil
}

// dataOf returns where a page's data files are, by name.
func dataOf(t *testing.T, out, page string) map[string]string {
	var manifest struct{ Files map[string]string }
	_, encoded, _ := strings.Cut(readFile(filepath.Join(out, "compiler", page+".js")), "=")
	if err := json.Unmarshal([]byte(encoded), &manifest); err != nil {
		t.Fatal(err)
	}
	for name, part := range manifest.Files {
		manifest.Files[name] = filepath.Join(out, "compiler", "parts", part+".js")
	}
	return manifest.Files
}

func TestAPageGetsOnlyDeclaredFilesAndLosesThemAgain(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	buildCompiler(t)
	path := testenv.Notebook(t, `%%
fmt.Println("../private/marks.csv", "mine.ipynb")
fmt.Println(len(gdkit.Must(os.ReadFile("rain.csv"))))`)
	out := t.TempDir()
	dir := filepath.Dir(path)
	other := filepath.Join(dir, "other.ipynb")
	testenv.WriteFile(t, other, readFile(testenv.Notebook(t, "%%\nprintln(6 * 7)")))
	for _, name := range []string{"../private/marks.csv", "rain.csv"} {
		testenv.WriteFile(t, filepath.Join(dir, name), "in "+name)
	}
	undeclared := readFile(path)
	for _, flag := range []string{"--no-compiler", "--no-compiler=false"} {
		testenv.Replace(t, path, `"kernelspec":`, `"gdkit":{"files":["rain.csv"]},"kernelspec":`)
		said := succeeds(t, gdkit("handouts", "--out", out, path, other))
		contains(t, said, "cell 1: ../private/marks.csv is not handed out", `--file "../private/marks.csv"`,
			"mine.ipynb is not handed out", "with rain.csv")
		data := dataOf(t, out, "mine")
		if len(data) != 1 || !exists(data["rain.csv"]) || len(dataOf(t, out, "other")) != 0 {
			t.Fatalf("the page has %v", data)
		}
		testenv.WriteFile(t, path, undeclared)
		succeeds(t, gdkit("handouts", flag, "--out", out, path))
		if exists(data["rain.csv"]) {
			t.Errorf("with %s, a file that is no longer declared stays", flag)
		}
	}
	b := openToEdit(t, fileURL(filepath.Join(out, "mine.html")))
	contains(t, b.MustElement("main").MustText(), "The file rain.csv was not handed out")
	contains(t, b.cell(1).run(), "rain.csv", "That file was not handed out")
	b.MustElement("a[rel=next]").MustClick()
	b.await(`() => document.title === "other" && document.readyState === "complete"`)
	contains(t, b.cell(1).write("%%\nprintln(6 * 9)").run(), "54")
}

func TestACopyGetsOnlyDeclaredFilesAndLosesThemAgain(t *testing.T) {
	t.Parallel()
	path := testenv.Notebook(t, "%%\nprint(\"../shared/x.csv\", \"data/rain.csv\", \"marks.csv\")")
	out := t.TempDir()
	dir := filepath.Dir(path)
	for _, name := range []string{"../shared/x.csv", "data/rain.csv", "marks.csv", "edited.csv"} {
		testenv.WriteFile(t, filepath.Join(dir, name), "in "+name)
	}
	write := func(flags ...string) string {
		return succeeds(t, gdkit(append([]string{"notebooks", "--replace", "--out", out, path}, flags...)...))
	}
	// The last release wrote no record, and copied each file that a cell named.
	testenv.WriteFile(t, filepath.Join(out, "mine.ipynb"), readFile(path))
	testenv.WriteFile(t, filepath.Join(out, "marks.csv"), "in marks.csv")
	contains(t, write("--file", "data", "--file", "edited.csv"), `--file "marks.csv"`, "Removed")
	if exists(out, "marks.csv") || !exists(out, "data/rain.csv") {
		t.Error("the folder should have the declared files alone")
	}

	testenv.WriteFile(t, filepath.Join(out, "edited.csv"), "someone's work")
	contains(t, write("--file", "../shared/x.csv"), "edited.csv is no longer handed out, but it stays")
	moved := !exists(out, "mine.ipynb") && exists(out, "my notes/mine.ipynb")
	if !moved || exists(out, "data") || !exists(out, "shared/x.csv") || !exists(out, "edited.csv") {
		t.Error("the copy should lie where its path to the shared file holds, with nothing else of ours")
	}
}

func TestAFileOfTheLecturersStopsTheBuild(t *testing.T) {
	t.Parallel()
	for _, file := range []string{"index.html", "compiler/mine.js", "compiler/LICENSES.txt"} {
		out := t.TempDir()
		testenv.WriteFile(t, filepath.Join(out, file), "by hand")
		cmd := gdkit("handouts", "--out", out, testenv.Notebook(t, "md:# Title"))
		fails(t, cmd, filepath.Join(out, file), "gdkit did not write it")
		if readFile(filepath.Join(out, file)) != "by hand" || exists(out, "mine.html") {
			t.Errorf("with %s in the way, the folder was changed", file)
		}
	}
}
