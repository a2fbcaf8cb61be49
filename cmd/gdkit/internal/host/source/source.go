// Package source finds gdkit's own source, which notebooks are built against.
package source

import (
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

// Find returns the folder that $GDKIT_DIR names, or else the clone that the
// working folder is in, or else the embedded copy, unpacked in the user's cache.
// A program that does not embed the source passes nil.
func Find(embedded fs.FS) (dir string, isClone bool, err error) {
	if named := os.Getenv(Variable); named != "" {
		return findNamed(named, embedded)
	}
	if clone, found := enclosingClone(); found {
		return clone, true, nil
	}
	dir, err = unpack(embedded)
	return dir, false, err
}

// enclosingClone returns the clone that the working folder is in.
func enclosingClone() (dir string, found bool) {
	dir, err := os.Getwd()
	if err != nil {
		return "", false
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if IsClone(dir) {
			return dir, true
		}
	}
	return "", false
}

func findNamed(named string, embedded fs.FS) (dir string, isClone bool, err error) {
	dir, err = filepath.Abs(named)
	if err != nil {
		return "", false, err
	}
	// Under "gdkit lab", the variable may name an unpacked copy. Checking a copy means reading all
	// of it, so only a program that can replace it does so. The kernel's stand-ins cannot, and
	// they run for every cell.
	copies, _ := copiesFolder()
	isClone = filepath.Dir(dir) != copies
	if !isClone && embedded != nil && !intact(dir) {
		dir, err = unpack(embedded)
		return dir, false, err
	}
	if !IsClone(dir) {
		return "", false, fmt.Errorf("%s is %q, which is not a clone of gdkit", Variable, named)
	}
	return dir, isClone, nil
}

// IsClone reports whether dir holds gdkit's module.
func IsClone(dir string) bool {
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
