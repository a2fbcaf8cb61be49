package handout

import (
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// A Report names each cell in which a page does not say what JupyterLab does.
type Report struct {
	Faults   Faults // what could not be made, such as a formula or an image
	Warnings Faults // what is shown in another way

	KeptSolutions []string // the pages that were not rebuilt, and have solutions
}

// Faults are in the order of the notebooks and their cells.
type Faults []*nbformat.Fault

func (faults Faults) Error() string {
	lines := make([]string, len(faults))
	for i, fault := range faults {
		lines[i] = fault.Error()
	}
	return strings.Join(lines, "\n")
}

// A place is a cell, for what is reported of it.
type place struct {
	*Report
	notebook *nbformat.Notebook
	cell     *nbformat.Cell
	source   string // if the cell is Markdown
	reached  int    // in the source
}

func (p *page) placeOf(cell *nbformat.Cell) *place {
	at := &place{Report: &p.report, notebook: p.notebook, cell: cell}
	if cell.Type == "markdown" {
		at.source = markdown.NormaliseNewlines(string(cell.Source))
	}
	return at
}

// lineOf returns the line on which a quotation next stands, or else first stands, or 0.
func (at *place) lineOf(quotation string) int {
	for _, from := range []int{at.reached, 0} {
		if i := strings.Index(at.source[from:], quotation); i >= 0 && quotation != "" {
			at.reached = from + i + len(quotation)
			return 1 + strings.Count(at.source[:from+i], "\n")
		}
	}
	return 0
}

func (at *place) on(line int, problem string) *nbformat.Fault {
	return at.notebook.Fault(at.cell.Number, line, problem)
}

func (at *place) fault(quotation, problem string) {
	at.Faults = append(at.Faults, at.on(at.lineOf(quotation), problem))
}

func (at *place) warn(quotation, problem string) {
	at.Warnings = append(at.Warnings, at.on(at.lineOf(quotation), problem))
}
