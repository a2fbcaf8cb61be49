// Package markdown renders a cell's Markdown by the steps of JupyterLab 4. It masks the formulas,
// converts the rest, puts the formulas back, sanitises the HTML, and then searches that for the
// formulas to typeset.
package markdown

import (
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer"
	goldhtml "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/util"
	"golang.org/x/net/html"
)

var converter = goldmark.New(
	goldmark.WithExtensions(extension.GFM),
	goldmark.WithRendererOptions(
		goldhtml.WithUnsafe(),
		renderer.WithNodeRenderers(util.Prioritized(linkRenderer{}, 1)),
	),
)

var newlineReplacer = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// NormaliseNewlines makes every line end in a line feed alone.
func NormaliseNewlines(text string) string { return newlineReplacer.Replace(text) }

// Render returns an element that holds the Markdown as HTML. Its formulas are still text; see
// [Formulas].
func Render(source string) (*html.Node, error) {
	masked, formulas := maskFormulas(NormaliseNewlines(source))
	var converted strings.Builder
	if err := converter.Convert([]byte(masked), &converted); err != nil {
		return nil, err
	}
	return Sanitise(unmaskFormulas(converted.String(), formulas))
}

// Sanitise is like [Parse], but keeps only what JupyterLab shows of untrusted HTML.
func Sanitise(markup string) (*html.Node, error) {
	root, err := Parse(sanitiser.Sanitize(markup))
	if err == nil {
		sanitiseAttributes(root)
	}
	return root, err
}

// Parse returns an element that holds the HTML. The HTML is parsed by itself, so a tag that it
// leaves open ends with it.
func Parse(markup string) (*html.Node, error) {
	root := Element("div")
	nodes, err := html.ParseFragment(strings.NewReader(markup), root)
	for _, n := range nodes {
		root.AppendChild(n)
	}
	return root, err
}
