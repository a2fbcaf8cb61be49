package view

import "strings"

// Solved reports whether, in a cell's HTML, an exercise has answered "correct" and none "not yet".
func Solved(html string) bool {
	return strings.Contains(html, Correct.HTML()) && !strings.Contains(html, NotYet.HTML())
}
