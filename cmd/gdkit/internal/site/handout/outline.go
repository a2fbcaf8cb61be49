package handout

import (
	"cmp"
	"html/template"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// An outline is what a page's headings and first paragraph say of it.
type outline struct {
	Title    string
	Contents []contentsEntry

	titleHeading  *html.Node
	firstListed   *html.Node // the first heading that the table of contents lists
	firstSentence string
	inFold        bool            // what is being rendered is folded, so it must show nowhere else
	ids           map[string]bool // those that headings have taken
}

var headings = []atom.Atom{atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6}

// A contentsEntry is a line of the table of contents.
type contentsEntry struct {
	Target   string
	segments []segment
}

// A segment of an element's text is either plain, or a formula, whose text is its TeX.
type segment struct {
	text    string
	formula *html.Node
}

// Heading returns an entry's text, with its formulas typeset.
func (p *page) Heading(entry contentsEntry) template.HTML {
	var markup strings.Builder
	for _, s := range entry.segments {
		markup.WriteString(cmp.Or(p.formulaHTML[s.formula], html.EscapeString(s.text)))
	}
	return template.HTML(strings.TrimSpace(markup.String()))
}

// addToOutline records what an element adds to the outline. It also gives a heading its id.
func (o *outline) addToOutline(n *html.Node, formulas []markdown.Formula) {
	if n.DataAtom == atom.P && o.firstSentence == "" && !o.inFold {
		o.firstSentence = firstSentenceOf(visibleText(n, formulas))
	}
	if !slices.Contains(headings, n.DataAtom) {
		return
	}
	text := visibleText(n, formulas)
	id := o.assignID(n, text)
	text = strings.TrimSpace(text)
	if text == "" || o.inFold {
		return
	}
	switch {
	case n.DataAtom == atom.H1 && o.Title == "":
		o.Title = text
		o.titleHeading = n
	case n.DataAtom == atom.H1 || n.DataAtom == atom.H2:
		entry := contentsEntry{Target: "#" + id, segments: visibleSegments(n, formulas)}
		o.Contents = append(o.Contents, entry)
		if o.firstListed == nil {
			o.firstListed = n
		}
	}
}

func firstSentenceOf(paragraph string) string {
	oneLine := strings.Join(strings.Fields(paragraph), " ")
	sentences := strings.SplitAfter(oneLine, ". ")
	return strings.TrimSpace(sentences[0])
}

// assignID gives a heading the id that Jupyter does. An id from its author moves to a span inside.
func (o *outline) assignID(heading *html.Node, text string) string {
	if own := markdown.Attr(heading, "id"); own != "" {
		heading.InsertBefore(markdown.Element("span", "id", own), heading.FirstChild)
	}
	id := strings.ReplaceAll(text, " ", "-")
	for o.ids[id] {
		id += "-"
	}
	o.ids[id] = true
	markdown.SetAttr(heading, "id", id)
	return id
}

func visibleText(parent *html.Node, formulas []markdown.Formula) (text string) {
	for _, s := range visibleSegments(parent, formulas) {
		text += s.text
	}
	return text
}

// visibleSegments returns an element's text, without what its author hid.
func visibleSegments(parent *html.Node, formulas []markdown.Formula) (segments []segment) {
	if isHidden(parent) {
		return nil
	}
	for n := range parent.ChildNodes() {
		i := slices.IndexFunc(formulas, func(f markdown.Formula) bool { return f.Node == n })
		switch {
		case i >= 0:
			segments = append(segments, segment{text: formulas[i].TeX, formula: n})
		case n.Type == html.TextNode:
			segments = append(segments, segment{text: n.Data})
		default:
			segments = append(segments, visibleSegments(n, formulas)...)
		}
	}
	return segments
}

var hidingStyle = regexp.MustCompile(`(?i)display\s*:\s*none|visibility\s*:\s*hidden`)

// isHidden reports whether the author hid the node or one of its ancestors.
func isHidden(n *html.Node) bool {
	for ; n != nil; n = n.Parent {
		if hidingStyle.MatchString(markdown.Attr(n, "style")) || markdown.Attr(n, "hidden") != "" {
			return true
		}
	}
	return false
}

// contentsIndex returns how many of the page's blocks go before the table of contents. It stands
// just before the first heading that it lists, but never before the title.
func (o *outline) contentsIndex(blocks []*html.Node) int {
	blockOf := func(n *html.Node) int {
		for n != nil && n.Parent != nil {
			n = n.Parent
		}
		return slices.Index(blocks, n)
	}
	return max(blockOf(o.firstListed), blockOf(o.titleHeading)+1)
}
