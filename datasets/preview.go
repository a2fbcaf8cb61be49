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

// String shows the coefficients that are not 0, in the original units.
func (p *Predictor) String() string { return p.preview().Text() }

func (p *Predictor) preview() view.Block {
	const tallest = 40
	s := &p.stored
	if s.Coefficients == nil {
		return view.Paragraph(errEmptyPredictor.Error())
	}
	intercept, names, coefficients := p.Coefficients()
	t := view.Table{Title: "A model of " + cmp.Or(s.Target, "y") + ", by the " + s.Loss + " loss", Header: []string{"", "coefficient"}}
	t.Rows = [][]view.Cell{{{Text: "intercept"}, figure(intercept)}}
	used := slices.DeleteFunc(kernel.Indices(len(names)), func(j int) bool { return coefficients[j] == 0 })
	for _, j := range used[:min(len(used), tallest)] {
		t.Rows = append(t.Rows, []view.Cell{{Text: names[j]}, figure(coefficients[j])})
	}
	if len(used) > tallest {
		t.Notes = append(t.Notes, "Not shown: "+text.Count(len(used)-tallest, "more coefficient")+".")
	}
	if len(used) < len(names) {
		t.Notes = append(t.Notes, "Exactly 0: "+text.Int(len(names)-len(used))+" of "+text.Count(len(names), "coefficient")+".")
	}
	if s.loss().Labelled() {
		t.Notes = append(t.Notes, fmt.Sprintf("A score above 0 means %q.", s.labels().Positive))
	}
	return t
}

func figure(x float64) view.Cell { return view.Cell{Text: text.Short(x), Numeric: true} }

// String shows the scores that apply.
func (s Scores) String() string { return s.preview().Text() }

func (s Scores) preview() view.Block {
	t := view.Table{Header: []string{"rows"}, Rows: [][]view.Cell{{{Text: text.Int(s.Rows), Numeric: true}}}}
	names := []string{"RMSE", "MAE", "R²", "accuracy", "precision", "recall", "F1", "AUC", "log loss"}
	for k, score := range []float64{s.RMSE, s.MAE, s.R2, s.Accuracy, s.Precision, s.Recall, s.F1, s.AUC, s.LogLoss} {
		if !math.IsNaN(score) {
			t.Header, t.Rows[0] = append(t.Header, names[k]), append(t.Rows[0], figure(score))
		}
	}
	if s.Skipped > 0 {
		t.Notes = []string{"Skipped for a missing value: " + text.Count(s.Skipped, "row") + "."}
	}
	return t
}

func init() {
	view.Register((*Predictor).preview)
	view.Register(Scores.preview)
	view.Register((*Data).preview)
	view.Register((*Table).preview)
}
