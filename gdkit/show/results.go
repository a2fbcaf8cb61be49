package show

import (
	"math"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/theory"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Points with more coordinates than this do not fit in a table's cell.
const widestPoint = 3

// Steps is a table of a run's points, from the start at t = 0. Of a run of more
// than 15 steps it has the first ten points and the last three.
func Steps(run *gdkit.Run) *Table {
	const longest, head, tail = 16, 10, 3
	if empty(run) {
		return NewTable().Note(nilRun)
	}
	narrow := len(run.Start()) <= widestPoint
	point, value := headings(run)
	t := NewTable("t", value, "‖gradient‖", "step size")
	if narrow {
		t = NewTable("t", point, value, "gradient", "step size")
	}
	addRows := func(steps []gdkit.Step) {
		for _, s := range steps {
			var size any = s.Size
			if s.T == 0 || s.Size == 0 {
				size = nil
			}
			if narrow {
				t.Row(s.T, s.W, s.Value, s.Grad, size)
			} else {
				t.Row(s.T, s.Value, s.GradNorm, size)
			}
		}
	}
	history := run.History()
	if len(history) > longest {
		addRows(history[:head])
		t.Row("⋮")
		history = history[len(history)-tail:]
	}
	addRows(history)
	return t
}

// Results is a table with a row for each run, saying where and why it ended.
// [Display] makes it from runs that it is given.
func Results(runs ...*gdkit.Run) *Table {
	point, value := headings(nonEmpty(runs)...)
	t := NewTable("method", "steps", value, point, "outcome")
	wide := slices.ContainsFunc(runs, func(r *gdkit.Run) bool {
		return r != nil && len(r.Start()) > widestPoint
	})
	if wide {
		t = NewTable("method", "steps", value, "outcome")
	}
	for _, run := range runs {
		if empty(run) {
			t.Note(nilRun)
			continue
		}
		reason := strings.TrimPrefix(run.Reason(), run.Status().String()+": ")
		outcome := detailed{run.Status(), reason}
		if wide {
			t.Row(run.Name(), run.Steps(), run.Value(), outcome)
		} else {
			t.Row(run.Name(), run.Steps(), run.Value(), run.Last(), outcome)
		}
	}
	return t
}

// Coordinates is a table of the runs' last points, with a row for each coordinate.
func Coordinates(runs ...*gdkit.Run) *Table {
	runs = nonEmpty(runs)
	t := NewTable("")
	if len(runs) == 0 {
		return t.Note(nilRun)
	}
	for _, name := range variables(runs[0].Objective(), len(runs[0].Start())) {
		t.Row(name)
	}
	for _, run := range runs {
		t.header = append(t.header, run.Name())
		last := run.Last()
		for j := range t.rows {
			var cell any
			if j < len(last) {
				cell = last[j]
			}
			t.rows[j] = append(t.rows[j], cell)
		}
	}
	const maxRows = 100
	if len(t.rows) > maxRows {
		t.Note("Left out: " + text.Count(len(t.rows)-maxRows, "more coordinate") + ".")
		t.rows = t.rows[:maxRows]
	}
	return t
}

func verdicts(checks []theory.Check) *Table {
	t := NewTable("statement: left ≤ right", "verdict", "left", "right", "slack")
	for _, c := range checks {
		t.addCheck("", c)
	}
	return t
}

// addCheck adds a row for the check, and one beneath it for each of its links.
func (t *Table) addCheck(prefix string, c theory.Check) {
	statement := detailed{prefix + c.Name, c.Remark()}
	switch {
	case math.IsNaN(c.Left) && math.IsNaN(c.Right):
		t.Row(statement, c)
	case c.LeftName == "left": // theory.AtMost has no names that the header lacks
		t.Row(statement, c, c.Left, c.Right, c.Slack())
	default:
		t.Row(statement, c, detailed{c.Left, c.LeftName}, detailed{c.Right, c.RightName}, c.Slack())
	}
	for _, link := range c.Links {
		t.addCheck("↳ ", link)
	}
}
