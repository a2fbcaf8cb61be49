package handout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// A Report names each cell that a page does not show as JupyterLab does.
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

func (faults Faults) sortByPosition() {
	slices.SortStableFunc(faults, func(a, b *nbformat.Fault) int {
		return cmp.Or(a.Cell-b.Cell, a.Line-b.Line)
	})
}

// A cellReporter adds the faults and warnings of one cell to a page's report.
type cellReporter struct {
	report   *Report
	notebook *nbformat.Notebook
	cell     *nbformat.Cell
	source   string // empty unless the cell is Markdown
	offset   int    // in source, where the last excerpt ended
}

func (p *page) reporterFor(cell *nbformat.Cell) *cellReporter {
	r := &cellReporter{report: &p.report, notebook: p.notebook, cell: cell}
	if cell.Type == "markdown" {
		r.source = markdown.NormaliseNewlines(string(cell.Source))
	}
	return r
}

// findLine returns the line of the excerpt's next occurrence, or else of its first, or 0.
func (r *cellReporter) findLine(excerpt string) int {
	if excerpt == "" {
		return 0
	}
	for _, from := range []int{r.offset, 0} {
		if i := strings.Index(r.source[from:], excerpt); i >= 0 {
			r.offset = from + i + len(excerpt)
			return 1 + strings.Count(r.source[:from+i], "\n")
		}
	}
	return 0
}

// fault reports a problem on the line of an excerpt from the source, which may be empty.
func (r *cellReporter) fault(excerpt, problem string) { r.faultAt(r.findLine(excerpt), problem) }

// warn is like fault, for a warning.
func (r *cellReporter) warn(excerpt, problem string) { r.warnAt(r.findLine(excerpt), problem) }

func (r *cellReporter) faultAt(line int, problem string) {
	r.report.Faults = append(r.report.Faults, r.notebook.Fault(r.cell.Number, line, problem))
}

func (r *cellReporter) warnAt(line int, problem string) {
	r.report.Warnings = append(r.report.Warnings, r.notebook.Fault(r.cell.Number, line, problem))
}
