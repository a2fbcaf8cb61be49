package course

import (
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/runner"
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

func manual() []string {
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	return append(pages, filepath.Join(root, "README.md"))
}

func TestTheManualsGoRuns(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	var cells []string
	for _, page := range manual() {
		for _, block := range regexp.MustCompile("(?ms)^```go\n(.*?)```").FindAllStringSubmatch(contents(t, page), -1) {
			if !strings.Contains(block[1], "%%") && !strings.Contains(block[1], "func main") {
				block[1] = "%%\n" + block[1]
			}
			cells = append(cells, block[1])
		}
	}
	n, err := nbformat.Read(testenv.Notebook(t, cells...))
	if err != nil || len(cells) < 5 || os.CopyFS(filepath.Join(filepath.Dir(n.Path), "data"), os.DirFS(filepath.Join(root, "notebooks", "data"))) != nil {
		t.Fatal(len(cells), err)
	}
	if err := (runner.Runner{Source: testenv.Root(), Limit: time.Minute}).Run(t.Context(), n); err != nil {
		t.Fatal(err)
	}
	for _, cell := range n.Cells {
		if shown := plain(cell); shown == "" || strings.Contains(shown, "error: ") {
			t.Errorf("%s\nshows %q", cell.Source, shown)
		}
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	for _, page := range manual() {
		for _, link := range regexp.MustCompile(`\]\(((?:[^()#:\s])*)(?:#(\S+))?\)`).FindAllStringSubmatch(contents(t, page), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			heading, _ := url.PathUnescape(link[2])
			if !strings.Contains(strings.ToLower(strings.ReplaceAll(contents(t, target), " ", "-")), strings.ToLower("#-"+heading)) && heading != "" {
				t.Errorf("%s: %s has no section %s", page, target, heading)
			}
		}
	}
}

func TestTheLectureMapNamesWhatExists(t *testing.T) {
	api := contents(t, filepath.Join(root, "test", "api", "api.txt"))
	for _, name := range regexp.MustCompile("`(\\w+\\.\\w+)(?:\\.(\\w+))?`").FindAllStringSubmatch(contents(t, filepath.Join(root, "docs", "lectures.md")), -1) {
		if !regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(name[1]) + ` .*\b` + name[2]).MatchString(api) {
			t.Errorf("there is no %s", name[0])
		}
	}
}
