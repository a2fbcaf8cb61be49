// Package handout writes notebooks as HTML pages that each need nothing but a browser.
package handout

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"html/template"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/bundle"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/editor"
	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

var (
	//go:embed *.html *.css
	layout embed.FS
	//go:embed *.js
	scripts embed.FS

	templates = template.Must(template.New("").Funcs(template.FuncMap{
		"style": func(file string) (template.CSS, error) {
			style, err := layout.ReadFile(file)
			return template.CSS(style), err
		},
		"editorStyle": func() template.CSS { return template.CSS(editor.Style()) },
		"script":      func() template.JS { return template.JS(bundle.Of(scripts)) },
		"nonce":       func() string { return bundle.Nonce },
		"stamp":       func() template.HTML { return blankStamp },
		"address":     func(file string) string { return "./" + url.PathEscape(file) },
	}).ParseFS(layout, "*.html"))
)

// filledIn returns a page with its stamp blank. No build replaces a page that is left so.
func filledIn(layout string, data any) ([]byte, error) {
	var content bytes.Buffer
	err := templates.ExecuteTemplate(&content, layout, data)
	return content.Bytes(), err
}

// IndexFile is the name of the page that lists the others.
const IndexFile = "index.html"

// A Set is the handouts of one folder.
type Set struct {
	Title, Introduction string // of the index; if the title is empty, it keeps those that it has
	Notebooks           []*nbformat.Notebook
	Extras              []Extra
	Solutions           bool
	Undeclared          []publish.Mention // the page says that these files were not handed out
	KeepGoing           bool              // whether the pages are written despite the faults of a [Report]
}

// An Extra is a page that comes from no notebook. The index leads to it first, and a notebook links to it by its file's name.
type Extra struct {
	File, Title, Summary string
	Body                 template.HTML
}

// Check reports faults in the notebooks that would stop [Set.Write], such as bad TeX.
// It is quick, so it can come before the notebooks are run.
func (s Set) Check() error {
	_, _, err := s.pages(folder{})
	return err
}

// pages returns the notebooks' pages, and then the extra ones.
func (s Set) pages(earlier folder) (pages []*page, report Report, err error) {
	neighbours, extras := map[string]bool{}, s.allExtras(earlier)
	for file := range earlier.pages {
		neighbours[file] = true
	}
	for _, n := range s.Notebooks {
		p := &page{File: n.Name() + ".html", notebook: n, undeclared: s.Undeclared}
		p.neighbours, p.extras = neighbours, extras
		// A page keeps its identity when it is rebuilt, so that its readers keep their work.
		p.editor = editor.New(n, earlier.pages[p.File].identity)
		p.Identity = p.editor.Identity
		neighbours[p.File] = true
		pages = append(pages, p)
	}
	var rendering errgroup.Group
	for _, p := range pages {
		rendering.Go(func() error { return p.render(s.Solutions) })
	}
	if err := rendering.Wait(); err != nil {
		return nil, report, err
	}
	for _, p := range pages {
		report.Faults, report.Warnings = append(report.Faults, p.report.Faults...), append(report.Warnings, p.report.Warnings...)
	}
	if report.Faults != nil && !s.KeepGoing {
		return nil, report, report.Faults
	}
	for _, e := range s.Extras {
		pages = append(pages, &page{File: e.File, outline: outline{Title: e.Title}, Body: e.Body})
	}
	return pages, report, checkDistinct(pages)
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
		files[strings.ToLower(p.File)], identities[p.Identity] = true, p.File
	}
	return nil
}

// allExtras returns the set's own, and those that stay in the folder.
func (s Set) allExtras(earlier folder) []Extra {
	extras := slices.Clone(s.Extras)
	for _, e := range earlier.index.Extras {
		if !hasExtra(extras, e.File) {
			extras = append(extras, e)
		}
	}
	return extras
}

// Write puts the pages in dir, with an index of them and of the pages that are there already.
// It writes nothing unless every page can be made, and replaces nothing that gdkit did not write.
func (s Set) Write(dir string) (Report, error) {
	earlier, err := readFolder(dir)
	if err != nil {
		return Report{}, err
	}
	pages, report, err := s.pages(earlier)
	if err != nil {
		return report, err
	}
	listing := s.index(pages[:len(s.Notebooks)], earlier)
	var files []string
	var contents [][]byte
	add := func(file, layout string, data any) {
		content, fillErr := filledIn(layout, data)
		err = errors.Join(err, fillErr)
		files, contents = append(files, file), append(contents, stamped(content))
	}
	for _, p := range pages {
		p.Previous, p.Next = listing.around(p.File)
		add(p.File, "page.html", p)
	}
	add(IndexFile, "index.html", listing)
	if err = errors.Join(err, checkReplaceable(dir, files)); err != nil {
		return report, err
	}
	for i, file := range files {
		if err := safefile.WriteAll(filepath.Join(dir, file), contents[i]); err != nil {
			return report, err
		}
	}
	for _, file := range slices.Sorted(maps.Keys(earlier.pages)) {
		if earlier.pages[file].hasSolutions && !slices.Contains(files, file) {
			report.KeptSolutions = append(report.KeptSolutions, file)
		}
	}
	return report, nil
}
