// Package tex typesets formulas as JupyterLab's MathJax does, offline, as SVG.
//
// The typesetter, mathjax-go, is a port of MathJax that reads TeX differently in many ways. So it
// does not see an author's TeX. A formula is parsed here into atoms, with its macros expanded, and
// is written again in the few commands that the typesetter is known to handle correctly. The tests
// compare the result with MathJax itself.
//
// Token, atom, class, style and box are the terms of The TeXbook.
package tex

import (
	"fmt"
	"html"
	"slices"
	"strings"
)

// A Page holds what its formulas share: macros, colours, labels and glyphs.
type Page struct {
	macros        macroTable // those that its formulas have defined
	builtInMacros macroTable
	commands      map[token]command
	colours       map[string]string
	labels        map[string]*equation
	glyphs        glyphStore
}

// NewPage returns a page on which nothing is defined yet.
func NewPage() *Page {
	commands := allCommands()
	return &Page{
		macros:        macroTable{},
		builtInMacros: readPrelude(commands),
		commands:      commands,
		colours:       map[string]string{},
		labels:        map[string]*equation{},
	}
}

// Glyphs returns the hidden element that the page's formulas refer to.
func (page *Page) Glyphs() string { return page.glyphs.element() }

// A Formula has been parsed, and is ready to be typeset.
type Formula struct {
	// Warnings say where it may differ from JupyterLab's. They are complete after [Formula.HTML].
	Warnings []string
	// HasColours reports whether it chooses any colour.
	HasColours bool

	page    *Page
	source  string
	display bool
	atoms   []atom
	err     error

	expandedTokens        int         // how many its macros have produced so far
	equations             []*equation // the whole formula, and then each row that can have a tag
	equation              *equation   // the one being parsed, or nil where there can be no tag
	hasDisplayEnvironment bool        // such as align, which makes a whole equation
}

// Read parses a formula, and records its definitions and labels. Read all of a page's formulas, in
// order, before asking for their HTML, since a reference may come before its label.
func (page *Page) Read(source string, display bool) (f *Formula) {
	f = &Formula{page: page, source: source, display: display}
	defer catch(&f.err)
	f.beginEquation()
	p := &parser{formula: f}
	p.push(tokenise(source)...)
	f.atoms = p.parseAll()
	return f
}

func (f *Formula) warn(format string, values ...any) {
	if warning := fmt.Sprintf(format, values...); !slices.Contains(f.Warnings, warning) {
		f.Warnings = append(f.Warnings, warning)
	}
}

// HTML returns the formula as an element of the page, or "" if it only makes definitions.
func (f *Formula) HTML() (markup string, err error) {
	if f.err != nil {
		return "", f.err
	}
	if len(f.atoms) == 0 && f.equations[0].tag == nil {
		return "", nil
	}
	defer catch(&err)
	s := style{display: f.display}
	tex := initialStyle.switchTo(s, hbox(f.atoms)(s))
	label := html.EscapeString(strings.TrimSpace(f.source))
	markup = f.page.glyphs.svg(tex, `role="img" aria-label="`+label+`"`)
	if tags := f.tagColumn(); tags != "" {
		tagMarkup := f.page.glyphs.svg(tags, `aria-hidden="true"`)
		// Each is in a span of its own, which gives the two one baseline.
		spans := "<span>" + markup + "</span><span>" + tagMarkup + "</span>"
		return `<span class="formula tagged" tabindex="0">` + spans + "</span>", nil
	}
	if f.display {
		return `<span class="formula" tabindex="0">` + markup + "</span>", nil
	}
	return markup, nil
}
