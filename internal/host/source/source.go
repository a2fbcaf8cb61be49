// Package source finds gdkit's own source, which notebooks are built against.
package source

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/mod/modfile"
)

const (
	// Module is gdkit's module path.
	Module = "github.com/gdkit-go/gdkit"
	// Variable names the environment variable that tells a set-up cell where the source is.
	Variable = "GDKIT_DIR"
)

// Embedded is the copy of the source inside the program. The module's root package sets it.
var Embedded fs.FS

// Find returns the folder that $GDKIT_DIR names, or else the clone that the
// working folder is in, or else the embedded copy, unpacked in the user's cache.
func Find() (dir string, isClone bool, err error) {
	if dir = os.Getenv(Variable); dir != "" {
		if !holdsModule(dir) {
			return "", false, fmt.Errorf("%s is %q, which is not a clone of gdkit", Variable, dir)
		}
		dir, err = filepath.Abs(dir)
		cache, _ := Cache()
		return dir, filepath.Dir(dir) != filepath.Join(cache, "source"), err
	}
	for dir, err = os.Getwd(); err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if holdsModule(dir) {
			return dir, true, nil
		}
	}
	dir, err = unpack()
	return dir, false, err
}

func holdsModule(dir string) bool {
	goMod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	return err == nil && modfile.ModulePath(goMod) == Module
}

// Cache returns gdkit's own folder in the user's cache, or the one that $GDKIT_CACHE names.
func Cache() (string, error) {
	if dir := os.Getenv("GDKIT_CACHE"); dir != "" {
		return filepath.Abs(dir)
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("%w; set GDKIT_CACHE to a folder that gdkit may use", err)
	}
	return filepath.Join(dir, "gdkit"), nil
}

func unpack() (string, error) {
	if Embedded == nil {
		return "", errors.New("cannot find gdkit's source: work inside a clone, or set " + Variable)
	}
	cache, err := Cache()
	if err != nil {
		return "", err
	}
	version, err := Fingerprint(Embedded)
	if err != nil {
		return "", err
	}
	dir := filepath.Join(cache, "source", version)
	if holdsModule(dir) {
		return dir, nil
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o755); err != nil {
		return "", err
	}
	draft, err := os.MkdirTemp(filepath.Dir(dir), "draft-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(draft)
	if err := errors.Join(os.CopyFS(draft, Embedded), os.Chmod(draft, 0o755)); err != nil {
		return "", err
	}
	if err := os.Rename(draft, dir); err != nil && !holdsModule(dir) { // another gdkit may have been quicker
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

// Notebooks returns the paths of the notebooks in a folder, in order.
func Notebooks(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var paths []string
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".ipynb" && entry.Name()[0] != '.' {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	if err == nil && paths == nil {
		err = fmt.Errorf("%s holds no notebook", dir)
	}
	return paths, err
}
