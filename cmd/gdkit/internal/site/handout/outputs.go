package handout

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/bundle"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// outputs renders a cell's outputs, in a fold if they are collapsed.
func (p *page) outputs(cell *nbformat.Cell) (blocks []*html.Node) {
	p.inFold = p.inFold || cell.OutputsHidden()
	if !p.inFold {
		p.recordFigure(cell)
	}
	for _, output := range cell.Outputs {
		block := markdown.Element("div", "class", "output")
		appendChildren(block, p.output(cell, output)...)
		blocks = append(blocks, block)
	}
	if blocks != nil && cell.OutputsHidden() {
		return []*html.Node{detailsNode("collapsed", textNode("Output"), blocks...)}
	}
	return blocks
}

// output renders the MIME type that JupyterLab would choose.
func (p *page) output(cell *nbformat.Cell, o nbformat.Output) []*html.Node {
	r := p.reporterFor(cell)
	if markup, ok := o.Data["text/html"]; ok {
		return p.htmlOutput(r, string(markup))
	}
	if source, ok := o.Data["text/markdown"]; ok {
		return p.prose(cell, string(source))
	}
	if source, ok := o.Data["text/latex"]; ok {
		return p.htmlOutput(r, html.EscapeString(string(source)))
	}
	if uri := imageURI(o.Data); uri != "" {
		alt := cmp.Or(o.Plain(), "A figure")
		return []*html.Node{markdown.Element("img", "src", uri, "alt", alt)}
	}
	for _, mimeType := range slices.Sorted(maps.Keys(o.Data)) {
		if mimeType != "text/plain" {
			r.warn("", "an output of type "+mimeType+" is shown only as its plain text")
		}
	}
	pre := markdown.Element("pre", "tabindex", "0")
	pre.AppendChild(textNode(o.DisplayText()))
	return []*html.Node{pre}
}

// htmlOutput sanitises the markup only on an untrusted page. On any other, the notebook's own
// program made it.
func (p *page) htmlOutput(r *cellReporter, markup string) []*html.Node {
	parse := markdown.Parse
	if p.untrusted {
		parse = markdown.Sanitise
	}
	root, err := parse(markup)
	if err != nil {
		r.fault("", "the HTML of its output cannot be read: "+err.Error())
		return []*html.Node{errorNode(markup)}
	}
	for n := range markdown.Elements(root) {
		source := markdown.Attr(n, "src")
		if n.DataAtom == atom.Link {
			source = markdown.Attr(n, "href")
		}
		switch {
		case source == "" && n.DataAtom == atom.Script:
			markdown.SetAttr(n, "nonce", bundle.Nonce)
		case source == "":
			// It loads nothing.
		case n.DataAtom == atom.Img:
			if !strings.HasPrefix(source, "data:") {
				p.inlineImage(r, n)
			}
		default:
			r.warn("", "its output would load <"+n.Data+"> from "+truncateURL(source)+
				", and a handout loads nothing")
		}
	}
	p.parseFormulas(r, root)
	return detachChildren(root)
}
