// Package testenv finds what tests need from outside the module.
package testenv

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Root returns the module's folder.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// ReferenceData returns a path among other people's test files, or skips the test.
func ReferenceData(t testing.TB, parts ...string) string {
	t.Helper()
	dir := os.Getenv("GDKIT_REFERENCE_DATA")
	if dir == "" {
		t.Skip("GDKIT_REFERENCE_DATA does not name the folder of outside test data")
	}
	return filepath.Join(append([]string{dir}, parts...)...)
}

// Tool returns the first of the programs that is on PATH. Without one the test
// is skipped, except under .ci/run, which installs them all.
func Tool(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Lack(t, names[0]+" is not on PATH")
	return ""
}

// Lack skips a test for want of a tool, or under .ci/run fails it.
func Lack(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("GDKIT_REQUIRE_TOOLS") != "" {
		t.Fatal(what)
	}
	t.Skip(what)
}

// Slow skips the test under go test -short.
func Slow(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("too slow for -short")
	}
}

// Long skips the test unless GDKIT_LONG_TESTS is set, as it is under .ci/run. It is for
// the tests that would take a plain go test ./... beyond five minutes on two cores.
func Long(t testing.TB) {
	t.Helper()
	Slow(t)
	if os.Getenv("GDKIT_LONG_TESTS") == "" {
		t.Skip("a long test; set GDKIT_LONG_TESTS=1 to run it")
	}
}

// SeedProperties makes a package's property tests the same at each run, unless
// -rapid.seed is given. Call it from an init function.
func SeedProperties() {
	if err := flag.Set("rapid.seed", "20261221"); err != nil {
		panic(err)
	}
}

// DependOnSource is for a test that builds gdkit by itself. go test reuses a
// result unless a file that the test looked at has changed, so this looks at them all.
func DependOnSource() {
	dirs := []string{"cmd", "datasets", "exercise", "gdkit", "internal", "notebooks", "widgets"}
	visit := func(string, os.FileInfo, error) error { return nil }
	for _, dir := range dirs {
		_ = filepath.Walk(filepath.Join(Root(), dir), visit) // visit never fails
	}
}
