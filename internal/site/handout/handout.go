// Package handout writes notebooks as HTML pages that each need nothing but a browser.
package handout

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/output/safefile"
	"github.com/gdkit-go/gdkit/internal/site/bundle"
	"github.com/gdkit-go/gdkit/internal/site/editor"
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
		"editorStyle": func() template.CSS { return template.CSS(editor.Style) },
		"script":      func() template.JS { return template.JS(bundle.Of(scripts)) },
		"address":     func(file string) string { return "./" + url.PathEscape(file) },
	}).ParseFS(layout, "*.html"))
)

// IndexFile is the name of the page that lists the others.
const IndexFile = "index.html"

// A Set is the handouts of one folder.
type Set struct {
	Title, Introduction string // of the index
	Notebooks           []*nbformat.Notebook
	Extras              []Extra
	Solutions           bool
	KeepGoing           bool // whether the pages are written despite the faults of a [Report]
}

// An Extra is a page that comes from no notebook. The index leads to it first, and a notebook links to it by its file's name.
type Extra struct {
	File, Title, Summary string
	Body                 template.HTML
}

// Check reports what would stop [Set.Write], such as bad TeX. It is quick, so it
// can come before the notebooks are run.
func (s Set) Check() error {
	_, _, err := s.pages()
	return err
}

// pages returns the notebooks' pages, and then the extra ones.
func (s Set) pages() (pages []*page, report Report, err error) {
	names := map[string]bool{}
	for _, n := range s.Notebooks {
		names[n.Name()] = true
		pages = append(pages, &page{File: n.Name() + ".html", notebook: n, editor: editor.New(n), neighbours: names, extras: s.Extras})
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
	for i := 1; i < len(pages); i++ {
		pages[i].Previous, pages[i-1].Next = pages[i-1], pages[i]
	}
	for i, p := range pages {
		if strings.EqualFold(p.File, IndexFile) || slices.ContainsFunc(pages[:i], func(q *page) bool { return strings.EqualFold(p.File, q.File) }) {
			return nil, report, fmt.Errorf("two pages would both be called %s; rename a notebook", p.File)
		}
	}
	return pages, report, nil
}

// Write puts the pages and their index in dir. It writes nothing unless every page can be made.
func (s Set) Write(dir string) (Report, error) {
	pages, report, err := s.pages()
	if err == nil {
		err = s.write(pages, dir)
	}
	return report, err
}

func (s Set) write(pages []*page, dir string) error {
	files := make([]bytes.Buffer, len(pages))
	for i, p := range pages {
		if err := templates.ExecuteTemplate(&files[i], "page.html", p); err != nil {
			return err
		}
	}
	var index bytes.Buffer
	if err := templates.ExecuteTemplate(&index, "index.html", s.index(pages[:len(s.Notebooks)])); err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	for i, p := range pages {
		if err := safefile.Write(filepath.Join(dir, p.File), files[i].Bytes()); err != nil {
			return err
		}
	}
	return safefile.Write(filepath.Join(dir, IndexFile), index.Bytes())
}
