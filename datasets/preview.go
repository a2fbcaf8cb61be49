package datasets

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

const (
	previewRows    = 5
	previewColumns = 12
)

// Package show finds these by their View methods, since neither package imports the other.
var _ = []view.Viewer{(*Data)(nil), (*Table)(nil), (*Predictor)(nil), Scores{}}

// String shows the first rows, the notes and the source.
func (d *Data) String() string { return d.View().Text() }

// View returns the preview that show.Display shows. A program has no need to call it.
func (d *Data) View() view.Block {
	if err := d.validate(); err != nil {
		return view.Paragraph(err.Error())
	}
	rows, cols := d.X.Dims()
	size := text.Count(rows, "row") + ", " + text.Count(cols, "feature")
	t := view.Table{Title: size + " and the target " + d.Target}
	shown := min(cols, previewColumns)
	t.Header = make([]string, shown)
	copy(t.Header, d.Names)
	t.Header = append(t.Header, d.Target)
	for i := range min(rows, previewRows) {
		var cells []view.Cell
		for _, x := range slices.Concat(d.X.RawRowView(i)[:shown], d.Y[i:i+1]) {
			cells = append(cells, view.Cell{Text: text.Number(x), Numeric: true})
		}
		t.Rows = append(t.Rows, cells)
	}
	if cols > shown {
		t.Notes = append(t.Notes, notShown(cols-shown, "feature"))
	}
	t.Notes = append(t.Notes, d.Notes...)
	if strings.TrimSpace(d.Source) != "" {
		t.Notes = append(t.Notes, "Source: "+d.Source)
	}
	return t
}

// String shows each column's kind, missing count and first rows, and the notes.
func (t *Table) String() string { return t.View().Text() }

// View returns the preview that show.Display shows. A program has no need to call it.
func (t *Table) View() view.Block {
	// Each column gets a line, so that a wide table fits a page.
	const maxLines = 60
	columns := t.table.Columns
	p := view.Table{
		Title:  text.Count(t.Len(), "row") + ", " + text.Count(len(columns), "column"),
		Header: []string{"column", "kind", "missing"},
		Notes:  t.Notes(),
	}
	p.Title = strings.TrimPrefix(t.source+": "+p.Title, ": ")
	for i := range min(t.Len(), previewRows) {
		p.Header = append(p.Header, "row "+text.Int(i+1))
	}
	for _, c := range columns[:min(len(columns), maxLines)] {
		cells := []view.Cell{{Text: c.Name}, {Text: c.Kind.String()}, countCell(c.Missing)}
		if c.Err != nil {
			cells[1] = view.Cell{Text: "in doubt", Tone: view.Bad}
		}
		for i := range min(t.Len(), previewRows) {
			cells = append(cells, view.Cell{Text: fmt.Sprintf("%.40s", cellText(c, i))})
		}
		p.Rows = append(p.Rows, cells)
	}
	if len(columns) > maxLines {
		p.Notes = append(p.Notes, notShown(len(columns)-maxLines, "column"))
	}
	return p
}

// String shows the coefficients that are not 0, in the original units.
func (p *Predictor) String() string { return p.View().Text() }

// View returns the preview that show.Display shows. A program has no need to call it.
func (p *Predictor) View() view.Block {
	const maxLines = 40
	s := &p.stored
	if s.Coefficients == nil {
		return view.Paragraph(errEmptyPredictor.Error())
	}
	intercept, names, coefficients := p.Coefficients()
	t := view.Table{
		Title:  "A model of " + cmp.Or(s.Target, "y") + ", by the " + s.Loss + " loss",
		Header: []string{"", "coefficient"},
		Rows:   [][]view.Cell{{{Text: "intercept"}, numberCell(intercept)}},
	}
	isZero := func(j int) bool { return coefficients[j] == 0 }
	used := slices.DeleteFunc(kernel.Indices(len(names)), isZero)
	for _, j := range used[:min(len(used), maxLines)] {
		t.Rows = append(t.Rows, []view.Cell{{Text: names[j]}, numberCell(coefficients[j])})
	}
	if len(used) > maxLines {
		t.Notes = append(t.Notes, notShown(len(used)-maxLines, "coefficient"))
	}
	if zeros := len(names) - len(used); zeros > 0 {
		all := text.Count(len(names), "coefficient")
		t.Notes = append(t.Notes, "Exactly 0: "+text.Int(zeros)+" of "+all+".")
	}
	if s.loss().Traits().Labelled {
		t.Notes = append(t.Notes, fmt.Sprintf("A score above 0 means %q.", s.labels().Positive))
	}
	t.Notes = slices.Concat(t.Notes, p.penaltyNotes(), p.notes)
	return t
}

// penaltyNotes say which penalty [Data.Fit] used, and how it was chosen.
func (p *Predictor) penaltyNotes() []string {
	if p.stored.Penalty == "" {
		return nil
	}
	notes := []string{fmt.Sprintf("The %s penalty has λ = %s, on standardised columns.",
		p.stored.Penalty, text.Short(p.stored.Lambda))}
	if p.validation != nil {
		notes = append(notes, "In cross-validation, "+p.validation.String()+".")
	}
	return notes
}

// String shows the scores that apply.
func (s Scores) String() string { return s.View().Text() }

// View returns the table that show.Display shows. A program has no need to call it.
func (s Scores) View() view.Block {
	header := []string{"rows"}
	row := []view.Cell{countCell(s.Rows)}
	for _, score := range s.named() {
		if !math.IsNaN(*score.value) {
			header = append(header, score.heading)
			row = append(row, numberCell(*score.value))
		}
	}
	t := view.Table{Header: header, Rows: [][]view.Cell{row}}
	if s.Skipped > 0 {
		t.Notes = []string{"Skipped for a missing value: " + text.Count(s.Skipped, "row") + "."}
	}
	return t
}

func numberCell(x float64) view.Cell { return view.Cell{Text: text.Short(x), Numeric: true} }

func countCell(n int) view.Cell { return view.Cell{Text: text.Int(n), Numeric: true} }

func notShown(n int, noun string) string {
	return "Not shown: " + text.Count(n, "more "+noun) + "."
}
