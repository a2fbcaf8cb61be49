package compiler

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/gdkit-go/gdkit/internal/output/safefile"
	"github.com/gdkit-go/gdkit/internal/site/editor"
)

// folder is what will be written: a manifest for each page, the parts that they name, and the licences.
type folder struct {
	dir      string
	shelf    string              // where parts are kept between runs, if anywhere
	pages    map[string]manifest // by the name of the file
	parts    map[string]part
	credited map[string]string // folders that may hold licences, and whose they are
}

func newFolder(beside, cache string) *folder {
	f := &folder{dir: filepath.Join(beside, editor.Folder), pages: map[string]manifest{}, parts: map[string]part{}, credited: map[string]string{}}
	if cache != "" {
		f.shelf = filepath.Join(cache, "compiler")
	}
	return f
}

// A manifest is the first script that a page loads. It is the Manifest of types.d.ts.
type manifest struct {
	Version                 string
	Script, Kernel, Library string            // parts
	Files                   map[string]string // the parts of its data files, by name
	Parts                   []string          // all that were written with it
}

var partFile = regexp.MustCompile(`^([0-9a-f]{16})\.js$`)

func (f *folder) partsDir() string { return filepath.Join(f.dir, "parts") }

// write puts the manifests last, so that an interrupted run leaves none that names a missing part.
func (f *folder) write(ctx context.Context, goRoot string) error {
	licences, err := f.licences(goRoot)
	if err = errors.Join(err, os.MkdirAll(f.partsDir(), 0o755)); err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(f.parts))
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for _, name := range names {
		workers.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			script, err := f.parts[name]()
			if err != nil {
				return err
			}
			return update(filepath.Join(f.partsDir(), name+".js"), script)
		})
	}
	if err := errors.Join(workers.Wait(), update(filepath.Join(f.dir, licenceFile), []byte(licences))); err != nil {
		return err
	}
	for file, m := range f.pages {
		m.Parts = names
		encoded, err := json.Marshal(m)
		if err = errors.Join(err, update(filepath.Join(f.dir, file), append([]byte(delivery), encoded...))); err != nil {
			return err
		}
	}
	clearStale(f.shelf)
	return f.sweep()
}

func update(path string, content []byte) error {
	if present, err := os.ReadFile(path); err == nil && bytes.Equal(present, content) {
		return nil
	}
	return safefile.Write(path, content)
}

// sweep removes the manifests of pages that are gone, and the parts that no page needs. Pages of earlier runs keep theirs.
func (f *folder) sweep() error {
	needed := map[string]bool{}
	entries, err := os.ReadDir(f.dir)
	for _, entry := range entries {
		var m manifest
		path := filepath.Join(f.dir, entry.Name())
		content, _ := os.ReadFile(path) // what cannot be read is no manifest of ours
		if encoded, ours := bytes.CutPrefix(content, []byte(delivery)); !ours || json.Unmarshal(encoded, &m) != nil {
			continue
		}
		if _, missing := os.Stat(filepath.Join(f.dir, "..", strings.TrimSuffix(entry.Name(), ".js")+".html")); errors.Is(missing, fs.ErrNotExist) {
			err = errors.Join(err, os.Remove(path))
			continue
		}
		for _, name := range m.Parts {
			needed[name] = true
		}
	}
	if err != nil {
		return err
	}
	entries, err = os.ReadDir(f.partsDir())
	for _, entry := range entries {
		if name := partFile.FindStringSubmatch(entry.Name()); name != nil && !needed[name[1]] {
			err = errors.Join(err, os.Remove(filepath.Join(f.partsDir(), entry.Name())))
		}
	}
	return err
}
