package handout

import (
	"cmp"
	"html"
	"html/template"
	"regexp"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

type link struct{ File, Title string }

// index is what index.html shows.
type index struct {
	Title, Introduction string
	Extras              []Extra
	cards               []card
}

// A part is a group of cards under one heading.
type part struct {
	Name  string
	Named bool // whether the name is the author's, who may also choose otherNotebooks
	Cards []card
}

// otherNotebooks is the heading of the notebooks that name no part.
const otherNotebooks = "Other notebooks"

// A card stands for one notebook.
type card struct {
	File, Title, Summary string
	Picture              template.URL
	part                 string
	needs                []string // names of notebooks
}

// index lists the notebooks' pages, and the others that are in the folder.
func (s Set) index(pages []*page, existing folder) index {
	var built []card
	for _, p := range pages {
		built = append(built, p.card())
	}
	extras := s.allExtras(existing)
	cards := mergeCards(existing.index.cards, built)
	cards = slices.DeleteFunc(cards, func(c card) bool { return hasExtra(extras, c.File) })
	all := index{Title: s.Title, Introduction: s.Introduction, Extras: extras, cards: cards}
	if all.Title == "" {
		all.Title = cmp.Or(existing.index.Title, "Handouts")
		all.Introduction = existing.index.Introduction
	}
	return all
}

func (p *page) card() card {
	listing := p.notebook.Listing()
	return card{
		File:    p.File,
		Title:   p.Title,
		Summary: cmp.Or(listing.Summary, p.firstSentence),
		Picture: template.URL(cmp.Or(p.chosenFigure, p.firstFigure)),
		part:    listing.Part,
		needs:   listing.Needs,
	}
}

// Parts groups the cards. The parts come in the order of their first notebooks, and the rest last.
func (x index) Parts() (parts []part) {
	var rest part
	for _, c := range x.cards {
		i := slices.IndexFunc(parts, func(p part) bool { return p.Name == c.part })
		switch {
		case c.part == "":
			rest.Cards = append(rest.Cards, c)
		case i >= 0:
			parts[i].Cards = append(parts[i].Cards, c)
		default:
			parts = append(parts, part{Name: c.part, Named: true, Cards: []card{c}})
		}
	}
	if len(parts) > 0 {
		rest.Name = otherNotebooks
	}
	if len(rest.Cards) > 0 {
		parts = append(parts, rest)
	}
	return parts
}

// Needs returns links to the notebooks that a card needs. One that has no page gets no file.
func (x index) Needs(c card) (links []link) {
	for _, name := range c.needs {
		file := strings.TrimSuffix(name, ".ipynb") + ".html"
		if i := cardIndex(x.cards, file); i >= 0 {
			links = append(links, link{x.cards[i].File, x.cards[i].Title})
		} else {
			links = append(links, link{Title: name})
		}
	}
	return links
}

// neighbours returns the pages before and after one, or nil at an end.
func (x index) neighbours(file string) (previous, next *link) {
	order := []*link{nil}
	for _, c := range x.cards {
		order = append(order, &link{c.File, c.Title})
	}
	for _, e := range x.Extras {
		order = append(order, &link{e.File, e.Title})
	}
	order = append(order, nil)
	i := slices.IndexFunc(order, func(l *link) bool { return l != nil && l.File == file })
	return order[i-1], order[i+1]
}

// recordFigure notes a cell's figure as a candidate for the page's card. The cell must not be
// folded, since a folded figure may give an answer away.
func (p *page) recordFigure(cell *nbformat.Cell) {
	figure := firstFigure(cell)
	p.firstFigure = cmp.Or(p.firstFigure, figure)
	if cell.Tagged(nbformat.Picture) {
		p.chosenFigure = cmp.Or(p.chosenFigure, figure)
	}
}

var embeddedImage = regexp.MustCompile(`<img\b[^>]*? src="(data:image/[^"]*)"`)

func firstFigure(cell *nbformat.Cell) (uri string) {
	for _, output := range cell.Outputs {
		still, _ := view.CutFrames(string(output.Data["text/html"]))
		if found := embeddedImage.FindStringSubmatch(still); found != nil {
			return html.UnescapeString(found[1])
		}
		if uri := imageURI(output.Data); uri != "" {
			return uri
		}
	}
	return ""
}
