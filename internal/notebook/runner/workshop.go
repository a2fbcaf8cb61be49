package runner

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gdkit-go/gdkit/internal/host/process"
)

// A notebook's programs are kept this long after its last run, as Go keeps what is in its own cache.
const shelfLife = 5 * 24 * time.Hour

// A workshop is the folders in which one notebook is built.
//
// Go links a program again unless the binary that it would write is there already, and
// was built from the same files in the same folder. So a notebook gets the same folders
// each time. (Go's own cache holds binaries only for "go run", which takes one program
// at a time, and merely starting it for each cell costs more than all the rest.)
type workshop struct {
	scratch  string          // for the module and the pipes; it is emptied for each run
	programs string          // for the binaries
	used     map[string]bool // those of this run
	unlock   func()
}

// openWorkshop falls back on folders for this run alone: with no cache, with one
// that cannot be written, or while another run of that name is using it.
func openWorkshop(cache, notebook string) (*workshop, error) {
	if cache != "" {
		if w, err := lastingWorkshop(filepath.Join(cache, "cells"), notebook); err == nil {
			return w, nil
		}
	}
	scratch, err := os.MkdirTemp("", "gdkit-")
	if err != nil {
		return nil, err
	}
	w := &workshop{scratch, filepath.Join(scratch, "programs"), map[string]bool{}, func() {}}
	return w, os.Mkdir(w.programs, 0o700)
}

func lastingWorkshop(shelf, notebook string) (*workshop, error) {
	name := fmt.Sprintf("%.8x", sha256.Sum256([]byte(filepath.Join(shelf, notebook))))
	// The module stays out of the cache, where a go.work in the home folder would claim it.
	w := &workshop{scratch: filepath.Join(os.TempDir(), "gdkit-"+name), programs: filepath.Join(shelf, name), used: map[string]bool{}}
	err := os.MkdirAll(shelf, 0o755)
	if err == nil {
		w.unlock, err = process.Lock(w.programs + ".lock")
	}
	if err != nil {
		return nil, err
	}
	now := time.Now()
	// Mkdir fails on a folder that someone else has put in the way.
	if err := errors.Join(os.MkdirAll(w.programs, 0o755), os.Chtimes(w.programs, now, now), os.RemoveAll(w.scratch), os.Mkdir(w.scratch, 0o700)); err != nil {
		w.unlock()
		return nil, err
	}
	clearStale(shelf)
	return w, nil
}

// clearStale drops the programs of notebooks that have not been run for a while. It may fail, since they are only a cache.
func clearStale(shelf string) {
	entries, _ := os.ReadDir(shelf)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && entry.IsDir() && time.Since(info.ModTime()) > shelfLife {
			programs := filepath.Join(shelf, entry.Name())
			if unlock, err := process.Lock(programs + ".lock"); err == nil {
				os.RemoveAll(programs)
				unlock()
			}
		}
	}
}

// binary returns the path of a program, and notes that it is still wanted.
func (w *workshop) binary(name string) string {
	w.used[name] = true
	return filepath.Join(w.programs, name)
}

// dropUnused is for the end of a whole run. It removes the programs of cells as they once were.
func (w *workshop) dropUnused() {
	entries, _ := os.ReadDir(w.programs)
	for _, entry := range entries {
		if !w.used[entry.Name()] {
			os.RemoveAll(filepath.Join(w.programs, entry.Name()))
		}
	}
}

func (w *workshop) close() {
	os.RemoveAll(w.scratch)
	w.unlock()
}
