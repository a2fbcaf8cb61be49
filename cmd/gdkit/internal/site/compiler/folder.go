package compiler

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/editor"
	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

// folder is what will be written: a manifest for each page, and the parts that they name.
type folder struct {
	dir         string
	cache       string              // where parts are cached between runs, if anywhere
	pages       map[string]manifest // by the name of the file
	parts       map[string]part     // the tools and the packages
	data        map[string]part     // the lecturer's data files
	licenceDirs map[string]string   // folders that may hold licences, and the code that they cover
}

func newFolder(beside, cache string) *folder {
	f := &folder{
		dir:         filepath.Join(beside, editor.Folder),
		pages:       map[string]manifest{},
		parts:       map[string]part{},
		data:        map[string]part{},
		licenceDirs: map[string]string{},
	}
	if cache != "" {
		f.cache = filepath.Join(cache, "compiler")
	}
	return f
}

// Folders returns the folders that are written into for the pages in dir.
func Folders(dir string) []string {
	top := filepath.Join(dir, editor.Folder)
	return []string{top, filepath.Join(top, partsFolder)}
}

// CheckReplaceable returns an error if the compiler's folder would replace a file that gdkit did
// not write.
func CheckReplaceable(dir string, notebooks []*nbformat.Notebook) error {
	openings := map[string]string{licenceFile: licenceOpening}
	for _, n := range notebooks {
		openings[editor.Script(n)] = delivery
	}
	for file, opening := range openings {
		path := filepath.Join(dir, editor.Folder, file)
		content, _ := os.ReadFile(path) // a missing file reads as empty
		if len(content) > 0 && !bytes.HasPrefix(content, []byte(opening)) {
			return fmt.Errorf("%s is there already, and gdkit did not write it\n"+
				"Nothing is written. Move or delete it, or give --out another folder", path)
		}
	}
	return nil
}

const partsFolder = "parts"

var partFile = regexp.MustCompile(`^([0-9a-f]{16})\.js$`)

func partPath(dir, name string) string { return filepath.Join(dir, partsFolder, name+".js") }

// write writes the manifests after the parts, so that an interrupted run leaves no manifest that
// names a missing part.
func (f *folder) write(ctx context.Context) error {
	all := maps.Clone(f.parts)
	maps.Copy(all, f.data)
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for name, create := range all {
		workers.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			script, err := create()
			if err != nil {
				return err
			}
			return writeIfChanged(partPath(f.dir, name), script)
		})
	}
	if err := workers.Wait(); err != nil {
		return err
	}
	for file, m := range f.pages {
		if err := m.write(filepath.Join(f.dir, file)); err != nil {
			return err
		}
	}
	return f.removeUnused()
}

func writeIfChanged(path string, content []byte) error {
	if present, err := os.ReadFile(path); err == nil && bytes.Equal(present, content) {
		return nil
	}
	return safefile.WriteAll(path, content)
}

func (f *folder) hasPageFor(manifestFile string) bool {
	_, err := os.Stat(filepath.Join(filepath.Dir(f.dir), pageOf(manifestFile)))
	return !errors.Is(err, fs.ErrNotExist)
}

// removeUnused removes the manifests of pages that are gone, and the parts that no page needs.
// Pages of earlier runs keep theirs.
func (f *folder) removeUnused() (err error) {
	needed := map[string]bool{}
	for file, m := range readManifests(f.dir) {
		if !f.hasPageFor(file) {
			err = errors.Join(err, os.Remove(filepath.Join(f.dir, file)))
			continue
		}
		for _, name := range slices.AppendSeq(m.Parts, maps.Values(m.Files)) {
			needed[name] = true
		}
	}
	entries, _ := os.ReadDir(filepath.Join(f.dir, partsFolder)) // a folder that is not there has none
	for _, entry := range entries {
		match := partFile.FindStringSubmatch(entry.Name())
		if match != nil && !needed[match[1]] {
			err = errors.Join(err, os.Remove(partPath(f.dir, match[1])))
		}
	}
	return err
}
