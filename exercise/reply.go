package exercise

import (
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

const integerDivision = "in Go a fraction of whole numbers is whole: 4/7 is 0, so write 4.0/7."

func correct(words string, more ...any) bool {
	show.Display(view.Callout{Label: view.Correct, Words: words}, more)
	return true
}

func notYet(words string, more ...any) bool {
	show.Display(view.Callout{Label: view.NotYet, Words: words}, more)
	return false
}

// authorError reports a mistake of the exercise's author.
func authorError(err error) bool {
	show.Display(err)
	return false
}

func hintItems(hint string) []any {
	if hint == "" {
		return nil
	}
	return []any{"Hint: " + hint}
}
