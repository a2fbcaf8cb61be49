package datasets

import (
	"fmt"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

const (
	previewRows    = 5
	previewColumns = 12
)

// String shows the first rows, the notes and the source.
func (d *Data) String() string { return d.preview().Text() }

func (d *Data) preview() view.Block {
	if err := d.validate(); err != nil {
		return view.Paragraph(err.Error())
	}
	rows, cols := d.X.Dims()
	t := view.Table{Title: text.Count(rows, "row") + ", " + text.Count(cols, "feature") + " and the target " + d.Target}
	t.Header = make([]string, min(cols, previewColumns))
	copy(t.Header, d.Names)
	for i := range min(rows, previewRows) {
		var cells []view.Cell
		for _, x := range append(d.X.RawRowView(i)[:len(t.Header):len(t.Header)], d.Y[i]) {
			cells = append(cells, view.Cell{Text: text.Number(x), Numeric: true})
		}
		t.Rows = append(t.Rows, cells)
	}
	t.Header = append(t.Header, d.Target)
	if cols > previewColumns {
		t.Notes = append(t.Notes, "Not shown: "+text.Count(cols-previewColumns, "more feature")+".")
	}
	if t.Notes = append(t.Notes, d.Notes...); strings.TrimSpace(d.Source) != "" {
		t.Notes = append(t.Notes, "Source: "+d.Source)
	}
	return t
}

// String shows each column's kind, missing count and first rows, and the notes.
func (t *Table) String() string { return t.preview().Text() }

// preview has a line for each column, so that a wide table fits a page.
func (t *Table) preview() view.Block {
	const tallest = 60
	columns := t.table.Columns
	p := view.Table{Header: []string{"column", "kind", "missing"}, Notes: t.Notes()}
	p.Title = strings.TrimPrefix(t.source+": "+text.Count(t.Len(), "row")+", "+text.Count(len(columns), "column"), ": ")
	for i := range min(t.Len(), previewRows) {
		p.Header = append(p.Header, "row "+text.Int(i+1))
	}
	for _, c := range columns[:min(len(columns), tallest)] {
		cells := []view.Cell{{Text: c.Name}, {Text: c.Kind.String()}, {Text: text.Int(c.Missing), Numeric: true}}
		if c.Doubt != nil {
			cells[1] = view.Cell{Text: "in doubt", Tone: view.Bad}
		}
		for i := range min(t.Len(), previewRows) {
			cells = append(cells, view.Cell{Text: fmt.Sprintf("%.40s", spell(c, i))})
		}
		p.Rows = append(p.Rows, cells)
	}
	if len(columns) > tallest {
		p.Notes = append(p.Notes, "Not shown: "+text.Count(len(columns)-tallest, "more column")+".")
	}
	return p
}

func init() {
	view.Register((*Data).preview)
	view.Register((*Table).preview)
}
