package handout

import (
	"regexp"
	"strings"

	"golang.org/x/net/html"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/tex"
)

// A formula waits for the rest of its page, where a label that it refers to may be.
type formula struct {
	markdown.Formula
	read *tex.Formula
	at   *place
	line int
}

func (p *page) readFormulas(at *place, root *html.Node) []markdown.Formula {
	found := markdown.Formulas(root)
	for _, f := range found {
		line := at.lineOf(f.Source)
		if line == 0 { // Markdown has changed it
			opening, _, _ := strings.Cut(strings.TrimSpace(f.TeX), "\n")
			line = at.lineOf(opening)
		}
		p.formulas = append(p.formulas, formula{f, p.tex.Read(f.TeX, f.Display), at, line})
	}
	return found
}

func (p *page) setFormulas() {
	p.pictures = map[*html.Node]string{}
	for _, f := range p.formulas {
		picture, err := f.read.HTML()
		for _, warning := range f.read.Warnings {
			f.at.Warnings = append(f.at.Warnings, f.at.on(f.line, warning))
		}
		shown := raw(picture)
		if err != nil {
			problem := "bad TeX: " + err.Error()
			if f.line == 0 {
				problem += "\n    " + f.Source
			}
			f.at.Faults, shown = append(f.at.Faults, f.at.on(f.line, problem)), marked(f.Source)
			markdown.SetAttr(shown, "title", err.Error())
		}
		p.pictures[f.Node], p.StaysLight = picture, p.StaysLight || f.read.HasColours
		if replace(f.Node, shown); err == nil && !f.Display && picture != "" {
			join(shown)
		}
	}
}

var punctuation = regexp.MustCompile(`^([.,;:)?]+|-\pL+)`)

// join keeps punctuation from wrapping away from the formula before it.
func join(formula *html.Node) {
	before, after := formula.PrevSibling, formula.NextSibling
	if after == nil || after.Type != html.TextNode || !punctuation.MatchString(after.Data) {
		return
	}
	joined, closing := markdown.Element("span", "class", "joined"), punctuation.FindString(after.Data)
	wrap(joined, formula)
	joined.AppendChild(text(closing))
	after.Data = after.Data[len(closing):]
	if before != nil && before.Type == html.TextNode && strings.HasSuffix(before.Data, "(") {
		before.Data = strings.TrimSuffix(before.Data, "(")
		joined.InsertBefore(text("("), formula)
	}
}
