package handout

import (
	"net/url"
	"path"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// leadToHandout turns a link to a notebook, or to an extra page in any folder, into one to the page beside this.
// The fragment is kept as it is, since an extra page may keep its state there.
// On a page that is alone, a link to any other file becomes plain text.
func (p *page) leadToHandout(anchor *html.Node) {
	address := markdown.Attr(anchor, "href")
	place, _, _ := strings.Cut(address, "#")
	target, err := url.Parse(place)
	if err != nil || target.IsAbs() || target.Host != "" {
		return
	}
	if p.Alone && target.Path != "" {
		anchor.Data, anchor.DataAtom, anchor.Attr = "span", atom.Span, nil
		return
	}
	file := path.Base(target.Path)
	if name, isNotebook := strings.CutSuffix(file, ".ipynb"); isNotebook && p.neighbours[name+".html"] {
		file, target.RawQuery = name+".html", ""
	} else if !hasExtra(p.extras, file) {
		return
	}
	markdown.SetAttr(anchor, "href", (&url.URL{Path: file, RawQuery: target.RawQuery}).String()+address[len(place):])
}
