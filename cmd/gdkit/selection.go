package main

import (
	"flag"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

// A selection is the notebooks that a command was given.
type selection struct {
	notebooks   []*nbformat.Notebook
	wholeCourse bool   // no notebook was named
	source      string // the folder of gdkit's own source
	inClone     bool
}

// read parses the command line and loads the notebooks that it names.
func (s *selection) read(flags *flag.FlagSet, args []string) error {
	names, err := parse(flags, "[flags] [NOTEBOOK...]", args)
	if err != nil {
		return err
	}
	s.source, s.inClone, err = source.Find(gdkit.Source)
	if err != nil {
		return err
	}
	s.wholeCourse = len(names) == 0
	if s.wholeCourse {
		names = []string{shortPath(filepath.Join(s.source, "notebooks"))}
	}
	for _, name := range names {
		paths, err := notebookPaths(name)
		if err != nil {
			return err
		}
		for _, path := range paths {
			n, err := nbformat.Read(path)
			if err != nil {
				return err
			}
			s.notebooks = append(s.notebooks, n)
		}
	}
	return nil
}

// notebookPaths returns the notebooks in a folder. Any other name stands for itself.
func notebookPaths(name string) ([]string, error) {
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		return source.Notebooks(name)
	}
	return []string{name}, nil
}

// shortPath returns path relative to the working folder, if it lies inside that folder.
func shortPath(path string) string {
	if here, err := os.Getwd(); err == nil {
		if relative, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(relative) {
			return relative
		}
	}
	return path
}
