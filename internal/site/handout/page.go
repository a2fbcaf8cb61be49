package handout

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/notebook/solutions"
	"github.com/gdkit-go/gdkit/internal/site/editor"
	"github.com/gdkit-go/gdkit/internal/site/markdown"
	"github.com/gdkit-go/gdkit/internal/site/tex"
)

// page is one HTML file. Its exported fields and methods are for the template.
type page struct {
	outline
	File           string
	Opening, Body  template.HTML // the contents stand between them
	Previous, Next *page
	// StaysLight is set if the author chose colours. They were chosen for white paper, and on dark they might hide or reveal words.
	StaysLight bool

	notebook   *nbformat.Notebook
	editor     *editor.Editor
	neighbours map[string]bool // the names of the notebooks that get a page
	extras     []Extra
	tex        *tex.Page
	formulas   []formula
	pictures   map[*html.Node]string // of the formulas, once they are set
	report     Report
}

func (p *page) render(withSolutions bool) error {
	p.tex, p.ids = tex.NewPage(), map[string]bool{}
	var blocks []*html.Node
	var fold *html.Node // of the solution that is being read
	for _, cell := range inPageOrder(editor.HandedOut(p.notebook, withSolutions)) {
		content := p.cell(cell)
		if !cell.Tagged(nbformat.Solution) {
			blocks, fold = append(blocks, content...), nil
			continue
		}
		if fold == nil {
			fold = folded("solution", text("Solution"))
			blocks = append(blocks, fold)
		}
		holding(fold, content...)
	}
	if p.Title == "" {
		p.Title = p.notebook.Name()
		p.titleHeading = holding(markdown.Element("h1"), text(p.Title))
		blocks = slices.Insert(blocks, 0, p.titleHeading)
	}
	split := p.contentsPlace(blocks)
	opening, rest := holding(markdown.Element("div"), blocks[:split]...), holding(markdown.Element("div"), blocks[split:]...)
	p.setFormulas()
	for _, list := range []Faults{p.report.Faults, p.report.Warnings} {
		slices.SortStableFunc(list, func(a, b *nbformat.Fault) int { return cmp.Or(a.Cell-b.Cell, a.Line-b.Line) })
	}
	before, beforeErr := written(detached(opening))
	after, afterErr := written(detached(rest))
	end, err := p.editor.End()
	p.Opening, p.Body = template.HTML(before), template.HTML(after+p.tex.Glyphs()+end)
	return cmp.Or(beforeErr, afterErr, err)
}

func (p *page) cell(cell *nbformat.Cell) []*html.Node {
	source := string(cell.Source)
	switch {
	case cell.Type != "code" && strings.TrimSpace(source) == "":
		return nil
	case cell.Type == "markdown":
		// In Jupyter, only this folds a solution's prose. The page has a fold of its own.
		if cell.Tagged(nbformat.Solution) {
			source = solutions.Prose(source)
		}
		return p.prose(cell, source)
	case cell.Type != "code":
		return []*html.Node{raw(highlight(source, ""))}
	}
	var content []*html.Node
	if cell.Tagged(nbformat.Live) {
		content = append(content, raw(`<p class="notice">This cell has live controls, so it needs a local JupyterLab: <code>go run ./cmd/gdkit lab</code>.</p>`))
	}
	for _, output := range cell.Outputs {
		content = append(content, holding(markdown.Element("div", "class", "output"), p.output(cell, output)...))
	}
	if code := highlight(source, "go"); foldsItsCode(cell) {
		content = append(content, foldedCode(cell, code))
	} else {
		content = slices.Insert(content, 0, raw(code))
	}
	content = slices.Concat([]*html.Node{raw(`<div class="cell" ` + p.editor.Attributes(cell) + ">")}, content, []*html.Node{raw("</div>")})
	whole := &html.Node{Type: html.DocumentNode} // which writes only what it holds
	if cell.Tagged(nbformat.SetUp) {
		whole = folded("setup", text("Set-up"))
	}
	return []*html.Node{holding(whole, content...), text("\n")}
}
