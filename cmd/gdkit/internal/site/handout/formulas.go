package handout

import (
	"regexp"
	"strings"

	"golang.org/x/net/html"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/tex"
)

// A formula has been parsed. It is typeset once the whole page has been, since it may refer to a
// later label.
type formula struct {
	markdown.Formula
	parsed   *tex.Formula
	reporter *cellReporter
	line     int // in its cell, or 0 if that is unknown
}

// parseFormulas parses the formulas beneath root, and returns them.
func (p *page) parseFormulas(r *cellReporter, root *html.Node) []markdown.Formula {
	found := markdown.Formulas(root)
	for _, f := range found {
		line := r.findLine(f.Source)
		if line == 0 { // Markdown has changed it
			firstLine, _, _ := strings.Cut(strings.TrimSpace(f.TeX), "\n")
			line = r.findLine(firstLine)
		}
		parsed := p.tex.Read(f.TeX, f.Display)
		p.formulas = append(p.formulas, formula{f, parsed, r, line})
	}
	return found
}

// typesetFormulas replaces the source of each formula with its SVG.
func (p *page) typesetFormulas() {
	p.formulaHTML = map[*html.Node]string{}
	for _, f := range p.formulas {
		markup, err := f.parsed.HTML()
		for _, warning := range f.parsed.Warnings {
			f.reporter.warnAt(f.line, warning)
		}
		p.formulaHTML[f.Node] = markup
		p.ForceLight = p.ForceLight || f.parsed.HasColours
		if err != nil {
			f.reportError(err)
			continue
		}
		typeset := rawNode(markup)
		replaceNode(f.Node, typeset)
		if !f.Display && markup != "" {
			joinPunctuation(typeset)
		}
	}
}

// reportError adds a fault to the report, and marks the formula's source on the page.
func (f formula) reportError(err error) {
	problem := "bad TeX: " + err.Error()
	if f.line == 0 {
		problem += "\n    " + f.Source
	}
	f.reporter.faultAt(f.line, problem)

	shown := errorNode(f.Source)
	markdown.SetAttr(shown, "title", err.Error())
	replaceNode(f.Node, shown)
}

var punctuation = regexp.MustCompile(`^([.,;:)?]+|-\pL+)`)

// joinPunctuation prevents a line break between a formula and the punctuation that follows it.
// An opening bracket just before the formula is then kept with it too.
func joinPunctuation(formula *html.Node) {
	before, after := formula.PrevSibling, formula.NextSibling
	if after == nil || after.Type != html.TextNode || !punctuation.MatchString(after.Data) {
		return
	}
	suffix := punctuation.FindString(after.Data)
	joined := markdown.Element("span", "class", "joined")
	wrapNode(joined, formula)
	joined.AppendChild(textNode(suffix))
	after.Data = after.Data[len(suffix):]
	if before != nil && before.Type == html.TextNode && strings.HasSuffix(before.Data, "(") {
		before.Data = strings.TrimSuffix(before.Data, "(")
		joined.InsertBefore(textNode("("), formula)
	}
}
