package handout

import (
	"slices"

	"golang.org/x/net/html"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// A collapsedSection holds the cells under a heading that is collapsed in Jupyter.
type collapsedSection struct {
	level int
	fold  *html.Node
}

// A sectionStack puts each block of a page in the innermost collapsed section that is open.
type sectionStack struct {
	root *html.Node
	open []collapsedSection
}

func (s *sectionStack) add(blocks ...*html.Node) {
	parent := s.root
	if len(s.open) > 0 {
		parent = s.open[len(s.open)-1].fold
	}
	appendChildren(parent, blocks...)
}

// closeBefore closes the sections that a heading in the cell ends.
func (s *sectionStack) closeBefore(cell *nbformat.Cell) {
	for len(s.open) > 0 && headingLevel(cell) <= s.open[len(s.open)-1].level {
		s.open = s.open[:len(s.open)-1]
	}
}

// openAfter opens a section if the cell's heading is collapsed. The cell itself stays in view, as
// in Jupyter.
func (s *sectionStack) openAfter(cell *nbformat.Cell) {
	if !cell.SectionHidden() {
		return
	}
	level := headingLevel(cell)
	if level == noHeading {
		return
	}
	fold := detailsNode("collapsed", textNode("The rest of this section"))
	s.add(fold)
	s.open = append(s.open, collapsedSection{level, fold})
}

// noHeading is the level of a cell that has none. It is below that of h6.
const noHeading = 7

// headingLevel returns the level of the cell's largest heading.
func headingLevel(cell *nbformat.Cell) int {
	level := noHeading
	if cell.Type != "markdown" {
		return level
	}
	root, err := markdown.Render(string(cell.Source))
	if err != nil {
		return level // the page reports it
	}
	for n := range markdown.Elements(root) {
		if i := slices.Index(headings, n.DataAtom); i >= 0 {
			level = min(level, i+1)
		}
	}
	return level
}
