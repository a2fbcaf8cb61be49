package api

import (
	"encoding/json"
	"flag"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

var (
	record  = flag.Bool("record", false, "write api.txt anew, for a release")
	release = flag.String("release", testenv.Root(), "the folder of the clone that -record reads")
)

// A program that follows the README, the manual or the course of the last release keeps working.
// Each line of api.txt is a fact that such a program may rely on, so an incompatible change makes
// a line untrue. It is text, unlike apidiff's record, so that a deliberate break can be reviewed.
func TestTheReleasedAPIStillHolds(t *testing.T) {
	testenv.DependOnSource()
	if *record {
		lines := promised(factsOf(loadLibrary(t, *release)), userDocs(t, *release))
		testenv.WriteFile(t, "api.txt", strings.Join(lines, "\n")+"\n")
	}
	recorded := strings.Split(strings.TrimSpace(contents(t, "api.txt")), "\n")
	for _, line := range broken(recorded, factsOf(loadLibrary(t, testenv.Root()))) {
		t.Errorf("a released program may rely on this, and it is no longer so: %s", line)
	}
	if t.Failed() {
		t.Log("If users gain from the break, edit api.txt and put the upgrade step in CHANGELOG.md.")
	}
}

func loadLibrary(t *testing.T, clone string) (library []*types.Package) {
	config := &packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: clone}
	loaded, err := packages.Load(config, "./gdkit/...", "./widgets", "./exercise/...", "./datasets")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the library does not load: ", err)
	}
	for _, p := range loaded {
		if !strings.Contains(p.PkgPath, "/internal/") {
			library = append(library, p.Types)
		}
	}
	return library
}

func contents(t *testing.T, path string) string {
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(file)
}

// userDocs returns the text of a clone's README and manual, and of the cells of its course.
func userDocs(t *testing.T, clone string) string {
	// Glob fails only on a malformed pattern.
	pages, _ := filepath.Glob(filepath.Join(clone, "docs", "*.md"))
	notebooks, _ := filepath.Glob(filepath.Join(clone, "notebooks", "*.ipynb"))
	if len(pages) == 0 || len(notebooks) == 0 {
		t.Fatalf("%s lacks the manual or the course", clone)
	}
	var texts []string
	for _, path := range append(pages, filepath.Join(clone, "README.md")) {
		texts = append(texts, contents(t, path))
	}
	for _, path := range notebooks {
		var notebook struct{ Cells []struct{ Source []string } }
		if err := json.Unmarshal([]byte(contents(t, path)), &notebook); err != nil {
			t.Fatal(path, err)
		}
		for _, cell := range notebook.Cells {
			texts = append(texts, cell.Source...)
		}
	}
	return strings.Join(texts, "\n")
}

var word = regexp.MustCompile(`\w+`)

// A program calls these methods without naming them, when it prints, encodes or passes a value.
var implicitMethods = []string{"String", "Error", "MarshalJSON", "UnmarshalJSON", "DoNonZero"}

// promised returns the lines of the facts that a reader of the docs may rely on, in order.
//
// A name counts as shown if it occurs in the docs as a word, in whatever sense. A type that a
// promised fact mentions is promised too, with the methods of an interface and the fields of a
// struct that is passed by value.
func promised(facts []fact, docs string) (lines []string) {
	shown := map[string]bool{}
	for _, name := range append(word.FindAllString(docs, -1), implicitMethods...) {
		shown[name] = true
	}
	needed := map[string]bool{}
	for grew := true; grew; {
		grew = false
		for _, f := range facts {
			_, unqualified, _ := strings.Cut(f.owner, ".")
			ownerCounts := shown[unqualified] || needed[f.owner]
			memberCounts := f.member == "" || shown[f.member] || needed[f.member]
			if !ownerCounts || !memberCounts || slices.Contains(lines, f.line) {
				continue
			}
			lines = append(lines, f.line)
			for _, name := range f.needs {
				needed[name] = true
			}
			grew = true
		}
	}
	slices.Sort(lines)
	return lines
}

// broken returns the recorded lines that are not true of the facts.
func broken(recorded []string, facts []fact) (lines []string) {
	holds := map[string]bool{}
	for _, f := range facts {
		holds[f.line] = true
	}
	for _, line := range recorded {
		// A pointer has the methods of the value that it points to.
		ofValue := strings.Replace(line, " has the method *", " has the method ", 1)
		if !holds[line] && !holds[ofValue] {
			lines = append(lines, line)
		}
	}
	return lines
}
