package lab

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit/internal/host/safefile"
)

// LayOut copies into dir the files that are not there yet. It never replaces one.
func LayOut(course fs.FS, dir string) error {
	return fs.WalkDir(course, ".", func(name string, entry fs.DirEntry, err error) error {
		target := filepath.Join(dir, name)
		switch {
		case err != nil:
			return err
		case entry.IsDir() && entry.Name() == ".ipynb_checkpoints":
			return fs.SkipDir
		case entry.IsDir():
			return os.MkdirAll(target, 0o755)
		}
		if _, err := os.Lstat(target); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		content, err := fs.ReadFile(course, name)
		if err != nil {
			return err
		}
		return safefile.Write(target, content)
	})
}
