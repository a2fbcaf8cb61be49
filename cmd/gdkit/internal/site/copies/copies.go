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

// A Folder collects what is to be written. Its paths are from the folder, with slashes.
type Folder struct {
	dir      string
	contents map[string][]byte
	record   record
	earlier  map[string]string // the digests of what the notebooks came with before, by path
	sources  []os.FileInfo     // the lecturer's own files, which are never replaced or removed
	warnings []error
}

// Open reads what earlier builds wrote into dir.
func Open(dir string) (*Folder, error) {
	r, err := readRecord(dir)
	return &Folder{dir: dir, contents: map[string][]byte{}, record: r, earlier: map[string]string{}}, err
}

// Add takes a notebook of the given cells, with its declared files and the images that its prose shows.
func (f *Folder) Add(n *nbformat.Notebook, cells []*nbformat.Cell, declared publish.Files) error {
	place, err := placeFor(n, declared)
	if err != nil {
		return err
	}
	files, name := maps.Clone(declared), filepath.Base(n.Path)
	if files[name], err = n.Encode(cells); err != nil {
		return err
	}
	f.addImages(n, cells, files)

	maps.Copy(f.earlier, f.record.Notebooks[name])
	if _, recorded := f.record.Notebooks[name]; !recorded {
		f.noteUnrecorded(n, declared)
	}
	f.record.Notebooks[name] = map[string]string{}
	for file, content := range files {
		target := path.Join(place, file)
		if other, taken := f.contents[target]; taken && !bytes.Equal(other, content) {
			return fmt.Errorf("two files would both be %s; rename one", f.onDisk(target))
		}
		f.contents[target] = content
		f.noteSource(n, file)
		// With --out above the notebook, a file's place may be where it already is. It is not ours to remove.
		if !f.isSource(target) {
			f.record.Notebooks[name][target] = digest(content)
		}
	}
	if f.isSource(path.Join(place, name)) {
		return fmt.Errorf("%s is the notebook itself; give --out another folder", n.Path)
	}
	return nil
}

func (f *Folder) onDisk(file string) string { return filepath.Join(f.dir, file) }

func (f *Folder) noteSource(n *nbformat.Notebook, file string) {
	if info, err := os.Stat(n.Beside(file)); err == nil {
		f.sources = append(f.sources, info)
	}
}

// placeFor returns the folder of the notebook's copy. If a declared file lies above the notebook,
// the copy goes into folders named as the notebook's are, so that the path to the file still holds.
func placeFor(n *nbformat.Notebook, declared publish.Files) (place string, err error) {
	depth := 0
	for name := range declared {
		steps := strings.Split(name, "/")
		depth = max(depth, slices.IndexFunc(steps, func(step string) bool { return step != ".." }))
	}
	dir, err := filepath.Abs(filepath.Dir(n.Path))
	for range depth {
		if dir == filepath.Dir(dir) {
			return "", fmt.Errorf("%s declares a file above the root of the disk", n.Path)
		}
		place = path.Join(filepath.Base(dir), place)
		dir = filepath.Dir(dir)
	}
	return place, err
}

// addImages adds what a page would hold as part of its prose.
func (f *Folder) addImages(n *nbformat.Notebook, cells []*nbformat.Cell, files publish.Files) {
	for _, cell := range cells {
		if cell.Type != "markdown" {
			continue
		}
		for _, name := range markdown.ImageFiles(string(cell.Source)) {
			name = path.Clean(name)
			content, err := os.ReadFile(n.Beside(name))
			switch _, declared := files[name]; {
			case declared || err != nil:
			case filepath.IsLocal(name):
				files[name] = content
			default:
				f.warnings = append(f.warnings, publish.Mention{Notebook: n, Cell: cell.Number, File: name}.Advice())
			}
		}
	}
}

// noteUnrecorded is for a folder from before there were records. It was given each file that a cell named.
func (f *Folder) noteUnrecorded(n *nbformat.Notebook, declared publish.Files) {
	if _, err := os.Stat(f.onDisk(filepath.Base(n.Path))); err != nil {
		return
	}
	for _, mention := range publish.Undeclared(n, declared, time.Now()) {
		if content, err := os.ReadFile(n.Beside(mention.File)); err == nil && filepath.IsLocal(mention.File) {
			f.earlier[mention.File] = digest(content)
			f.noteSource(n, mention.File)
		}
	}
}
