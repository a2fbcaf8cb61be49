package api

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/moby/patternmatcher"
	"github.com/moby/patternmatcher/ignorefile"
	"golang.org/x/tools/go/packages"

	root "github.com/gdkit-go/gdkit"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// neededFiles returns what the command is built from, and the course, by their paths in the clone.
func neededFiles(t *testing.T) []string {
	testenv.DependOnSource()
	config := &packages.Config{Mode: packages.NeedFiles | packages.NeedEmbedFiles, Dir: testenv.Root()}
	loaded, err := packages.Load(config,
		"./cmd/...", "./datasets/...", "./exercise/...", "./gdkit/...", "./internal/...", "./widgets")
	if err != nil {
		t.Fatal(err)
	}
	var paths []string
	for _, p := range loaded {
		paths = slices.Concat(paths, p.GoFiles, p.OtherFiles, p.EmbedFiles, p.IgnoredFiles)
	}
	for _, pattern := range []string{
		"go.*",
		"LICENSE",
		"notebooks/[0-9][0-9]-*.ipynb",
		"notebooks/data/cycle-*",
		"cmd/gdkit/internal/site/*/wasm/*.go",
		"cmd/gdkit/internal/site/*/*/wasm/*.go",
	} {
		found, _ := filepath.Glob(filepath.Join(testenv.Root(), pattern))
		paths = append(paths, found...)
	}
	for i := range paths {
		paths[i], _ = filepath.Rel(testenv.Root(), paths[i])
	}
	return paths
}

// The matcher is Docker's own.
func TestTheImageAndTheCommandTakeOnlyTheProjectsFiles(t *testing.T) {
	file, err := os.Open(filepath.Join(testenv.Root(), ".dockerignore"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	patterns, err := ignorefile.ReadAll(file)
	if err != nil {
		t.Fatal(err)
	}
	inImage := func(path string) bool {
		ignored, err := patternmatcher.MatchesOrParentMatches(path, patterns)
		if err != nil {
			t.Fatal(err)
		}
		return !ignored
	}
	for _, path := range neededFiles(t) {
		if !inImage(path) {
			t.Errorf(".dockerignore leaves out %s", path)
		}
		mustEmbed := filepath.Dir(path) != "cmd/gdkit" && !strings.HasPrefix(path, "cmd/gdkit/test/")
		if _, err := fs.Stat(root.Source, path); err != nil && mustEmbed {
			t.Errorf("embed.go leaves out %s", path)
		}
	}
	for _, stray := range []string{
		"notebooks/marks.csv", "notebooks/data/marks.csv", "notebooks/16-exam.ipynb",
		"notebooks/answers.go", "marks.xlsx", ".env", "private/notes.md",
		"datasets/bundled/marks.csv", "internal/marks.csv", "docs/exam.md",
		"for-students/a.ipynb", "web/index.html", ".git/config",
	} {
		if inImage(stray) {
			t.Errorf("the image would take %s", stray)
		}
	}
	config := &packages.Config{Mode: packages.NeedEmbedPatterns, Dir: testenv.Root()}
	loaded, err := packages.Load(config, ".")
	if err != nil {
		t.Fatal(err)
	}
	for _, pattern := range loaded[0].EmbedPatterns {
		info, err := os.Stat(pattern)
		isOneFile := err == nil && !info.IsDir()
		if strings.Contains(pattern, filepath.Join(testenv.Root(), "notebooks")) && !isOneFile {
			t.Errorf("the command would embed whatever matches %s", pattern)
		}
	}
}
