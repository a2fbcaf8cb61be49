// Package publish decides what students get of a notebook: which cells, and which files.
// Pages and copies of notebooks both follow it.
package publish

import (
	"fmt"
	"slices"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/solutions"
)

// Cells returns the cells that are handed out, without the parts of them that are not.
func Cells(n *nbformat.Notebook, withSolutions bool) (published []*nbformat.Cell) {
	for _, cell := range n.Cells {
		if cell.Removed() || (cell.Tagged(nbformat.Solution) && !withSolutions) {
			continue
		}
		if cell.SourceRemoved() {
			cell = cell.WithSource("")
		}
		if cell.OutputsRemoved() {
			cell = cell.WithoutOutputs()
		}
		published = append(published, cell)
	}
	return published
}

// ForJupyter is [Cells] for a copy of the notebook, which is not run first.
func ForJupyter(n *nbformat.Notebook, withSolutions bool) []*nbformat.Cell {
	published := solutions.Folded(Cells(n, withSolutions))
	hasAnswers := slices.ContainsFunc(n.Cells, func(c *nbformat.Cell) bool {
		return c.Tagged(nbformat.Exercise) || c.Tagged(nbformat.Solution)
	})
	if withSolutions || !hasAnswers {
		return published
	}
	// A stored output may be from a time when the author had an answer in the kernel. Cells run
	// in any order, so that holds for those above the exercise too.
	for i, cell := range published {
		published[i] = cell.WithoutOutputs()
	}
	return published
}

// Unrunnable names each published cell that uses what only a removed cell declares.
func Unrunnable(n *nbformat.Notebook) (faults []error) {
	removedIn := map[string]int{}
	for _, cell := range n.Cells {
		if !cell.Runs() {
			continue
		}
		code := cells.Split(cell.Number, string(cell.Source))
		if cell.SourceRemoved() {
			for _, name := range code.Declares() {
				removedIn[name] = cell.Number
			}
			continue
		}
		if len(removedIn) == 0 {
			continue
		}
		for _, name := range code.Declares() {
			delete(removedIn, name)
		}
		for _, name := range code.Uses() {
			if number, removed := removedIn[name]; removed {
				problem := fmt.Sprintf("students cannot run it, since %s is declared in cell %d, "+
					"which is removed; collapse that cell instead", name, number)
				faults = append(faults, n.Fault(cell.Number, 0, problem))
				break
			}
		}
	}
	return faults
}
