package course

import (
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

func contents(t *testing.T, path string) string {
	t.Helper()
	file, err := os.ReadFile(path)
	if err != nil {
		t.Error(err)
	}
	return string(file)
}

// manual returns the paths of the README and the docs in a copy of the repository.
func manual(repository string) []string {
	pages, _ := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	return append(pages, filepath.Join(repository, "README.md"))
}

var goBlock = regexp.MustCompile("(?ms)^```go\n(.*?)```")

// runManual runs the Go blocks of a manual as the cells of one notebook, beside the course's
// data. Each must show something that is not an error.
func runManual(t *testing.T, repository string) {
	var cells []string
	for _, page := range manual(repository) {
		for _, block := range goBlock.FindAllStringSubmatch(contents(t, page), -1) {
			code := block[1]
			if !strings.Contains(code, "%%") && !strings.Contains(code, "func main") {
				code = "%%\n" + code
			}
			cells = append(cells, code)
		}
	}
	if len(cells) < 5 {
		t.Fatalf("the manual has only %d blocks of Go", len(cells))
	}
	n := readNotebook(t, testenv.Notebook(t, cells...))
	data := os.DirFS(filepath.Join(repository, "notebooks", "data"))
	if err := os.CopyFS(n.Beside("data"), data); err != nil {
		t.Fatal(err)
	}
	runWithoutCache(t, n)
	for _, cell := range n.Cells {
		if shown := plain(cell); shown == "" || strings.Contains(shown, "error: ") {
			t.Errorf("%s\nshows %q", cell.Source, shown)
		}
	}
}

func TestTheManualsGoRuns(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	runManual(t, root)
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	localLink := regexp.MustCompile(`\]\(((?:[^()#:\s])*)(?:#(\S+))?\)`)
	others := []string{filepath.Join(root, "CONTRIBUTING.md"), filepath.Join(root, "CHANGELOG.md")}
	for _, page := range append(manual(root), others...) {
		for _, link := range localLink.FindAllStringSubmatch(contents(t, page), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			hyphenated := strings.ToLower(strings.ReplaceAll(contents(t, target), " ", "-"))
			heading, _ := url.PathUnescape(link[2])
			if heading != "" && !strings.Contains(hyphenated, "#-"+strings.ToLower(heading)) {
				t.Errorf("%s: %s has no section %s", page, target, heading)
			}
		}
	}
}

func TestTheLectureMapNamesWhatExists(t *testing.T) {
	api := contents(t, filepath.Join(root, "test", "api", "api.txt"))
	lectures := contents(t, filepath.Join(root, "docs", "lectures.md"))
	qualifiedName := regexp.MustCompile("`(\\w+\\.\\w+)(?:\\.(\\w+))?`")
	for _, name := range qualifiedName.FindAllStringSubmatch(lectures, -1) {
		declaration := regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(name[1]) + ` .*\b` + name[2])
		if !declaration.MatchString(api) {
			t.Errorf("there is no %s", name[0])
		}
	}
}
