package view

import "strings"

// The labels that an exercise answers with.
var (
	Correct = Cell{Text: "correct", Tone: Good}
	NotYet  = Cell{Text: "not yet", Tone: Caution}
)

// Solved reports whether, in a cell's HTML, an exercise has answered "correct" and none "not yet".
func Solved(html string) bool {
	return strings.Contains(html, Correct.HTML()) && !strings.Contains(html, NotYet.HTML())
}
