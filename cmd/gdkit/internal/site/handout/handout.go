// Package handout writes notebooks as HTML pages that each need nothing but a browser.
package handout

import (
	"errors"
	"fmt"
	"html/template"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/editor"
	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

// IndexFile is the name of the page that lists the others.
const IndexFile = "index.html"

// A Set is the handouts of one folder.
type Set struct {
	// Title and Introduction are the index's. If Title is empty, it keeps those that it has.
	Title, Introduction string

	Notebooks  []*nbformat.Notebook
	Extras     []Extra
	Solutions  bool
	Undeclared []publish.Mention // the page says that these files were not handed out
	KeepGoing  bool              // whether the pages are written despite the faults of a [Report]
}

// An Extra is a page that comes from no notebook. The index lists it first, and a notebook links
// to it by its file's name.
type Extra struct {
	File, Title, Summary string
	Body                 template.HTML
}

// Check reports faults in the notebooks that would stop [Set.Write], such as bad TeX.
// It is quick, so it can come before the notebooks are run.
func (s Set) Check() error {
	_, _, err := s.renderPages(folder{})
	return err
}

// Write puts the pages in dir, with an index of them and of the pages that are there already.
// It writes nothing unless every page can be made, and replaces nothing that gdkit did not write.
func (s Set) Write(dir string) (Report, error) {
	existing, err := readFolder(dir)
	if err != nil {
		return Report{}, err
	}
	pages, report, err := s.renderPages(existing)
	if err != nil {
		return report, err
	}
	notebookPages := pages[:len(s.Notebooks)]
	files, contents, err := htmlFiles(pages, s.index(notebookPages, existing))
	if err := errors.Join(err, checkReplaceable(dir, files)); err != nil {
		return report, err
	}
	for i, file := range files {
		if err := safefile.WriteAll(filepath.Join(dir, file), contents[i]); err != nil {
			return report, err
		}
	}
	for _, file := range slices.Sorted(maps.Keys(existing.pages)) {
		if existing.pages[file].hasSolutions && !slices.Contains(files, file) {
			report.KeptSolutions = append(report.KeptSolutions, file)
		}
	}
	return report, nil
}

// htmlFiles returns the names and contents of the pages' files, and then of the index's.
func htmlFiles(pages []*page, listing index) (files []string, contents [][]byte, err error) {
	add := func(file, templateName string, data any) {
		content, executeErr := executeTemplate(templateName, data)
		err = errors.Join(err, executeErr)
		files = append(files, file)
		contents = append(contents, withStamp(content))
	}
	for _, p := range pages {
		p.Previous, p.Next = listing.neighbours(p.File)
		add(p.File, "page.html", p)
	}
	add(IndexFile, "index.html", listing)
	return files, contents, err
}

// renderPages returns the notebooks' pages, and then the extra ones.
func (s Set) renderPages(existing folder) (pages []*page, report Report, err error) {
	pages = s.newPages(existing)
	var rendering errgroup.Group
	for _, p := range pages {
		rendering.Go(func() error { return p.render(s.Solutions) })
	}
	if err := rendering.Wait(); err != nil {
		return nil, report, err
	}
	for _, p := range pages {
		report.Faults = append(report.Faults, p.report.Faults...)
		report.Warnings = append(report.Warnings, p.report.Warnings...)
	}
	if report.Faults != nil && !s.KeepGoing {
		return nil, report, report.Faults
	}
	for _, e := range s.Extras {
		pages = append(pages, &page{File: e.File, outline: outline{Title: e.Title}, Body: e.Body})
	}
	return pages, report, checkDistinct(pages)
}

// newPages returns a page for each notebook, which is yet to be rendered.
func (s Set) newPages(existing folder) (pages []*page) {
	extras := s.allExtras(existing)
	inFolder := map[string]bool{}
	for file := range existing.pages {
		inFolder[file] = true
	}
	for _, n := range s.Notebooks {
		file := n.Name() + ".html"
		inFolder[file] = true
		// A page keeps its identity when it is rebuilt, so that its readers keep their work.
		pageEditor := editor.New(n, existing.pages[file].identity)
		pages = append(pages, &page{
			File:       file,
			Identity:   pageEditor.Identity,
			notebook:   n,
			editor:     pageEditor,
			inFolder:   inFolder,
			extras:     extras,
			undeclared: s.Undeclared,
		})
	}
	return pages
}

// checkDistinct refuses two pages that would have one file, or one identity.
func checkDistinct(pages []*page) error {
	files := map[string]bool{IndexFile: true}
	identities := map[string]string{}
	for _, p := range pages {
		if files[strings.ToLower(p.File)] {
			return fmt.Errorf("two pages would both be called %s; rename a notebook", p.File)
		}
		if other, taken := identities[p.Identity]; taken && p.Identity != "" {
			return fmt.Errorf(`%s and %s would share their readers' work; `+
				`give each notebook an "id" of its own`, other, p.File)
		}
		files[strings.ToLower(p.File)] = true
		identities[p.Identity] = p.File
	}
	return nil
}

// allExtras returns the set's extra pages, and those that stay in the folder.
func (s Set) allExtras(existing folder) []Extra {
	extras := slices.Clone(s.Extras)
	for _, e := range existing.index.Extras {
		if !hasExtra(extras, e.File) {
			extras = append(extras, e)
		}
	}
	return extras
}
