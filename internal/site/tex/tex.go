// Package tex finds the formulas in Markdown and typesets them as SVG, offline.
package tex

import (
	"errors"
	"fmt"
	"html"
	"regexp"
	"strings"

	mathjax "github.com/d2lang/mathjax-go"
)

// A Typesetter sets the formulas of one page, which share their glyphs and macros.
type Typesetter struct {
	glyphs map[string]int
	shapes strings.Builder
	macros macros
}

var (
	// Bad TeX comes back with no error, as a picture of the message.
	mistake   = regexp.MustCompile(`data-mjx-error="([^"]*)"`)
	glyph     = regexp.MustCompile(`<path data-c="\w*" d="([^"]*)"([^>]*)></path>`)
	surplus   = regexp.MustCompile(` (data-mml-node|data-mjx-texclass|xmlns|focusable|role)="[^"]*"`)
	bareGroup = regexp.MustCompile(`<g( transform="[^"]*")?>(<use href="#glyph\d+")/></g>`)
)

// HTML returns the formula as an element of the page.
func (t *Typesetter) HTML(f Formula) (string, error) {
	if t.macros == nil {
		t.macros, t.glyphs = builtInMacros(), map[string]int{}
	}
	source, err := t.macros.expand(f.TeX)
	if err != nil || strings.TrimSpace(source) == "" {
		return "", err
	}
	svg, err := mathjax.RenderWithOptions(mend(source), mathjax.Options{Em: 16, Ex: 8, Display: f.Display})
	if err != nil {
		return "", err
	}
	if found := mistake.FindStringSubmatch(svg); found != nil {
		return "", errors.New(html.UnescapeString(found[1]))
	}
	svg = glyph.ReplaceAllStringFunc(surplus.ReplaceAllString(svg, ""), t.share)
	svg = bareGroup.ReplaceAllString(svg, "$2$1/>")
	svg = strings.Replace(svg, "<svg", `<svg role="img" aria-label="`+html.EscapeString(strings.TrimSpace(f.TeX))+`"`, 1)
	if f.Display {
		return `<span class="formula" tabindex="0">` + svg + "</span>", nil
	}
	return svg, nil
}

func (t *Typesetter) share(path string) string {
	parts := glyph.FindStringSubmatch(path)
	if _, known := t.glyphs[parts[1]]; !known {
		t.glyphs[parts[1]] = len(t.glyphs)
		fmt.Fprintf(&t.shapes, `<path id="glyph%d" stroke="none" d="%s"/>`, t.glyphs[parts[1]], parts[1])
	}
	return fmt.Sprintf(`<use href="#glyph%d"%s/>`, t.glyphs[parts[1]], parts[2])
}

// Glyphs returns the hidden element that the page's formulas refer to.
func (t *Typesetter) Glyphs() string {
	return `<svg width="0" height="0" style="position:absolute" aria-hidden="true"><defs>` + t.shapes.String() + "</defs></svg>"
}
