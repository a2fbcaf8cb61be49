package testenv

import (
	"os"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

// WriteFile writes a file, and any folders above it.
func WriteFile(t testing.TB, path, content string) {
	t.Helper()
	if err := safefile.WriteAll(path, []byte(content)); err != nil {
		t.Fatal(err)
	}
}

// Replace replaces pairs of strings throughout a file.
func Replace(t testing.TB, path string, pairs ...string) {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	WriteFile(t, path, strings.NewReplacer(pairs...).Replace(string(content)))
}
