package handout

import (
	"fmt"
	"html"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// An extra page may keep its state in its fragment. Markdown and the sanitiser would each encode that
// afresh, which can turn %2B into +. So such a link passes through both as a stand-in.

// standIn returns what to write for a link's address, if it leads to an extra page.
func (r *prose) standIn(written []byte) (name string, ok bool) {
	address := r.unmask(string(util.ResolveEntityNames(util.ResolveNumericReferences(written))), strings.Clone)
	place, _, _ := strings.Cut(address, "#")
	target, err := url.Parse(place)
	if err != nil || target.IsAbs() || target.Host != "" {
		return "", false
	}
	file := path.Base(target.Path)
	if !slices.ContainsFunc(r.extras, func(e Extra) bool { return e.File == file }) {
		return "", false
	}
	name = fmt.Sprint("gdkit-link-", len(r.extraLinks))
	r.extraLinks[name] = (&url.URL{Path: file, RawQuery: target.RawQuery}).String() + address[len(place):]
	return name, true
}

// Transform gives stand-ins to the links that are written in Markdown.
func (r *prose) Transform(document *ast.Document, _ text.Reader, _ parser.Context) {
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) { // this function returns no error
		if link, ok := node.(*ast.Link); ok && entering {
			if name, ok := r.standIn(util.UnescapePunctuations(link.Destination)); ok {
				link.Destination = []byte(name)
			}
		}
		return ast.WalkContinue, nil
	})
}

var writtenAnchor = regexp.MustCompile(`(?i)(<a\s(?:[^>]*?\s)?href=)("[^"]*"|'[^']*')`)

// withStandIns gives them to the links that are written in HTML.
func (r *prose) withStandIns(body string) string {
	return writtenAnchor.ReplaceAllStringFunc(body, func(anchor string) string {
		parts := writtenAnchor.FindStringSubmatch(anchor)
		if name, ok := r.standIn([]byte(parts[2][1 : len(parts[2])-1])); ok {
			return parts[1] + `"` + name + `"`
		}
		return anchor
	})
}

// withoutStandIns puts the addresses in, once nothing else will touch them.
func (r *prose) withoutStandIns(body string) string {
	for name, address := range r.extraLinks {
		body = strings.ReplaceAll(body, ` href="`+name+`"`, ` href="`+html.EscapeString(address)+`"`)
	}
	return body
}
