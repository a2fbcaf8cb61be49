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
	at := p.placeOf(cell)
	root, err := markdown.Render(source)
	if err != nil {
		at.fault("", "its Markdown cannot be read: "+err.Error())
		return []*html.Node{marked(source)}
	}
	formulas := p.readFormulas(at, root)
	for n := range markdown.Elements(root) {
		p.StaysLight = p.StaysLight || setsColour(n)
		keepApartFromPage(n)
		p.dress(at, n)
		p.noteInOutline(n, formulas)
	}
	return detached(root)
}

// dress turns an element into what a handout has for it.
func (p *page) dress(at *place, n *html.Node) {
	switch n.DataAtom {
	case atom.A:
		p.leadToHandout(n)
	case atom.Img:
		p.includeImage(at, n)
	case atom.Audio, atom.Video:
		source := markdown.Attr(n, "src")
		at.warn(source, "the "+n.Data+" "+source+" is left out")
		replace(n, marked("["+n.Data+": "+source+"]"))
	case atom.Table:
		wrap(markdown.Element("div", "class", "wide", "tabindex", "0"), n)
	case atom.Details:
		markdown.SetAttr(n, "class", strings.TrimSpace("aside "+markdown.Attr(n, "class")))
	case atom.Pre:
		if code := n.FirstChild; n.Attr == nil && code != nil && code == n.LastChild && code.DataAtom == atom.Code && holdsOnlyText(code) {
			language := strings.TrimPrefix(markdown.Attr(code, "class"), "language-")
			if language == "mermaid" {
				at.warn("mermaid", "the Mermaid diagram is shown as its source")
			}
			replace(n, raw(`<div class="listing">`+highlight(markdown.Text(code), language)+"</div>"))
		}
	}
}

// pageClasses are those to which the page gives a meaning that Jupyter does not.
var pageClasses = sync.OnceValue(func() map[string]bool {
	style, _ := layout.ReadFile("style.css") // it is embedded
	classes := map[string]bool{}
	for _, found := range regexp.MustCompile(`\.([a-z][\w-]*)`).FindAllStringSubmatch(string(style)+editor.Style(), -1) {
		classes[found[1]] = !strings.HasPrefix(found[1], "alert")
	}
	return classes
})

// keepApartFromPage drops an author's class or id if the page uses it.
func keepApartFromPage(n *html.Node) {
	classes := slices.DeleteFunc(strings.Fields(markdown.Attr(n, "class")), func(class string) bool { return pageClasses()[class] })
	markdown.SetAttr(n, "class", strings.Join(classes, " "))
	if number, is := strings.CutPrefix(markdown.Attr(n, "id"), "glyph"); is && strings.Trim(number, "0123456789") == "" {
		markdown.SetAttr(n, "id", "")
	}
}

var colourStyle = regexp.MustCompile(`(^|[\s;])(color|background[\w-]*)\s*:`)

func setsColour(n *html.Node) bool {
	return markdown.Attr(n, "color")+markdown.Attr(n, "bgcolor") != "" || colourStyle.MatchString(markdown.Attr(n, "style"))
}
