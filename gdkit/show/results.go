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
	if empty(run) {
		return NewTable().Note(nilRun)
	}
	narrow := len(run.Start()) <= widestPoint
	point, value := headings(run)
	t := NewTable("t", value, "‖gradient‖", "step size")
	if narrow {
		t = NewTable("t", point, value, "gradient", "step size")
	}
	history := run.History()
	for i, s := range history {
		var size any = s.Size
		if s.T == 0 || s.Size == 0 {
			size = nil
		}
		switch hidden := len(history) > 16 && i >= 10 && i < len(history)-3; {
		case hidden && i == 10:
			t.Row("⋮")
		case hidden:
		case narrow:
			t.Row(s.T, s.W, s.Value, s.Grad, size)
		default:
			t.Row(s.T, s.Value, s.GradNorm, size)
		}
	}
	return t
}

// Results is a table with a row for each run, saying where and why it ended.
// [Display] makes it from runs that it is given.
func Results(runs ...*gdkit.Run) *Table {
	point, value := headings(present(runs)...)
	t := NewTable("method", "steps", value, point, "outcome")
	wide := slices.ContainsFunc(runs, func(r *gdkit.Run) bool { return r != nil && len(r.Start()) > widestPoint })
	if wide {
		t = NewTable("method", "steps", value, "outcome")
	}
	for _, run := range runs {
		if empty(run) {
			t.Note(nilRun)
			continue
		}
		outcome := detailed{run.Status(), strings.TrimPrefix(run.Reason(), run.Status().String()+": ")}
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
	runs = present(runs)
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
	const tallest = 100
	if len(t.rows) > tallest {
		t.Note("Left out: " + text.Count(len(t.rows)-tallest, "more coordinate") + ".")
		t.rows = t.rows[:tallest]
	}
	return t
}

func verdicts(checks []theory.Check) *Table {
	t := NewTable("statement: left ≤ right", "verdict", "left", "right", "slack")
	var add func(indent string, c theory.Check)
	add = func(indent string, c theory.Check) {
		if math.IsNaN(c.Left) && math.IsNaN(c.Right) {
			t.Row(detailed{indent + c.Name, c.Remark()}, c)
		} else if c.LeftName == "left" { // theory.AtMost has no names that the header lacks
			t.Row(detailed{indent + c.Name, c.Remark()}, c, c.Left, c.Right, c.Slack())
		} else {
			t.Row(detailed{indent + c.Name, c.Remark()}, c, detailed{c.Left, c.LeftName}, detailed{c.Right, c.RightName}, c.Slack())
		}
		for _, link := range c.Links {
			add("↳ ", link)
		}
	}
	for _, c := range checks {
		add("", c)
	}
	return t
}
