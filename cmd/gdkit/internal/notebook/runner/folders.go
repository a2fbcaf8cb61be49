package runner

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
)

// A notebook's programs are kept this long after its last run, as Go keeps what is in its own
// cache.
const keptFor = 5 * 24 * time.Hour

// buildFolders is where one notebook is built.
//
// Go links a program again unless the binary that it would write is there already, and
// was built from the same files in the same folder. So a notebook gets the same folders
// each time. (Go's own cache holds binaries only for "go run", which takes one program
// at a time, and merely starting it for each cell costs more than all the rest.)
type buildFolders struct {
	scratch  string // for the module and the pipes; it is emptied for each run
	programs *programs
	cleanups []func()
}

// openBuildFolders falls back on folders for this run alone: with no cache, with one
// that cannot be written, or while another run of that name is using it.
func openBuildFolders(cache, notebook string) (*buildFolders, error) {
	if cache != "" {
		f := &buildFolders{}
		if err := f.openInCache(filepath.Join(cache, "cells"), notebook); err == nil {
			return f, nil
		}
		f.close()
	}
	scratch, remove, err := process.TempDir("")
	if err != nil {
		return nil, err
	}
	f := &buildFolders{
		scratch:  scratch,
		programs: newPrograms(filepath.Join(scratch, "programs"), ""),
		cleanups: []func(){remove},
	}
	if err := os.Mkdir(f.programs.dir, 0o700); err != nil {
		f.close()
		return nil, err
	}
	return f, nil
}

func (f *buildFolders) openInCache(cache, notebook string) error {
	name := fmt.Sprintf("%.8x", sha256.Sum256([]byte(filepath.Join(cache, notebook))))
	kept := filepath.Join(cache, name)
	if err := os.MkdirAll(kept, 0o777); err != nil {
		return err
	}
	unlock, err := process.Lock(kept + ".lock")
	if err != nil {
		return err
	}
	f.cleanups = append(f.cleanups, unlock)
	now := time.Now()
	if err := os.Chtimes(kept, now, now); err != nil {
		return err
	}
	clearStale(cache)

	// The module stays out of the cache, where a go.work in the home folder would apply to it.
	f.scratch = filepath.Join(os.TempDir(), "gdkit-"+name)
	f.programs = newPrograms(filepath.Join(kept, "unpacked"), kept)
	return errors.Join(f.makeTemporary(f.scratch), f.makeTemporary(f.programs.dir))
}

// makeTemporary makes an empty folder that lasts for this run.
func (f *buildFolders) makeTemporary(dir string) error {
	// Mkdir fails on a folder that someone else has put in the way.
	if err := errors.Join(os.RemoveAll(dir), os.Mkdir(dir, 0o700)); err != nil {
		return err
	}
	remove, err := process.MarkTemporary(dir)
	if err == nil {
		f.cleanups = append(f.cleanups, remove)
	}
	return err
}

func (f *buildFolders) close() {
	for _, cleanup := range slices.Backward(f.cleanups) {
		cleanup()
	}
}

// clearStale drops the programs of notebooks that have not been run for a while.
// It may fail, since they are only a cache.
func clearStale(cache string) {
	entries, _ := os.ReadDir(cache)
	for _, entry := range entries {
		info, err := entry.Info()
		if err != nil || !entry.IsDir() || time.Since(info.ModTime()) <= keptFor {
			continue
		}
		kept := filepath.Join(cache, entry.Name())
		if unlock, err := process.Lock(kept + ".lock"); err == nil {
			os.RemoveAll(kept)
			unlock()
		}
	}
}
