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

// outputs returns those of a cell, in a fold if they are collapsed.
func (p *page) outputs(cell *nbformat.Cell) (blocks []*html.Node) {
	p.inFold = p.inFold || cell.OutputsHidden()
	if !p.inFold {
		p.noteFigure(cell)
	}
	for _, output := range cell.Outputs {
		blocks = append(blocks, holding(markdown.Element("div", "class", "output"), p.output(cell, output)...))
	}
	if blocks != nil && cell.OutputsHidden() {
		return []*html.Node{holding(folded("collapsed", text("Output")), blocks...)}
	}
	return blocks
}

// output shows the form that JupyterLab would choose.
func (p *page) output(cell *nbformat.Cell, o nbformat.Output) []*html.Node {
	at := p.placeOf(cell)
	if markup, ok := o.Data["text/html"]; ok {
		return p.markup(at, string(markup))
	}
	if source, ok := o.Data["text/markdown"]; ok {
		return p.prose(cell, string(source))
	}
	if source, ok := o.Data["text/latex"]; ok {
		return p.markup(at, html.EscapeString(string(source)))
	}
	if uri := imageIn(o.Data); uri != "" {
		return []*html.Node{markdown.Element("img", "src", uri, "alt", cmp.Or(o.Plain(), "A figure"))}
	}
	for _, kind := range slices.Sorted(maps.Keys(o.Data)) {
		if kind != "text/plain" {
			at.warn("", "an output of type "+kind+" is shown only as its plain text")
		}
	}
	return []*html.Node{holding(markdown.Element("pre", "tabindex", "0"), text(o.OnAPage()))}
}

// markup is sanitised only on an untrusted page. On any other, the notebook's own program made it.
func (p *page) markup(at *place, markup string) []*html.Node {
	parse := markdown.Parse
	if p.untrusted {
		parse = markdown.Sanitise
	}
	root, err := parse(markup)
	if err != nil {
		at.fault("", "the HTML of its output cannot be read: "+err.Error())
		return []*html.Node{marked(markup)}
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
		case n.DataAtom == atom.Img:
			if !strings.HasPrefix(source, "data:") {
				p.includeImage(at, n)
			}
		default:
			at.warn("", "its output would load <"+n.Data+"> from "+shortened(source)+", and a handout loads nothing")
		}
	}
	p.readFormulas(at, root)
	return detached(root)
}
