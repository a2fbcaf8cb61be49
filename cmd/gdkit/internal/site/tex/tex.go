// Package tex sets formulas as JupyterLab's MathJax does, offline, as SVG.
//
// The typesetter is a port of MathJax that reads TeX differently in many ways. So it never sees an
// author's TeX. A formula is parsed here into atoms, with its macros expanded, and is written again
// in the few commands that the typesetter is known to set rightly. The tests hold the result
// against MathJax itself.
package tex

import (
	"fmt"
	"html"
	"slices"
	"strings"
)

// A Page holds what its formulas share: macros, colours, labels and glyphs.
type Page struct {
	macros, builtIn macros
	commands        map[token]command
	colours         map[string]string
	labels          map[string]*equation
	glyphs          glyphStore
}

// NewPage returns one on which nothing is defined yet.
func NewPage() *Page {
	commands := allCommands()
	return &Page{macros: macros{}, builtIn: readPrelude(commands), commands: commands, colours: map[string]string{}, labels: map[string]*equation{}}
}

// Glyphs returns the hidden element that the page's formulas refer to.
func (page *Page) Glyphs() string { return page.glyphs.element() }

// A Formula is one that has been read.
type Formula struct {
	// Warnings say where it may differ from JupyterLab's. They are complete after [Formula.HTML].
	Warnings []string
	// HasColours reports whether it chooses any.
	HasColours bool

	page    *Page
	source  string
	display bool
	atoms   []atom
	err     error

	expanded       int         // tokens, so far
	equations      []*equation // the whole, and then each row that can have a tag
	equation       *equation   // the one being read, or nil where there can be no tag
	hasEnvironment bool        // one that makes a whole equation
}

// Read takes in a formula's definitions and labels. Read all of a page's formulas, in order, before
// asking for their HTML, since a reference may come before its label.
func (page *Page) Read(source string, display bool) (f *Formula) {
	f = &Formula{page: page, source: source, display: display}
	defer catch(&f.err)
	f.beginEquation()
	p := &parser{formula: f}
	p.push(tokenise(source)...)
	f.atoms = p.whole()
	return f
}

func (f *Formula) warn(format string, values ...any) {
	if warning := fmt.Sprintf(format, values...); !slices.Contains(f.Warnings, warning) {
		f.Warnings = append(f.Warnings, warning)
	}
}

// HTML returns the formula as an element of the page, or nothing if it only makes definitions.
func (f *Formula) HTML() (markup string, err error) {
	if f.err != nil || len(f.atoms) == 0 && f.equations[0].tag == nil {
		return "", f.err
	}
	defer catch(&err)
	tex := outermost.switchTo(style{display: f.display}, row(f.atoms)(style{display: f.display}))
	named := `role="img" aria-label="` + html.EscapeString(strings.TrimSpace(f.source)) + `"`
	markup = f.page.glyphs.picture(tex, named)
	if tags := f.tags(); tags != "" {
		// Each is in a line of its own, which gives the two one baseline.
		return `<span class="formula tagged" tabindex="0"><span>` + markup + "</span><span>" + f.page.glyphs.picture(tags, `aria-hidden="true"`) + "</span></span>", nil
	}
	if f.display {
		return `<span class="formula" tabindex="0">` + markup + "</span>", nil
	}
	return markup, nil
}
