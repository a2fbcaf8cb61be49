package handout

import (
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

func rawNode(markup string) *html.Node { return &html.Node{Type: html.RawNode, Data: markup} }
func textNode(text string) *html.Node  { return &html.Node{Type: html.TextNode, Data: text} }

// errorNode shows the source of something that the page could not render.
func errorNode(source string) *html.Node {
	return appendChildren(markdown.Element("code", "class", "unmade"), textNode(source))
}

// appendChildren returns the parent.
func appendChildren(parent *html.Node, children ...*html.Node) *html.Node {
	for _, child := range children {
		parent.AppendChild(child)
	}
	return parent
}

func replaceNode(old, with *html.Node) {
	old.Parent.InsertBefore(with, old)
	old.Parent.RemoveChild(old)
}

func wrapNode(wrapper, n *html.Node) {
	replaceNode(n, wrapper)
	wrapper.AppendChild(n)
}

// detachChildren removes a node's children, and returns them.
func detachChildren(parent *html.Node) []*html.Node {
	children := slices.Collect(parent.ChildNodes())
	for _, child := range children {
		parent.RemoveChild(child)
	}
	return children
}

func holdsOnlyText(n *html.Node) bool {
	child := n.FirstChild
	return child == n.LastChild && (child == nil || child.Type == html.TextNode)
}

func renderNodes(nodes []*html.Node) (string, error) {
	var markup strings.Builder
	for _, n := range nodes {
		if err := html.Render(&markup, n); err != nil {
			return "", err
		}
	}
	return markup.String(), nil
}
