package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// Printed returns what a function writes to standard output. The test must not be parallel.
func Printed(t testing.TB, write func()) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "stdout"))
	if err != nil {
		t.Fatal(err)
	}
	defer func(stdout *os.File) { os.Stdout = stdout }(os.Stdout)
	defer file.Close()
	os.Stdout = file
	write()
	content, err := os.ReadFile(file.Name())
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
