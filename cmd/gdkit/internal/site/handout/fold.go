package handout

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// detailsNode returns a fold: a details element, which is closed at first.
func detailsNode(class string, summary *html.Node, content ...*html.Node) *html.Node {
	details := markdown.Element("details", "class", class)
	details.AppendChild(appendChildren(markdown.Element("summary"), summary))
	return appendChildren(details, content...)
}

// hasFoldedCode reports whether the cell's code is folded beneath its outputs. A set-up cell is
// folded whole instead.
func hasFoldedCode(cell *nbformat.Cell) bool {
	return cell.Type == "code" && cell.Hidden() && !cell.Tagged(nbformat.SetUp)
}

var declaration = regexp.MustCompile(`(?m)^(?:func|var|const|type) +([\p{L}_][\p{L}\d_]*)`)

// foldedCode puts the highlighted code in a fold. If the cell has no output to show what it does,
// the summary names what it declares.
func foldedCode(cell *nbformat.Cell, highlighted string) *html.Node {
	var names []string
	if len(cell.Outputs) == 0 {
		declarations, _, _ := strings.Cut("\n"+string(cell.Source), "\n%%")
		for _, found := range declaration.FindAllStringSubmatch(declarations, -1) {
			names = append(names, "<code>"+html.EscapeString(found[1])+"</code>")
		}
	}
	summary := "Code"
	if len(names) > 0 {
		summary += " for " + strings.Join(names, ", ")
	}
	return detailsNode("source", rawNode(summary), rawNode(highlighted))
}

func isSetUp(cell *nbformat.Cell) bool { return cell.Type == "code" && cell.Tagged(nbformat.SetUp) }

// displayOrder moves a set-up cell beneath a folded cell that follows it, so that the two folds
// lie together and neither separates a figure from its caption. A set-up cell that opens the
// notebook goes beneath the title's cell. The editor still runs the cells by their numbers.
func displayOrder(cells []*nbformat.Cell) []*nbformat.Cell {
	cells = slices.Clone(cells)
	for i := len(cells) - 2; i >= 0; i-- {
		if isSetUp(cells[i]) && hasFoldedCode(cells[i+1]) {
			cells[i], cells[i+1] = cells[i+1], cells[i]
		}
	}
	first := slices.IndexFunc(cells, func(c *nbformat.Cell) bool { return !isSetUp(c) })
	if first > 0 && cells[first].Type == "markdown" {
		title := cells[first]
		cells = slices.Delete(cells, first, first+1)
		cells = slices.Insert(cells, 0, title)
	}
	return cells
}
