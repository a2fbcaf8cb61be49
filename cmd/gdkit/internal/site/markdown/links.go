package markdown

import (
	"fmt"
	"html"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/util"
)

// linkRenderer writes a link's URL as it was typed. Encoding it again could change the state that
// a page keeps in its fragment.
type linkRenderer struct{}

func (linkRenderer) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	registry.Register(ast.KindLink, renderLink)
}

func renderLink(w util.BufWriter, _ []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
	markup := "</a>"
	if link, ok := node.(*ast.Link); ok && entering {
		markup = fmt.Sprintf(`<a href="%s"`, attributeValue(link.Destination))
		if link.Title != nil {
			markup += fmt.Sprintf(` title="%s"`, attributeValue(link.Title))
		}
		markup += ">"
	}
	_, err := w.WriteString(markup)
	return ast.WalkContinue, err
}

// attributeValue undoes Markdown's escapes, and applies HTML's.
func attributeValue(typed []byte) string {
	value := util.UnescapePunctuations(typed)
	value = util.ResolveNumericReferences(value)
	value = util.ResolveEntityNames(value)
	return html.EscapeString(string(value))
}
