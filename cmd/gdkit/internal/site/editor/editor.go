// Package editor lets the reader of a handout change its cells, run them, keep the changes in the
// browser, and download them.
package editor

import (
	"crypto/sha256"
	"embed"
	"encoding/json"
	"fmt"
	"html"
	"net/url"
	"strings"
	"sync"

	"github.com/tdewolff/minify/v2"
	"github.com/tdewolff/minify/v2/css"
	"github.com/tdewolff/minify/v2/js"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/bundle"
	"github.com/gdkit-go/gdkit/internal/output/pack"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

// Folder is the name of the compiler's folder, which lies beside the pages.
const Folder = "compiler"

var (
	//go:embed *.js
	scripts embed.FS
	//go:embed end.html
	end string

	//go:embed editor.css
	style string
)

// Every page carries the script and the style, so their comments and spaces are left out.
var (
	script = minified(js.Minify, `(() => {"use strict";`+
		view.WidgetScript()+bundle.Of(scripts)+"return startEditor;})()")

	// Style returns the CSS of the editor.
	Style = minified(css.Minify, style)
)

func minified(minifier minify.MinifierFunc, source string) func() string {
	return sync.OnceValue(func() string {
		var small strings.Builder
		if err := minifier(minify.New(), &small, strings.NewReader(source), nil); err != nil {
			panic(err) // the source is embedded, so any test would meet this
		}
		return small.String()
	})
}

// Version identifies the editor's script. A page refuses a compiler's folder of another version.
func Version() string { return digest(script()) }

func digest(parts ...string) string {
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(strings.Join(parts, "\x00"))))
}

// Script returns the name, in the [Folder], of the script that the notebook's page loads first.
func Script(n *nbformat.Notebook) string { return n.Name() + ".js" }

// HandedOut returns the cells that a page shows. It leaves out blank ones at the end, since the
// reader's own cell is there.
func HandedOut(n *nbformat.Notebook, withSolutions bool) []*nbformat.Cell {
	cells := publish.Cells(n, withSolutions)
	for len(cells) > 0 {
		last := cells[len(cells)-1]
		if strings.TrimSpace(string(last.Source)) != "" || len(last.Outputs) > 0 {
			break
		}
		cells = cells[:len(cells)-1]
	}
	return cells
}

// An Editor serves one page.
type Editor struct {
	Identity string // under which a browser keeps the work that is done on the page

	notebook *nbformat.Notebook
	keys     map[int][]string // by the number of the cell
	images   []string         // pairs of an image's base64 and its placeholder
}

// New returns the editor of the notebook's page. It takes the identity of the page that this one
// replaces, if any.
func New(n *nbformat.Notebook, earlierIdentity string) *Editor {
	return &Editor{Identity: identity(n, earlierIdentity), notebook: n, keys: keys(n.Cells)}
}

// Attributes returns the HTML attributes of the element that holds a code cell.
func (e *Editor) Attributes(cell *nbformat.Cell) string {
	cellKeys := strings.Join(e.keys[cell.Number], " ")
	tags := html.EscapeString(strings.Join(cell.Metadata.Tags, ","))
	return fmt.Sprintf(`data-cell="%d" data-keys="%s" data-tags="%s"`, cell.Number, cellKeys, tags)
}

// Share returns a placeholder for the data-image attribute of an image of the page, or "". The
// page's copy of the notebook then holds the placeholder, and not the image a second time.
func (e *Editor) Share(uri string) string {
	_, content, _ := strings.Cut(uri, ";base64,")
	if len(content) < 100 { // so short a text might also occur elsewhere in the notebook
		return ""
	}
	placeholder := "gdkit-image-" + digest(content)
	e.images = append(e.images, content, placeholder)
	return placeholder
}

// settings is the Settings of types.d.ts.
type settings struct {
	Handout, Name, Manifest, Version, Tokens string
	Notebook                                 string // packed
	Numbers                                  []int  // of its cells
	Own                                      int    // the number of the reader's own cell
}

// End returns the end of the page: the reader's own cell, and the script.
func (e *Editor) End() (string, error) {
	s := settings{
		Handout:  e.Identity,
		Name:     e.notebook.Name(),
		Manifest: Folder + "/" + url.PathEscape(Script(e.notebook)),
		Version:  Version(),
		Tokens:   tokens,
		Own:      len(e.notebook.Cells) + 1,
	}
	// A downloaded notebook is for handing in, so it has no solutions.
	cells := HandedOut(e.notebook, false)
	for _, cell := range cells {
		s.Numbers = append(s.Numbers, cell.Number)
	}
	bare, err := e.notebook.Bare(cells)
	if err != nil {
		return "", err
	}
	withoutImages := strings.NewReplacer(e.images...).Replace(string(bare))
	s.Notebook = pack.Base64([]byte(withoutImages))
	encoded, err := json.Marshal(s) // it escapes <, so nothing in it can end the script
	return end + bundle.ScriptTag + script() + "(" + string(encoded) + ")</script>\n", err
}
