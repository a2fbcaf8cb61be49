// Package copies writes notebooks into a folder for students, with their files.
package copies

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// A Folder collects what is to be written. Its paths are relative to the folder, with slashes.
type Folder struct {
	dir      string
	contents map[string][]byte
	record   record
	previous map[string]string // digests of the files that came with the notebooks before, by path
	sources  []os.FileInfo     // the lecturer's own files, which are never replaced or removed
	warnings []error
}

// Open reads what earlier builds wrote into dir.
func Open(dir string) (*Folder, error) {
	r, err := readRecord(dir)
	f := &Folder{
		dir:      dir,
		contents: map[string][]byte{},
		record:   r,
		previous: map[string]string{},
	}
	return f, err
}

// Add adds a notebook of the given cells, with its declared files and the images in its Markdown.
func (f *Folder) Add(n *nbformat.Notebook, cells []*nbformat.Cell, declared publish.Files) error {
	subdir, err := subdirFor(n, declared)
	if err != nil {
		return err
	}
	encoded, err := n.Encode(cells)
	if err != nil {
		return err
	}
	name := filepath.Base(n.Path)
	files := maps.Clone(declared)
	files[name] = encoded
	f.addImages(n, cells, files)

	if digests, isRecorded := f.record.Notebooks[name]; isRecorded {
		maps.Copy(f.previous, digests)
	} else {
		f.inferPrevious(n, declared)
	}
	f.record.Notebooks[name] = map[string]string{}
	for file, content := range files {
		target := path.Join(subdir, file)
		if other, taken := f.contents[target]; taken && !bytes.Equal(other, content) {
			return fmt.Errorf("two files would both be %s; rename one", f.diskPath(target))
		}
		f.contents[target] = content
		f.addSource(n, file)
		// With --out above the notebook, the target may be the original file. That stays out of
		// the record, so that no later build removes it.
		if !f.isSource(target) {
			f.record.Notebooks[name][target] = digest(content)
		}
	}
	if f.isSource(path.Join(subdir, name)) {
		return fmt.Errorf("%s is the notebook itself; give --out another folder", n.Path)
	}
	return nil
}

func (f *Folder) diskPath(file string) string { return filepath.Join(f.dir, file) }

func (f *Folder) addSource(n *nbformat.Notebook, file string) {
	if info, err := os.Stat(n.Beside(file)); err == nil {
		f.sources = append(f.sources, info)
	}
}

// subdirFor returns the folder of the notebook's copy. If a declared file lies above the notebook,
// the copy goes into folders named as the notebook's are, so that the path to the file still holds.
func subdirFor(n *nbformat.Notebook, declared publish.Files) (subdir string, err error) {
	depth := 0
	for name := range declared {
		elements := strings.Split(name, "/")
		levelsUp := slices.IndexFunc(elements, func(e string) bool { return e != ".." })
		depth = max(depth, levelsUp)
	}
	dir, err := filepath.Abs(filepath.Dir(n.Path))
	for range depth {
		if dir == filepath.Dir(dir) {
			return "", fmt.Errorf("%s declares a file above the root of the disk", n.Path)
		}
		subdir = path.Join(filepath.Base(dir), subdir)
		dir = filepath.Dir(dir)
	}
	return subdir, err
}

// addImages adds to files the images that the Markdown cells show.
func (f *Folder) addImages(n *nbformat.Notebook, cells []*nbformat.Cell, files publish.Files) {
	for _, cell := range cells {
		if cell.Type != "markdown" {
			continue
		}
		for _, name := range markdown.ImageFiles(string(cell.Source)) {
			name = path.Clean(name)
			content, err := os.ReadFile(n.Beside(name))
			if _, isDeclared := files[name]; isDeclared || err != nil {
				continue
			}
			if filepath.IsLocal(name) {
				files[name] = content
			} else {
				mention := publish.Mention{Notebook: n, Cell: cell.Number, File: name}
				f.warnings = append(f.warnings, mention.Advice())
			}
		}
	}
}

// inferPrevious is for a folder that was written before there were records. Such a folder was
// given every file that a cell named.
func (f *Folder) inferPrevious(n *nbformat.Notebook, declared publish.Files) {
	if _, err := os.Stat(f.diskPath(filepath.Base(n.Path))); err != nil {
		return
	}
	for _, mention := range publish.Undeclared(n, declared, time.Now()) {
		content, err := os.ReadFile(n.Beside(mention.File))
		if err == nil && filepath.IsLocal(mention.File) {
			f.previous[mention.File] = digest(content)
			f.addSource(n, mention.File)
		}
	}
}
