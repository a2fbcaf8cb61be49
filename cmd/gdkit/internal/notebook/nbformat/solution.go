package nbformat

import (
	"maps"
	"strings"
)

const (
	foldOpening = "<details><summary>Solution</summary>"
	foldClosing = "</details>"
)

// FoldSolution returns Markdown that Jupyter shows only when the reader opens it.
func FoldSolution(markdown string) string {
	return foldOpening + "\n\n" + strings.TrimSpace(markdown) + "\n\n" + foldClosing
}

// UnfoldSolution undoes [FoldSolution]. Other Markdown is returned as it is.
func UnfoldSolution(source string) string {
	if inner, folded := strings.CutPrefix(source, foldOpening); folded {
		return strings.TrimSuffix(strings.TrimSpace(inner), foldClosing)
	}
	return source
}

// convertSolutions makes folded Markdown of each solution that the file has as code or raw text.
// So no other part of gdkit sees a solution that could run. The file keeps the cell as it was.
func (n *Notebook) convertSolutions() {
	hadCode := false
	for i, cell := range n.Cells {
		if cell.Tagged(Solution) && cell.Type != "markdown" {
			hadCode = hadCode || cell.Type == "code"
			n.Cells[i] = cell.asFoldedBlock()
		}
	}
	if !hadCode {
		return
	}
	// Jupyter runs such a solution, and then any cell may show what it declared.
	for i, cell := range n.Cells {
		n.Cells[i] = cell.WithoutOutputs()
	}
}

func (c *Cell) asFoldedBlock() *Cell {
	source := strings.Trim(string(c.Source), "\r\n")
	fence := "```"
	for strings.Contains(source, fence) {
		fence += "`"
	}
	language := ""
	if c.Type == "code" {
		language = "go"
	}
	cell := c.WithSource(FoldSolution(fence + language + "\n" + source + "\n" + fence))
	cell.Type = "markdown"
	cell.Outputs = nil
	cell.raw["cell_type"] = cell.Type
	delete(cell.raw, "outputs")
	delete(cell.raw, "execution_count")

	// The fold hides the cell now, so it need not be collapsed too.
	metadata := maps.Clone(lookUp[map[string]any](c.raw, "metadata"))
	delete(metadata, "jupyter")
	delete(metadata, "collapsed")
	cell.raw["metadata"] = metadata
	return cell
}
