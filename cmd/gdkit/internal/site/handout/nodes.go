package handout

import (
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

func raw(markup string) *html.Node { return &html.Node{Type: html.RawNode, Data: markup} }
func text(words string) *html.Node { return &html.Node{Type: html.TextNode, Data: words} }

// marked shows what the page could not make, as it was written.
func marked(source string) *html.Node {
	return holding(markdown.Element("code", "class", "unmade"), text(source))
}

func holding(parent *html.Node, children ...*html.Node) *html.Node {
	for _, child := range children {
		parent.AppendChild(child)
	}
	return parent
}

func replace(old, with *html.Node) {
	old.Parent.InsertBefore(with, old)
	old.Parent.RemoveChild(old)
}

func wrap(wrapper, n *html.Node) {
	replace(n, wrapper)
	wrapper.AppendChild(n)
}

// detached takes a node's children from it.
func detached(parent *html.Node) []*html.Node {
	children := slices.Collect(parent.ChildNodes())
	for _, child := range children {
		parent.RemoveChild(child)
	}
	return children
}

func holdsOnlyText(n *html.Node) bool {
	return n.FirstChild == n.LastChild && (n.FirstChild == nil || n.FirstChild.Type == html.TextNode)
}

func written(nodes []*html.Node) (string, error) {
	var markup strings.Builder
	for _, n := range nodes {
		if err := html.Render(&markup, n); err != nil {
			return "", err
		}
	}
	return markup.String(), nil
}
