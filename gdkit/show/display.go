package show

import (
	"crypto/rand"
	"fmt"
	"reflect"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
	"github.com/gdkit-go/gdkit/internal/draw/chart"
	"github.com/gdkit-go/gdkit/internal/output/display"
	"github.com/gdkit-go/gdkit/internal/output/view"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// Display shows the items one above another: figures, tables, groups,
// data sets, runs, checks, and slices of these. Checks that follow one another
// share a table, as do runs. Anything else is shown as text.
func Display(items ...any) { send("", stack(items)) }

func send(id string, block view.Block) {
	if display.InNotebook() {
		display.Send(id, view.Output(block.HTML(false)), block.Text())
	} else {
		fmt.Println(block.Text())
	}
}

// A Group is several things displayed as one.
type Group struct {
	items []any
	row   bool
}

// Stack puts items one above another, as [Display] does.
func Stack(items ...any) Group { return Group{items: flatten(items)} }

// Row puts items side by side, and makes figures smaller to suit. On a narrow page it wraps.
func Row(items ...any) Group { return Group{items: flatten(items), row: true} }

// String returns the group as text.
func (g Group) String() string { return g.View().Text() }

// View returns the group in the form that [Display] and package widgets show.
// A program has no need to call it.
func (g Group) View() view.Block {
	blocks := stack(g.items)
	if !g.row {
		return blocks
	}
	for _, leaf := range view.Leaves(blocks) {
		if c, ok := leaf.(*chart.Chart); ok {
			c.Small = true
		}
	}
	return view.Row(blocks)
}

// stack makes a block of each item, but one table of consecutive checks, and one of runs.
func stack(items []any) (blocks view.Stack) {
	items = flatten(items)
	for len(items) > 0 {
		block, used := firstBlock(items)
		blocks = append(blocks, block)
		items = items[used:]
	}
	return blocks
}

// firstBlock also returns how many of the items the block shows.
func firstBlock(items []any) (block view.Block, used int) {
	if checks := leading[theory.Check](items); len(checks) > 0 {
		return verdicts(checks).block(), len(checks)
	}
	if runs := leading[*gdkit.Run](items); len(runs) > 0 {
		return Results(runs...).block(), len(runs)
	}
	return blockOf(items[0]), 1
}

// flatten replaces each slice of things to display with its elements.
func flatten(items []any) (flat []any) {
	for _, item := range items {
		switch item.(type) {
		case []any, []*Figure, []*Table, []Group, []theory.Check, []*gdkit.Run:
			for _, element := range reflect.ValueOf(item).Seq2() {
				flat = append(flat, flatten([]any{element.Interface()})...)
			}
		default:
			flat = append(flat, item)
		}
	}
	return flat
}

// leading returns the items before the first that is nil or not a T.
func leading[T any](items []any) (same []T) {
	for _, item := range items {
		typed, ok := item.(T)
		if !ok || reflection.IsNil(item) {
			break
		}
		same = append(same, typed)
	}
	return same
}

func blockOf(item any) view.Block {
	if reflection.IsNil(item) {
		return view.Paragraph("nil")
	}
	switch item := item.(type) {
	case *Figure:
		// Each display gets its own copy, which a row may shrink and a widget may rescale.
		return new(item.chart)
	case *Table:
		return item.block()
	case *objective.Estimates:
		return estimates(item).block()
	case view.Callout: // an exercise's reply
		return item
	case error:
		return view.Callout{Label: view.Cell{Text: "error", Tone: view.Bad}, Words: item.Error()}
	case view.Viewer: // a Group, or a type of package datasets
		return item.View()
	}
	return view.Paragraph(cellOf(item, defaultDigits).Text)
}

// Exercise tells a student whether an answer is right, and gives the hint if it is not.
// Package exercise also checks functions, and keeps the hint out of the cell.
func Exercise(right bool, hint string) {
	if right {
		send("", view.Callout{Label: view.Correct, Words: "That is the answer."})
	} else {
		send("", view.Callout{Label: view.NotYet, Words: hint})
	}
}

// A Slot is one output that is redrawn in place. Its zero value is ready to use.
type Slot struct{ id string }

// Display is like the function [Display], but replaces what the slot showed before.
func (s *Slot) Display(items ...any) {
	if s.id == "" {
		s.id = "gdkit-" + rand.Text() // the kernel remembers the ids of earlier cells
	}
	send(s.id, stack(items))
}
