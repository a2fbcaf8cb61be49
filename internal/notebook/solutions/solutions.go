// Package solutions deals with the solutions of a notebook's exercises.
//
// A solution is Markdown, so that no kernel runs it. Its code is its last go block.
package solutions

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

// Of returns, for each exercise whose solution has code, the source of its cell as a student who has solved it would have it.
func Of(n *nbformat.Notebook) map[*nbformat.Cell]string {
	solved := map[*nbformat.Cell]string{}
	var starter *nbformat.Cell
	for _, cell := range n.Cells {
		switch {
		case cell.Tagged(nbformat.Exercise):
			starter = cell
		case cell.Tagged(nbformat.Solution) && cell.Type == "markdown" && starter != nil && starter.Runs():
			if code := lastGoBlock([]byte(cell.Source)); code != "" {
				solved[starter] = pasted(code, string(starter.Source))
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

// Verify is for a notebook that has been run after [Paste]. It names each solution that was not told "correct".
func Verify(n *nbformat.Notebook) error {
	var faults []error
	solved := Of(n)
	for _, cell := range n.Cells {
		var shown string
		for _, output := range cell.Outputs {
			shown += string(output.Data["text/html"])
		}
		// A solution that is a code cell may only declare something, and so show nothing.
		if solved[cell] != "" && !view.Solved(shown) || cell.Tagged(nbformat.Solution) && strings.Contains(shown, view.NotYet.HTML()) {
			faults = append(faults, n.Fault(cell.Number, 0, `with its solution, the exercise is not told "correct"`))
		}
	}
	return errors.Join(faults...)
}

var body = regexp.MustCompile(`(?ms)^%(%|main\b).*`)

// pasted keeps the starter's lines from %% on, unless the code has its own.
func pasted(code, starter string) string {
	if body.MatchString(code) {
		return strings.TrimSpace(code)
	}
	return code + "\n" + body.FindString(starter)
}

func lastGoBlock(markdown []byte) (code string) {
	document := goldmark.DefaultParser().Parse(text.NewReader(markdown))
	_ = ast.Walk(document, func(node ast.Node, _ bool) (ast.WalkStatus, error) { // the callback never fails
		if block, ok := node.(*ast.FencedCodeBlock); ok && string(block.Language(markdown)) == "go" {
			code = string(block.Lines().Value(markdown))
		}
		return ast.WalkContinue, nil
	})
	return code
}

// Without returns the cells that are not solutions.
func Without(cells []*nbformat.Cell) []*nbformat.Cell {
	return slices.DeleteFunc(slices.Clone(cells), func(c *nbformat.Cell) bool { return c.Tagged(nbformat.Solution) })
}

const opening, closing = "<details><summary>Solution</summary>", "</details>"

// Prose returns a Markdown solution without the fold that hides it in Jupyter.
func Prose(source string) string {
	if inner, folded := strings.CutPrefix(source, opening); folded {
		return strings.TrimSuffix(strings.TrimSpace(inner), closing)
	}
	return source
}

// Folded returns the cells with each solution as folded Markdown, so that Jupyter neither runs nor shows it.
// Code joins the prose of a solution just above it.
func Folded(cells []*nbformat.Cell) (folded []*nbformat.Cell) {
	for _, cell := range cells {
		if !cell.Tagged(nbformat.Solution) {
			folded = append(folded, cell)
			continue
		}
		content := strings.TrimSpace(Prose(string(cell.Source)))
		if cell.Type != "markdown" {
			content = fenced(string(cell.Source), cell.Type)
			if last := len(folded) - 1; last >= 0 && folded[last].Tagged(nbformat.Solution) {
				cell, folded = folded[last], folded[:last]
				content = strings.TrimSpace(Prose(string(cell.Source))) + "\n\n" + content
			}
		}
		folded = append(folded, cell.AsMarkdown(opening+"\n\n"+content+"\n\n"+closing))
	}
	return folded
}

func fenced(source, cellType string) string {
	fence, language := "```", map[string]string{"code": "go"}[cellType]
	for strings.Contains(source, fence) {
		fence += "`"
	}
	return fence + language + "\n" + strings.Trim(source, "\r\n") + "\n" + fence
}
