package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/gdkit-go/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/notebook/solutions"
	"github.com/gdkit-go/gdkit/internal/output/safefile"
	"github.com/gdkit-go/gdkit/internal/site/markdown"
)

func writeNotebooks(args []string) error {
	flags := flag.NewFlagSet("notebooks", flag.ContinueOnError)
	out := flags.String("out", "for-students", "write the notebooks into `DIR`")
	noSolutions := flags.Bool("no-solutions", false, "leave out the solutions, in place of folding them")
	replace := flags.Bool("replace", false, "replace files in that folder that differ")
	var c choice
	if err := c.read(flags, args); err != nil {
		return err
	}
	if *out == "" {
		return misuse{errors.New("--out is empty; name a folder")}
	}
	keep := solutions.Folded
	if *noSolutions {
		keep = solutions.Without
	}
	files := copies{}
	for _, n := range c.notebooks {
		if err := files.add(n, keep(n.Cells), *out); err != nil {
			return err
		}
	}
	return files.write(*replace)
}

// copies is the content of files, by path.
type copies map[string][]byte

// add takes a notebook of these cells, and the files that they name.
func (files copies) add(n *nbformat.Notebook, kept []*nbformat.Cell, dir string) error {
	target := filepath.Join(dir, filepath.Base(n.Path))
	original, _ := os.Stat(n.Path)
	if there, err := os.Stat(target); err == nil && os.SameFile(original, there) {
		return misuse{fmt.Errorf("%s is the notebook itself; give --out another folder", target)}
	}
	content, err := n.Encode(kept)
	if err != nil {
		return err
	}
	if err := files.put(target, content); err != nil {
		return err
	}
	for _, name := range append(cells.NamedFiles(n, kept), images(n, kept)...) {
		if !filepath.IsLocal(name) || filepath.Ext(name) == ".ipynb" { // a notebook copied as it is would have its solutions
			fmt.Fprintf(os.Stderr, "gdkit: warning: %s names %s, which is not copied\n", n.Name(), name)
			continue
		}
		content, err := os.ReadFile(filepath.Join(filepath.Dir(n.Path), name))
		if err != nil {
			return err
		}
		if err := files.put(filepath.Join(dir, name), content); err != nil {
			return err
		}
	}
	return nil
}

// images returns the files that the cells' Markdown shows.
func images(n *nbformat.Notebook, kept []*nbformat.Cell) (names []string) {
	for _, cell := range kept {
		for _, name := range markdown.ImageFiles(string(cell.Source)) {
			if info, err := os.Stat(filepath.Join(filepath.Dir(n.Path), name)); err == nil && info.Mode().IsRegular() {
				names = append(names, name)
			}
		}
	}
	return names
}

func (files copies) put(path string, content []byte) error {
	if other, taken := files[path]; taken && !bytes.Equal(other, content) {
		return fmt.Errorf("two files would both be %s; rename one", path)
	}
	files[path] = content
	return nil
}

// write changes nothing if a file is in the way.
func (files copies) write(replace bool) error {
	paths := slices.Sorted(maps.Keys(files))
	for _, path := range paths {
		if there, err := os.ReadFile(path); err == nil && !replace && !bytes.Equal(there, files[path]) {
			return fmt.Errorf("%s is there already, and differs; --replace replaces it", path)
		}
	}
	for _, path := range paths {
		if err := safefile.WriteAll(path, files[path]); err != nil {
			return err
		}
		fmt.Println(path)
	}
	return nil
}
