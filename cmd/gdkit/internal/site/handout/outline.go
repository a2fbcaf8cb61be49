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
	Contents []section

	titleHeading, firstListed *html.Node
	firstSentence             string
	inFold                    bool // what is being read is folded, so it must show nowhere else
	ids                       map[string]bool
}

var headings = []atom.Atom{atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6}

// A section is an entry of the contents.
type section struct {
	Target string
	pieces []piece
}

// A piece of a heading is words, or a formula with its TeX for words.
type piece struct {
	words   string
	formula *html.Node
}

// Heading returns a section's words, with its formulas as they were set.
func (p *page) Heading(s section) template.HTML {
	var markup strings.Builder
	for _, piece := range s.pieces {
		markup.WriteString(cmp.Or(p.pictures[piece.formula], html.EscapeString(piece.words)))
	}
	return template.HTML(strings.TrimSpace(markup.String()))
}

// noteInOutline also gives a heading the id that Jupyter does.
func (o *outline) noteInOutline(n *html.Node, formulas []markdown.Formula) {
	listed := !o.inFold
	if n.DataAtom == atom.P && o.firstSentence == "" && listed {
		o.firstSentence = strings.TrimSpace(strings.SplitAfter(strings.Join(strings.Fields(wordsOf(n, formulas)), " "), ". ")[0])
	}
	if !slices.Contains(headings, n.DataAtom) {
		return
	}
	words := wordsOf(n, formulas)
	if own := markdown.Attr(n, "id"); own != "" {
		n.InsertBefore(markdown.Element("span", "id", own), n.FirstChild)
	}
	id := strings.ReplaceAll(words, " ", "-")
	for o.ids[id] {
		id += "-"
	}
	o.ids[id] = true
	markdown.SetAttr(n, "id", id)
	switch words = strings.TrimSpace(words); {
	case words == "" || !listed:
	case n.DataAtom == atom.H1 && o.Title == "":
		o.Title, o.titleHeading = words, n
	case n.DataAtom == atom.H1 || n.DataAtom == atom.H2:
		if o.Contents = append(o.Contents, section{"#" + id, piecesOf(n, formulas)}); o.firstListed == nil {
			o.firstListed = n
		}
	}
}

func wordsOf(parent *html.Node, formulas []markdown.Formula) (words string) {
	for _, piece := range piecesOf(parent, formulas) {
		words += piece.words
	}
	return words
}

// piecesOf returns an element's text, without what its author hid.
func piecesOf(parent *html.Node, formulas []markdown.Formula) (pieces []piece) {
	if isHidden(parent) {
		return nil
	}
	for n := range parent.ChildNodes() {
		if i := slices.IndexFunc(formulas, func(f markdown.Formula) bool { return f.Node == n }); i >= 0 {
			pieces = append(pieces, piece{formulas[i].TeX, n})
		} else if n.Type == html.TextNode {
			pieces = append(pieces, piece{words: n.Data})
		} else {
			pieces = append(pieces, piecesOf(n, formulas)...)
		}
	}
	return pieces
}

var hidingStyle = regexp.MustCompile(`(?i)display\s*:\s*none|visibility\s*:\s*hidden`)

func isHidden(n *html.Node) bool {
	for ; n != nil; n = n.Parent {
		if hidingStyle.MatchString(markdown.Attr(n, "style")) || markdown.Attr(n, "hidden") != "" {
			return true
		}
	}
	return false
}

// contentsPlace returns how many of the page's blocks go before the contents: those before the first heading that they list, and the title's.
func (o *outline) contentsPlace(blocks []*html.Node) int {
	holder := func(n *html.Node) int {
		for n != nil && n.Parent != nil {
			n = n.Parent
		}
		return slices.Index(blocks, n)
	}
	return max(holder(o.firstListed), holder(o.titleHeading)+1)
}
