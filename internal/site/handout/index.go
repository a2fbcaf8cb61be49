package handout

import (
	"cmp"
	"html"
	"html/template"
	"regexp"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

type link struct{ Target, Words string }

// index is what index.html shows.
type index struct {
	Title, Introduction string
	Extras              []Extra
	Parts               []part
}

type part struct {
	Name  string
	Cards []card
}

// A card stands for one notebook.
type card struct {
	File, Title, Summary string
	Picture              template.URL
	Needs                []link // with no target, if the page is not in the set
}

// index lists the notebooks' pages by part. The parts come in the order of their first notebooks, and the rest last.
func (s Set) index(pages []*page) index {
	var parts []part
	var rest part
	for _, p := range pages {
		listing := p.notebook.Listing()
		c := card{File: p.File, Title: p.Title, Summary: cmp.Or(listing.Summary, p.firstSentence), Picture: pictureOf(p.notebook)}
		for _, name := range listing.Needs {
			c.Needs = append(c.Needs, linkTo(name, pages))
		}
		if listing.Part == "" {
			rest.Cards = append(rest.Cards, c)
		} else if i := slices.IndexFunc(parts, func(p part) bool { return p.Name == listing.Part }); i >= 0 {
			parts[i].Cards = append(parts[i].Cards, c)
		} else {
			parts = append(parts, part{listing.Part, []card{c}})
		}
	}
	if len(parts) > 0 {
		rest.Name = "Other notebooks"
	}
	if len(rest.Cards) > 0 {
		parts = append(parts, rest)
	}
	return index{s.Title, s.Introduction, s.Extras, parts}
}

func linkTo(name string, pages []*page) link {
	for _, p := range pages {
		if p.notebook.Name() == strings.TrimSuffix(name, ".ipynb") {
			return link{p.File, p.Title}
		}
	}
	return link{Words: name}
}

// pictureOf returns the first figure of a cell tagged as the picture, or else of any cell. A solution's would give it away.
func pictureOf(n *nbformat.Notebook) template.URL {
	var first string
	for _, cell := range n.Cells {
		if cell.Tagged(nbformat.Solution) {
			continue
		}
		figure := firstFigure(cell)
		if figure != "" && cell.Tagged(nbformat.Picture) {
			return template.URL(figure)
		}
		first = cmp.Or(first, figure)
	}
	return template.URL(first)
}

var embeddedImage = regexp.MustCompile(`<img\b[^>]*? src="(data:image/[^"]*)"`)

func firstFigure(cell *nbformat.Cell) (uri string) {
	for _, output := range cell.Outputs {
		still, _ := view.CutFrames(string(output.Data["text/html"]))
		if found := embeddedImage.FindStringSubmatch(still); found != nil {
			return html.UnescapeString(found[1])
		}
		if uri := imageIn(output.Data); uri != "" {
			return uri
		}
	}
	return ""
}
