package testenv

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// SetUp is a notebook's first cell, as the course has it.
const SetUp = `!*rm -f go.work && go work init . "${GDKIT_DIR:-$GONB_DIR/..}"
%noautoget

import (
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/widgets"
)`

// Notebook writes a notebook into a new folder that has a space in its name, and returns
// its path. A cell is code unless it begins with "md:", and "[tag]" before that tags it.
func Notebook(t testing.TB, sources ...string) string {
	t.Helper()
	cells := []any{}
	for i, source := range sources {
		cells = append(cells, newCell(fmt.Sprint("c", i), source))
	}
	kernel := map[string]string{"name": "gonb", "display_name": "Go (gonb)", "language": "go"}
	file, err := json.Marshal(map[string]any{
		"nbformat":       4,
		"nbformat_minor": 5,
		"cells":          cells,
		"metadata":       map[string]any{"kernelspec": kernel},
	})
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "my notes", "mine.ipynb")
	WriteFile(t, path, string(file))
	return path
}

func newCell(id, source string) map[string]any {
	metadata := map[string]any{}
	if tag, rest, ok := strings.Cut(source, "]"); ok && strings.HasPrefix(tag, "[") {
		metadata["tags"] = []string{tag[1:]}
		source = rest
	}
	source, isMarkdown := strings.CutPrefix(source, "md:")
	cell := map[string]any{"id": id, "metadata": metadata, "cell_type": "markdown", "source": source}
	if !isMarkdown {
		cell["cell_type"] = "code"
		cell["outputs"] = []any{}
		cell["execution_count"] = nil
	}
	return cell
}
