package handout

import (
	"net/url"
	"path"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// rewriteLink points a link to a notebook, or to an extra page in any folder, at the page in this
// folder. The fragment is kept as it is, since an extra page may keep its state there.
// On a standalone page, a link to any other file becomes plain text.
func (p *page) rewriteLink(anchor *html.Node) {
	href := markdown.Attr(anchor, "href")
	beforeFragment, _, _ := strings.Cut(href, "#")
	fragment := href[len(beforeFragment):]
	target, err := url.Parse(beforeFragment)
	if err != nil || target.IsAbs() || target.Host != "" {
		return
	}
	if p.Standalone && target.Path != "" {
		anchor.Data, anchor.DataAtom = "span", atom.Span
		anchor.Attr = nil
		return
	}
	file := path.Base(target.Path)
	name, isNotebook := strings.CutSuffix(file, ".ipynb")
	var rewritten url.URL
	switch {
	case isNotebook && p.inFolder[name+".html"]:
		rewritten = url.URL{Path: name + ".html"}
	case hasExtra(p.extras, file):
		rewritten = url.URL{Path: file, RawQuery: target.RawQuery}
	default:
		return
	}
	markdown.SetAttr(anchor, "href", rewritten.String()+fragment)
}
