package markdown

import (
	"fmt"
	"html"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/util"
)

// plainLinks writes an address as it was typed. Encoding it afresh could change a page's state in its fragment.
type plainLinks struct{}

func (plainLinks) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	registry.Register(ast.KindLink, func(w util.BufWriter, _ []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
		markup := "</a>"
		if link, ok := node.(*ast.Link); ok && entering {
			markup = fmt.Sprintf(`<a href="%s"`, asAttribute(link.Destination))
			if link.Title != nil {
				markup += fmt.Sprintf(` title="%s"`, asAttribute(link.Title))
			}
			markup += ">"
		}
		_, err := w.WriteString(markup)
		return ast.WalkContinue, err
	})
}

func asAttribute(typed []byte) string {
	return html.EscapeString(string(util.ResolveEntityNames(util.ResolveNumericReferences(util.UnescapePunctuations(typed)))))
}
