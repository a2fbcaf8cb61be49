// Package solutions deals with the solutions of a notebook's exercises.
//
// A solution is Markdown, so that no kernel runs it. Its code is its last go block.
package solutions

import (
	"errors"
	"regexp"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

// Of returns the source that each exercise's cell would have once a student had solved it. It
// leaves out exercises whose solution has no code.
func Of(n *nbformat.Notebook) map[*nbformat.Cell]string {
	solved := map[*nbformat.Cell]string{}
	var starter *nbformat.Cell
	var earlier string // what the solution has declared in its earlier cells
	for _, cell := range n.Cells {
		switch {
		case cell.Tagged(nbformat.Exercise):
			starter = cell
			earlier = ""
		case cell.Tagged(nbformat.Solution) && starter != nil && starter.Runs():
			blocks := goBlocks(string(cell.Source))
			if blocks == nil {
				continue
			}
			code := blocks[len(blocks)-1]
			solved[starter] = pasted(earlier+code, string(starter.Source))
			if head := body.ReplaceAllString(code, ""); cells.Split(0, head).Declares() != nil {
				earlier += head
			}
		}
	}
	return solved
}

// Paste puts each solution in its exercise's cell, for a run. The file is not changed.
func Paste(n *nbformat.Notebook) {
	for cell, source := range Of(n) {
		cell.Source = nbformat.Text(source)
	}
}

// Verify is for a notebook that has been run after [Paste]. It names each solution that was not
// told "correct".
func Verify(n *nbformat.Notebook) error {
	var faults []error
	solved := Of(n)
	for i, cell := range n.Cells {
		if solved[cell] != "" && !view.Solved(feedbackOn(cell, n.Cells[i+1:])) {
			const problem = `with its solution, the exercise is not told "correct"`
			faults = append(faults, n.Fault(cell.Number, 0, problem))
		}
	}
	return errors.Join(faults...)
}

// feedbackOn returns what the starter shows. A starter that only declares is checked by a cell
// beneath it, so then it returns what is shown up to the next exercise.
func feedbackOn(starter *nbformat.Cell, below []*nbformat.Cell) (shown string) {
	if starter.Outputs != nil {
		return htmlOf(starter)
	}
	for _, cell := range below {
		if cell.Tagged(nbformat.Exercise) {
			break
		}
		shown += htmlOf(cell)
	}
	return shown
}

func htmlOf(cell *nbformat.Cell) (shown string) {
	for _, output := range cell.Outputs {
		shown += string(output.Data["text/html"])
	}
	return shown
}

// body matches a cell's lines from %% or %main on.
var body = regexp.MustCompile(`(?ms)^%(%|main\b).*`)

// pasted keeps the starter's lines from %% on, unless the code has its own.
func pasted(code, starter string) string {
	if body.MatchString(code) {
		return strings.TrimSpace(code)
	}
	return code + "\n" + body.FindString(starter)
}

// goBlocks returns the code of each fenced Go block in some Markdown.
func goBlocks(source string) (blocks []string) {
	markdown := []byte(source)
	document := goldmark.DefaultParser().Parse(text.NewReader(markdown))
	collect := func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		block, ok := node.(*ast.FencedCodeBlock)
		if ok && entering && string(block.Language(markdown)) == "go" {
			blocks = append(blocks, string(block.Lines().Value(markdown)))
		}
		return ast.WalkContinue, nil
	}
	_ = ast.Walk(document, collect) // collect never fails
	return blocks
}

// Folded returns the cells with each solution folded, so that Jupyter does not show it.
// Solutions that follow each other share a fold.
func Folded(all []*nbformat.Cell) (folded []*nbformat.Cell) {
	content := func(cell *nbformat.Cell) string {
		return strings.TrimSpace(nbformat.UnfoldSolution(string(cell.Source)))
	}
	for _, cell := range all {
		last := len(folded) - 1
		switch {
		case !cell.Tagged(nbformat.Solution):
			folded = append(folded, cell)
		case last >= 0 && folded[last].Tagged(nbformat.Solution) && len(cell.Attachments) == 0:
			joined := content(folded[last]) + "\n\n" + content(cell)
			folded[last] = folded[last].WithSource(nbformat.FoldSolution(joined))
		default:
			folded = append(folded, cell.WithSource(nbformat.FoldSolution(content(cell))))
		}
	}
	return folded
}
