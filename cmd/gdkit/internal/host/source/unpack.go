package source

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
)

// copiesFolder is where each version of the embedded source is unpacked, under its fingerprint.
func copiesFolder() (string, error) {
	cache, err := Cache()
	return filepath.Join(cache, "source"), err
}

// intact reports whether an unpacked copy still has the fingerprint that it is named by.
func intact(dir string) bool {
	fingerprint, err := Fingerprint(os.DirFS(dir))
	return err == nil && fingerprint == filepath.Base(dir)
}

// unpack returns a folder with the embedded source. It replaces a copy that is damaged.
func unpack(embedded fs.FS) (string, error) {
	if embedded == nil {
		return "", errors.New("cannot find gdkit's source: work inside a clone, or set " + Variable)
	}
	copies, err := copiesFolder()
	if err != nil {
		return "", err
	}
	version, err := Fingerprint(embedded)
	if err != nil {
		return "", err
	}
	dir := filepath.Join(copies, version)
	if intact(dir) {
		return dir, nil
	}
	if err := os.MkdirAll(copies, 0o777); err != nil {
		return "", err
	}
	scratch, remove, err := process.TempDir(copies)
	if err != nil {
		return "", err
	}
	defer remove()
	draft := filepath.Join(scratch, "new")
	if err := os.CopyFS(draft, embedded); err != nil {
		return "", err
	}
	if intact(dir) { // another gdkit has unpacked it meanwhile
		return dir, nil
	}
	_ = os.Rename(dir, filepath.Join(scratch, "damaged")) // usually there is no old copy
	if err := os.Rename(draft, dir); err != nil && !intact(dir) {
		return "", err
	}
	return dir, nil
}

// Fingerprint returns a short hash of the names and contents of the files.
func Fingerprint(files fs.FS) (string, error) {
	hash := sha256.New()
	err := fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		data, err := fs.ReadFile(files, path)
		fmt.Fprintf(hash, "%q %d %s", path, len(data), data)
		return err
	})
	return fmt.Sprintf("%.8x", hash.Sum(nil)), err
}
