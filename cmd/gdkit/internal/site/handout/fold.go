package handout

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

func folded(class string, summary *html.Node) *html.Node {
	return holding(markdown.Element("details", "class", class), holding(markdown.Element("summary"), summary))
}

// foldsItsCode reports whether the cell's code is folded beneath its outputs. A set-up is folded whole.
func foldsItsCode(cell *nbformat.Cell) bool {
	return cell.Type == "code" && cell.Hidden() && !cell.Tagged(nbformat.SetUp)
}

var declaration = regexp.MustCompile(`(?m)^(?:func|var|const|type) +([\p{L}_][\p{L}\d_]*)`)

// foldedCode puts the highlighted code in a fold. With no output to go by, a reader is told what it declares.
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
	return holding(folded("source", raw(summary)), raw(highlighted))
}

func isSetUp(cell *nbformat.Cell) bool { return cell.Type == "code" && cell.Tagged(nbformat.SetUp) }

// inPageOrder moves a set-up cell beneath a folded cell that follows it, so that the two folds lie together and
// neither parts a figure from its caption. A set-up that opens the notebook goes beneath the title's cell.
// The editor goes by the cells' numbers, so they still run in order.
func inPageOrder(cells []*nbformat.Cell) []*nbformat.Cell {
	cells = slices.Clone(cells)
	for i := len(cells) - 2; i >= 0; i-- {
		if setUp, next := cells[i], cells[i+1]; isSetUp(setUp) && foldsItsCode(next) {
			cells[i], cells[i+1] = next, setUp
		}
	}
	if first := slices.IndexFunc(cells, func(c *nbformat.Cell) bool { return !isSetUp(c) }); first > 0 && cells[first].Type == "markdown" {
		opening := cells[first]
		cells = slices.Insert(slices.Delete(cells, first, first+1), 0, opening)
	}
	return cells
}
