// Package markdown reads a cell's Markdown by the steps of JupyterLab 4: it sets formulas aside, converts
// the rest, puts them back, sanitises the HTML, and then looks in that for what to typeset.
package markdown

import (
	"iter"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer"
	goldhtml "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/util"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

var converter = goldmark.New(goldmark.WithExtensions(extension.GFM),
	goldmark.WithRendererOptions(goldhtml.WithUnsafe(), renderer.WithNodeRenderers(util.Prioritized(plainLinks{}, 1))))

// LineEnds makes every kind of line end a line feed.
var LineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Render returns an element that holds the Markdown as HTML. Its formulas are still text; see [Formulas].
func Render(source string) (*html.Node, error) {
	masked, formulas := setAside(LineEnds.Replace(source))
	var converted strings.Builder
	if err := converter.Convert([]byte(masked), &converted); err != nil {
		return nil, err
	}
	return Sanitise(putBack(converted.String(), formulas))
}

// Sanitise is [Parse] that keeps only what JupyterLab shows of untrusted HTML.
func Sanitise(markup string) (*html.Node, error) {
	root, err := Parse(sanitiser.Sanitize(markup))
	if err == nil {
		disarm(root)
	}
	return root, err
}

// Parse returns an element that holds the HTML, which is read alone, so that a tag left open ends with it.
func Parse(markup string) (*html.Node, error) {
	root := Element("div")
	nodes, err := html.ParseFragment(strings.NewReader(markup), root)
	for _, n := range nodes {
		root.AppendChild(n)
	}
	return root, err
}

// Element makes one, given its attributes' names and values in turn.
func Element(tag string, attributes ...string) *html.Node {
	n := &html.Node{Type: html.ElementNode, Data: tag, DataAtom: atom.Lookup([]byte(tag))}
	for pair := range slices.Chunk(attributes, 2) {
		Set(n, pair[0], pair[1])
	}
	return n
}

// Elements lists those beneath root, as they are at the start, so that the tree can be changed meanwhile.
func Elements(root *html.Node) iter.Seq[*html.Node] {
	return slices.Values(slices.DeleteFunc(slices.Collect(root.Descendants()), func(n *html.Node) bool { return n.Type != html.ElementNode }))
}

// Get returns an attribute's value, or nothing.
func Get(n *html.Node, key string) string {
	for _, a := range n.Attr {
		if a.Key == key {
			return a.Val
		}
	}
	return ""
}

// Set gives an attribute a value, or removes it if the value is empty.
func Set(n *html.Node, key, value string) {
	n.Attr = slices.DeleteFunc(n.Attr, func(a html.Attribute) bool { return a.Key == key })
	if value != "" {
		n.Attr = append(n.Attr, html.Attribute{Key: key, Val: value})
	}
}

// Text returns the words beneath a node.
func Text(n *html.Node) string {
	var text strings.Builder
	for d := range n.Descendants() {
		if d.Type == html.TextNode {
			text.WriteString(d.Data)
		}
	}
	return text.String()
}
