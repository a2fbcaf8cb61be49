package handout

import (
	"bytes"
	"html/template"
	"path"
	"strings"

	"golang.org/x/net/html"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// parseIndex reads a page that the template index.html made. The index is the only record of the
// pages that are not being built, so earlier indexes must stay readable when that template changes.
func parseIndex(content []byte) (parsed index) {
	root, err := html.Parse(bytes.NewReader(content))
	if err != nil {
		return parsed
	}
	part := ""
	for n := range markdown.Elements(root) {
		switch {
		case n.Data == "h1":
			parsed.Title = markdown.Text(n)
		case n.Data == "p" && n.Parent.Parent.Data == "header":
			parsed.Introduction = markdown.Text(n)
		case markdown.Attr(n, "class") == "extra" && n.FirstChild != nil:
			parsed.Extras = append(parsed.Extras, parseExtra(n))
		case n.Data == "h2":
			part = partName(n)
		case n.Data == "li" && markdown.Attr(n.Parent, "class") == "cards":
			parsed.cards = append(parsed.cards, parseCard(n, part))
		}
	}
	return parsed
}

func parseExtra(anchor *html.Node) Extra {
	title := markdown.Text(anchor.FirstChild)
	summary := strings.TrimPrefix(markdown.Text(anchor), title)
	return Extra{
		File:    linkedFile(anchor),
		Title:   strings.TrimSuffix(title, "\u00a0→"),
		Summary: strings.TrimSpace(summary),
	}
}

// partName returns the name that the author gave to the part under a heading, or "".
func partName(heading *html.Node) string {
	name := markdown.Text(heading)
	if name == otherNotebooks && markdown.Attr(heading.Parent, "data-named") == "" {
		return ""
	}
	return name
}

func parseCard(item *html.Node, part string) card {
	c := card{part: part}
	for n := range markdown.Elements(item) {
		switch class := markdown.Attr(n, "class"); {
		case n.Data == "img":
			c.Picture = template.URL(markdown.Attr(n, "src"))
		case class == "title":
			c.File = linkedFile(n)
			c.Title = markdown.Text(n)
		case class == "needs":
			c.needs = parseNeeds(n)
		case n.Data == "p":
			c.Summary = markdown.Text(n)
		}
	}
	return c
}

// parseNeeds returns the names of the notebooks in a line such as "Needs <a>A</a>, b".
func parseNeeds(line *html.Node) []string {
	var names strings.Builder
	for n := range line.ChildNodes() {
		if n.Type == html.TextNode {
			names.WriteString(n.Data)
		} else {
			names.WriteString(strings.TrimSuffix(linkedFile(n), ".html"))
		}
	}
	return strings.Split(strings.TrimPrefix(names.String(), "Needs "), ", ")
}

func linkedFile(anchor *html.Node) string {
	return path.Base(markdown.FilePath(markdown.Attr(anchor, "href")))
}
