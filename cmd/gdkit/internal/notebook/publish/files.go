package publish

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

// Files is the content of a notebook's files, by their paths from its folder, with slashes.
type Files map[string][]byte

// Declarations is the declared files of each notebook.
type Declarations map[*nbformat.Notebook]Files

// Declared returns the files that are handed out with each notebook: those that its metadata
// declares, and those of the flags that lie beside it. A flag must fit at least one notebook.
func Declared(notebooks []*nbformat.Notebook, flags []string) (Declarations, error) {
	all := Declarations{}
	used := map[string]bool{}
	for _, n := range notebooks {
		c := collector{notebook: n, files: Files{}}
		paths, err := n.Files()
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			found, err := c.add(path)
			if err != nil {
				return nil, err
			}
			if !found {
				return nil, fmt.Errorf("%s declares %s, and there is no such file in its folder",
					n.Path, path)
			}
		}
		for _, path := range flags {
			found, err := c.add(path)
			if err != nil {
				return nil, err
			}
			used[path] = used[path] || found
		}
		all[n] = c.files
	}
	for _, path := range flags {
		if !used[path] {
			return nil, fmt.Errorf("--file %s: there is no such file; "+
				"give its path from the notebook's folder, as a cell does", path)
		}
	}
	return all, nil
}

// A collector gathers the files of one notebook.
type collector struct {
	notebook *nbformat.Notebook
	files    Files
}

func (c collector) refuse(name, why string) error {
	return fmt.Errorf("%s cannot be handed out with %s: %s", name, c.notebook.Path, why)
}

// add collects a file, or all that a folder holds.
func (c collector) add(path string) (found bool, err error) {
	if filepath.IsAbs(path) {
		return false, c.refuse(path, "give its path from the notebook's folder, as a cell does")
	}
	info, err := os.Stat(c.notebook.Beside(path))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return false, nil
	case err != nil:
		return false, err
	case info.IsDir():
		return true, c.addFolder(path)
	}
	return true, c.addFile(path)
}

// addFolder leaves out hidden files, which the author may not know of.
func (c collector) addFolder(folder string) error {
	visit := func(inside string, entry fs.DirEntry, err error) error {
		if err != nil || inside == "." {
			return err
		}
		name := filepath.Join(folder, inside)
		hidden := strings.HasPrefix(entry.Name(), ".")
		switch {
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || entry.IsDir():
			return nil
		case entry.Type()&fs.ModeSymlink != 0:
			return c.refuse(name,
				"it is a link, which may lead anywhere; declare the folder's files one by one")
		}
		return c.addFile(name)
	}
	return fs.WalkDir(os.DirFS(c.notebook.Beside(folder)), ".", visit)
}

func (c collector) addFile(name string) error {
	if info, err := os.Stat(c.notebook.Beside(name)); err != nil || !info.Mode().IsRegular() {
		return c.refuse(name, "it is not an ordinary file")
	}
	content, err := os.ReadFile(c.notebook.Beside(name))
	if err != nil {
		return err
	}
	if nbformat.IsNotebook(content) {
		return c.refuse(name, "it is a notebook, and would go out with its solutions")
	}
	c.files[filepath.ToSlash(filepath.Clean(name))] = content
	return nil
}
