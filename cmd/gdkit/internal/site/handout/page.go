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

// A page is one HTML file. Its exported fields and methods are for the template.
type page struct {
	outline
	File, Identity       string
	BeforeContents, Body template.HTML // the table of contents stands between them
	Previous, Next       *link
	// ForceLight is set if the author chose colours. They were chosen for a white background, and
	// on a dark one they might hide or reveal words.
	ForceLight bool
	// Standalone is set if no folder goes with the page. It then has no neighbours, and no editor.
	Standalone bool

	notebook   *nbformat.Notebook
	editor     *editor.Editor
	inFolder   map[string]bool // the files of all the folder's pages
	extras     []Extra
	undeclared []publish.Mention
	untrusted  bool // its outputs may be a stranger's
	report     Report

	tex         *tex.Page
	formulas    []formula
	formulaHTML map[*html.Node]string // by the node of the source, once they are typeset

	firstFigure, chosenFigure string // data URIs, for the index
}

func (p *page) render(withSolutions bool) error {
	p.tex = tex.NewPage()
	p.ids = map[string]bool{}
	cells := displayOrder(editor.HandedOut(p.notebook, withSolutions))
	blocks := p.blocks(cells)
	if p.Title == "" {
		p.Title = p.notebook.Name()
		p.titleHeading = appendChildren(markdown.Element("h1"), textNode(p.Title))
		blocks = slices.Insert(blocks, 0, p.titleHeading)
	}

	// Typesetting replaces nodes, so every block needs a parent by then.
	split := p.contentsIndex(blocks)
	top := appendChildren(markdown.Element("div"), blocks[:split]...)
	rest := appendChildren(markdown.Element("div"), blocks[split:]...)
	p.typesetFormulas()
	p.report.Faults.sortByPosition()
	p.report.Warnings.sortByPosition()

	topHTML, topErr := renderNodes(detachChildren(top))
	restHTML, restErr := renderNodes(detachChildren(rest))
	p.BeforeContents = template.HTML(topHTML)
	p.Body = template.HTML(restHTML + p.tex.Glyphs())
	if err := cmp.Or(topErr, restErr); err != nil || p.Standalone {
		return err
	}
	end, err := p.editor.End()
	p.Body += template.HTML(end)
	return err
}

// blocks lays the cells out. What is collapsed in Jupyter is folded, and so is a solution.
func (p *page) blocks(cells []*nbformat.Cell) []*html.Node {
	sections := sectionStack{root: markdown.Element("div")}
	var solution *html.Node // the fold that consecutive solution cells share
	for _, cell := range cells {
		sections.closeBefore(cell)
		isSolution := cell.Tagged(nbformat.Solution)
		isCollapsed := cell.Type != "code" && cell.Hidden()
		p.inFold = isSolution || isCollapsed || len(sections.open) > 0
		content := p.cell(cell)
		switch {
		case isSolution && solution != nil:
			appendChildren(solution, content...)
		case isSolution:
			solution = detailsNode("solution", textNode("Solution"), content...)
			sections.add(solution)
		case isCollapsed && content != nil:
			sections.add(detailsNode("collapsed", textNode("Text"), content...))
		default:
			sections.add(content...)
		}
		sections.openAfter(cell)
		if !isSolution {
			solution = nil
		}
	}
	return detachChildren(sections.root)
}

func (p *page) cell(cell *nbformat.Cell) []*html.Node {
	source := string(cell.Source)
	switch {
	case cell.Type == "code":
		return p.codeCell(cell)
	case strings.TrimSpace(source) == "":
		return nil
	case cell.Tagged(nbformat.Solution):
		// The source has a details element, to fold it in Jupyter. The page has a fold of its own.
		return p.prose(cell, nbformat.UnfoldSolution(source))
	case cell.Type == "markdown":
		return p.prose(cell, source)
	}
	return []*html.Node{rawNode(highlight(source, ""))}
}

func (p *page) codeCell(cell *nbformat.Cell) []*html.Node {
	if cell.SourceRemoved() {
		return p.outputs(cell)
	}
	content := append(p.notices(cell), p.outputs(cell)...)
	code := highlight(string(cell.Source), "go")
	if hasFoldedCode(cell) {
		content = append(content, foldedCode(cell, code))
	} else {
		content = slices.Insert(content, 0, rawNode(code))
	}
	container := &html.Node{Type: html.DocumentNode} // which is rendered as its children alone
	if cell.Tagged(nbformat.SetUp) {
		container = detailsNode("setup", textNode("Set-up"))
	}
	container.AppendChild(rawNode(`<div class="cell" ` + p.editor.Attributes(cell) + ">"))
	appendChildren(container, content...)
	container.AppendChild(rawNode("</div>"))
	return []*html.Node{container, textNode("\n")}
}

// notices say why the cell will not run in the page.
func (p *page) notices(cell *nbformat.Cell) (notices []*html.Node) {
	if cell.Tagged(nbformat.Live) {
		notices = append(notices, rawNode(`<p class="notice">This cell has live controls, `+
			`so it needs a local JupyterLab: <code>go run ./cmd/gdkit lab</code>.</p>`))
	}
	for _, m := range p.undeclared {
		if m.Notebook == p.notebook && m.Cell == cell.Number {
			notice := appendChildren(markdown.Element("p", "class", "notice"),
				textNode("The file "),
				appendChildren(markdown.Element("code"), textNode(m.File)),
				textNode(" was not handed out with this page."),
			)
			notices = append(notices, notice)
		}
	}
	return notices
}
