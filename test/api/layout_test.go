package api

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

const module = "github.com/gdkit-go/gdkit"

// The parts of the module, from the bottom up, as docs/code.md draws them. A package belongs to the
// longest of these folders that holds it, and may import from that part and those before it.
var layers = []string{
	"internal/reflection", "internal/output", "internal/numeric", "internal/constraint",
	"internal/glm", "internal/known", "internal/converge", "internal/draw",
	"gdkit", "gdkit/objective", "internal/problem", "gdkit/theory", "gdkit/show",
	"widgets", "datasets", "exercise",
	"cmd/gdkit/internal/host", "cmd/gdkit/internal/notebook",
	"cmd/gdkit/internal/site", "cmd/gdkit/internal/lab",
	"", "cmd", "internal/testenv/problems", "bench", "internal/testenv", "test", "cmd/gdkit/test",
}

// What some packages may not link at all, even though it lies beneath them. What is barred to a
// package is barred to those that it imports.
var barred = map[string][]string{
	"gdkit/theory": {
		"internal/draw", "internal/output/view", "internal/output/display", "gonum.org/v1/plot",
	},
	"datasets": {"internal/draw", "gonum.org/v1/plot"},
}

func local(p *packages.Package) string {
	return strings.TrimPrefix(strings.TrimPrefix(p.PkgPath, module), "/")
}

func within(path, folder string) bool {
	return path == folder || strings.HasPrefix(path, folder+"/")
}

func layerOf(p *packages.Package) int {
	layer := -1
	for i, folder := range layers {
		if within(local(p), folder) && (layer < 0 || len(folder) > len(layers[layer])) {
			layer = i
		}
	}
	return layer
}

func TestImportsPointOneWay(t *testing.T) {
	testenv.DependOnSource()
	mode := packages.NeedName | packages.NeedImports | packages.NeedDeps
	loaded, err := packages.Load(&packages.Config{Mode: mode, Dir: testenv.Root()}, "./...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the module does not load: ", err)
	}
	for _, p := range loaded {
		if layerOf(p) < 0 {
			t.Errorf("%s is in no part of the module", local(p))
		}
		for _, imported := range p.Imports {
			if within(imported.PkgPath, module) && layerOf(imported) > layerOf(p) {
				t.Errorf("%s imports %s, which lies above it", local(p), local(imported))
			}
		}
	}
	for folder, bars := range barred {
		i := slices.IndexFunc(loaded, func(p *packages.Package) bool { return local(p) == folder })
		for linked := range packages.Postorder(loaded[i : i+1]) {
			if slices.ContainsFunc(bars, func(bar string) bool { return within(local(linked), bar) }) {
				t.Errorf("%s links %s", folder, linked.PkgPath)
			}
		}
	}
	entries, err := os.ReadDir(filepath.Join(testenv.Root(), "internal"))
	if err != nil || len(entries) > 10 {
		t.Errorf("internal/ has %d entries, and should have ten at most: %v", len(entries), err)
	}
}
