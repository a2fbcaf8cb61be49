package handout

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/editor"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/tex"
)

// page is one HTML file. Its exported fields and methods are for the template.
type page struct {
	outline
	File, Identity string
	Opening, Body  template.HTML // the contents stand between them
	Previous, Next *link
	// StaysLight is set if the author chose colours. They were chosen for white paper, and on dark they might hide or reveal words.
	StaysLight bool
	// Alone is set if no folder goes with the page. It then has no neighbours, and no editor.
	Alone bool

	notebook   *nbformat.Notebook
	editor     *editor.Editor
	neighbours map[string]bool // the pages of the folder
	extras     []Extra
	undeclared []publish.Mention
	untrusted  bool // its outputs may be a stranger's
	tex        *tex.Page
	formulas   []formula
	pictures   map[*html.Node]string // of the formulas, once they are set
	report     Report

	firstFigure, chosenFigure string // for the index
}

func (p *page) render(withSolutions bool) error {
	p.tex, p.ids = tex.NewPage(), map[string]bool{}
	blocks := p.blocks(inPageOrder(editor.HandedOut(p.notebook, withSolutions)))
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
	p.Opening, p.Body = template.HTML(before), template.HTML(after+p.tex.Glyphs())
	if err := cmp.Or(beforeErr, afterErr); err != nil || p.Alone {
		return err
	}
	end, err := p.editor.End()
	p.Body += template.HTML(end)
	return err
}

// blocks lays the cells out. What is collapsed in Jupyter is folded, and so is a solution.
func (p *page) blocks(cells []*nbformat.Cell) []*html.Node {
	layout := sections{root: markdown.Element("div")}
	var solution *html.Node // the fold of the one that is being read
	for _, cell := range cells {
		layout.before(cell)
		isSolution := cell.Tagged(nbformat.Solution)
		isCollapsed := cell.Type != "code" && cell.Hidden()
		p.inFold = isSolution || isCollapsed || len(layout.open) > 0
		content := p.cell(cell)
		switch {
		case isSolution && solution != nil:
			holding(solution, content...)
		case isSolution:
			solution = holding(folded("solution", text("Solution")), content...)
			layout.add(solution)
		case isCollapsed && content != nil:
			layout.add(holding(folded("collapsed", text("Text")), content...))
		default:
			layout.add(content...)
		}
		layout.after(cell)
		if !isSolution {
			solution = nil
		}
	}
	return detached(layout.root)
}

func (p *page) cell(cell *nbformat.Cell) []*html.Node {
	source := string(cell.Source)
	switch {
	case cell.Type == "code":
		return p.codeCell(cell)
	case strings.TrimSpace(source) == "":
		return nil
	case cell.Tagged(nbformat.Solution):
		// In Jupyter, only this folds a solution. The page has a fold of its own.
		return p.prose(cell, nbformat.UnfoldSolution(source))
	case cell.Type == "markdown":
		return p.prose(cell, source)
	}
	return []*html.Node{raw(highlight(source, ""))}
}

func (p *page) codeCell(cell *nbformat.Cell) []*html.Node {
	if cell.SourceRemoved() {
		return p.outputs(cell)
	}
	content := append(p.notices(cell), p.outputs(cell)...)
	if code := highlight(string(cell.Source), "go"); foldsItsCode(cell) {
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

// notices say why the cell will not run in the page.
func (p *page) notices(cell *nbformat.Cell) (notices []*html.Node) {
	if cell.Tagged(nbformat.Live) {
		notices = append(notices, raw(`<p class="notice">This cell has live controls, `+
			`so it needs a local JupyterLab: <code>go run ./cmd/gdkit lab</code>.</p>`))
	}
	for _, m := range p.undeclared {
		if m.Notebook == p.notebook && m.Cell == cell.Number {
			file := holding(markdown.Element("code"), text(m.File))
			notice := markdown.Element("p", "class", "notice")
			holding(notice, text("The file "), file, text(" was not handed out with this page."))
			notices = append(notices, notice)
		}
	}
	return notices
}
