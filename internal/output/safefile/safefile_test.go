//go:build unix

package safefile

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestNewFilesObeyTheUmask(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0))
	for umask, want := range map[int][2]os.FileMode{0o077: {0o600, 0o700}, 0o002: {0o664, 0o775}} {
		syscall.Umask(umask)
		path := filepath.Join(t.TempDir(), "folder", "file")
		if err := WriteAll(path, nil); err != nil {
			t.Fatal(err)
		}
		file, _ := os.Stat(path)
		folder, _ := os.Stat(filepath.Dir(path))
		if got := [2]os.FileMode{file.Mode().Perm(), folder.Mode().Perm()}; got != want {
			t.Errorf("under umask %o the modes are %v", umask, got)
		}
	}
}

func TestOnlyOldDraftsAreRemoved(t *testing.T) {
	dir := t.TempDir()
	recent := DraftPrefix() + "1"
	stays := map[string]bool{
		".gdkit-123":         false,
		DraftPrefix() + "2":  false,
		recent:               true,
		".gdkit-course.json": true,
	}
	for name := range stays {
		if err := Write(filepath.Join(dir, name), nil); err != nil {
			t.Fatal(err)
		}
		if name == recent {
			continue
		}
		anHourAgo := time.Now().Add(-time.Hour)
		if err := os.Chtimes(filepath.Join(dir, name), time.Time{}, anHourAgo); err != nil {
			t.Fatal(err)
		}
	}
	RemoveOldDrafts(dir)
	for name, want := range stays {
		if _, err := os.Stat(filepath.Join(dir, name)); (err == nil) != want {
			t.Errorf("%s: %v", name, err)
		}
	}
}
