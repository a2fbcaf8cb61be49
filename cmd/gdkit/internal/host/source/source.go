// Package source finds gdkit's own source, which notebooks are built against.
package source

import (
	"fmt"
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
func Find() (dir string, isClone bool, err error) {
	if named := os.Getenv(Variable); named != "" {
		return findNamed(named)
	}
	for dir, err = os.Getwd(); err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if IsClone(dir) {
			return dir, true, nil
		}
	}
	dir, err = unpack()
	return dir, false, err
}

func findNamed(named string) (dir string, isClone bool, err error) {
	if dir, err = filepath.Abs(named); err != nil {
		return "", false, err
	}
	// Under "gdkit lab", the variable may name an unpacked copy. Only a program that could
	// replace it reads it all: the kernel's stand-ins could not, and they run for every cell.
	copies, _ := copiesFolder()
	isClone = filepath.Dir(dir) != copies
	if !isClone && Embedded != nil && !intact(dir) {
		dir, err = unpack()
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
