package handout

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/editor"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// prose renders one piece of Markdown.
func (p *page) prose(cell *nbformat.Cell, source string) []*html.Node {
	r := p.reporterFor(cell)
	root, err := markdown.Render(source)
	if err != nil {
		r.fault("", "its Markdown cannot be read: "+err.Error())
		return []*html.Node{errorNode(source)}
	}
	formulas := p.parseFormulas(r, root)
	for n := range markdown.Elements(root) {
		p.ForceLight = p.ForceLight || setsColour(n)
		dropReservedNames(n)
		p.adaptElement(r, n)
		p.addToOutline(n, formulas)
	}
	return detachChildren(root)
}

// adaptElement changes an element of the Markdown into the form that it has in a handout.
func (p *page) adaptElement(r *cellReporter, n *html.Node) {
	switch n.DataAtom {
	case atom.A:
		p.rewriteLink(n)
	case atom.Img:
		p.inlineImage(r, n)
	case atom.Audio, atom.Video:
		source := markdown.Attr(n, "src")
		r.warn(source, "the "+n.Data+" "+source+" is left out")
		replaceNode(n, errorNode("["+n.Data+": "+source+"]"))
	case atom.Table:
		wrapNode(markdown.Element("div", "class", "wide", "tabindex", "0"), n)
	case atom.Details:
		markdown.SetAttr(n, "class", strings.TrimSpace("aside "+markdown.Attr(n, "class")))
	case atom.Pre:
		if isCodeBlock(n) {
			highlightCodeBlock(r, n)
		}
	}
}

// isCodeBlock reports whether a pre element is as Markdown makes them: it has no attributes, and
// holds one code element of plain text.
func isCodeBlock(pre *html.Node) bool {
	code := pre.FirstChild
	hasOneChild := code != nil && code == pre.LastChild
	return pre.Attr == nil && hasOneChild && code.DataAtom == atom.Code && holdsOnlyText(code)
}

func highlightCodeBlock(r *cellReporter, pre *html.Node) {
	code := pre.FirstChild
	language := strings.TrimPrefix(markdown.Attr(code, "class"), "language-")
	if language == "mermaid" {
		r.warn("mermaid", "the Mermaid diagram is shown as its source")
	}
	highlighted := highlight(markdown.Text(code), language)
	replaceNode(pre, rawNode(`<div class="listing">`+highlighted+"</div>"))
}

// reservedClasses are those that the page's style sheets use. The alerts are not reserved, since
// they mean the same in Jupyter.
var reservedClasses = sync.OnceValue(func() map[string]bool {
	style, _ := assets.ReadFile("style.css") // it is embedded
	selector := regexp.MustCompile(`\.([a-z][\w-]*)`)
	classes := map[string]bool{}
	for _, found := range selector.FindAllStringSubmatch(string(style)+editor.Style(), -1) {
		classes[found[1]] = !strings.HasPrefix(found[1], "alert")
	}
	return classes
})

// dropReservedNames removes an author's class or id if the page uses it.
func dropReservedNames(n *html.Node) {
	isReserved := func(class string) bool { return reservedClasses()[class] }
	classes := slices.DeleteFunc(strings.Fields(markdown.Attr(n, "class")), isReserved)
	markdown.SetAttr(n, "class", strings.Join(classes, " "))

	// The outlines that formulas share are called glyph0, glyph1 and so on.
	number, hasPrefix := strings.CutPrefix(markdown.Attr(n, "id"), "glyph")
	if hasPrefix && strings.Trim(number, "0123456789") == "" {
		markdown.SetAttr(n, "id", "")
	}
}

var colourStyle = regexp.MustCompile(`(^|[\s;])(color|background[\w-]*)\s*:`)

func setsColour(n *html.Node) bool {
	return markdown.Attr(n, "color") != "" ||
		markdown.Attr(n, "bgcolor") != "" ||
		colourStyle.MatchString(markdown.Attr(n, "style"))
}
