package solutions

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

// Untagged names each cell that looks like a solution and would be handed out, since it lacks the
// tag.
func Untagged(notebooks ...*nbformat.Notebook) error {
	return refuse(notebooks, func(n *nbformat.Notebook, i int) string {
		return signOfSolution(n.Cells[i], n.Cells[:i], n.Cells[i+1:])
	})
}

// Answered is [Untagged] for notebooks that have just run. It finds an answer that was left in a
// starter.
func Answered(notebooks ...*nbformat.Notebook) error {
	return refuse(notebooks, func(n *nbformat.Notebook, i int) string {
		if cell := n.Cells[i]; !cell.Removed() && view.Solved(htmlOf(cell)) {
			return `its check says "correct"`
		}
		return ""
	})
}

// A detector returns why the cell at an index looks like a solution, or the empty string.
type detector func(n *nbformat.Notebook, index int) (reason string)

// refuse returns an error that names each cell for which detect gives a reason.
func refuse(notebooks []*nbformat.Notebook, detect detector) error {
	var faults []error
	for _, n := range notebooks {
		for i, cell := range n.Cells {
			if cell.Tagged(nbformat.Solution) || cell.Tagged(nbformat.Public) {
				continue
			}
			if reason := detect(n, i); reason != "" {
				problem := "it looks like a solution, since " + reason
				faults = append(faults, n.Fault(cell.Number, 0, problem))
			}
		}
	}
	if faults == nil {
		return nil
	}
	return fmt.Errorf("%w\nNothing is written. "+
		"Give a solution a cell of its own with the tag %q. "+
		"If students are meant to see a cell, tag it %q",
		errors.Join(faults...), nbformat.Solution, nbformat.Public)
}

// signOfSolution returns why a cell looks like a solution, or nothing.
func signOfSolution(cell *nbformat.Cell, above, below []*nbformat.Cell) string {
	if action, starter := repeatsStarter(cell, above); action != "" {
		return fmt.Sprintf("it %s, as the exercise in cell %d does", action, starter.Number)
	}
	if cell.Removed() {
		return ""
	}
	if i := slices.IndexFunc(cell.Metadata.Tags, resemblesSolutionTag); i >= 0 {
		return fmt.Sprintf("it has the tag %q", cell.Metadata.Tags[i])
	}
	if cell.Flag("nbgrader", "solution") && !cell.Tagged(nbformat.Exercise) {
		return "nbgrader marks it as one"
	}
	if label := labelIn(cell, below); label != "" {
		return fmt.Sprintf("it says %.60q", label)
	}
	return ""
}

var (
	heading   = regexp.MustCompile(`(?m)^#{1,6} `)
	checkCall = regexp.MustCompile(`\b(\w+\.Check\w*|show\.Exercise)\(`)
)

// actions returns what code does that a solution would have in common with its starter.
// A call leaves nothing behind, so it counts only if the reader sees the code.
func actions(code string, visible bool) (all []string) {
	for _, name := range cells.Split(0, code).Declares() {
		all = append(all, "declares "+name)
	}
	if visible {
		for _, call := range checkCall.FindAllStringSubmatch(code, -1) {
			all = append(all, "calls "+call[1])
		}
	}
	return all
}

// actionsOfCell returns the actions of a code cell, or of the Go blocks that a cell of text has
// before its first heading. An exercise has none.
func actionsOfCell(cell *nbformat.Cell) (all []string) {
	visible := !cell.SourceRemoved()
	switch {
	case cell.Tagged(nbformat.Exercise):
	case cell.Type == "code":
		all = actions(string(cell.Source), visible)
	case visible:
		section := heading.Split(string(cell.Source), 2)[0]
		for _, block := range goBlocks(section) {
			all = append(all, actions(block, visible)...)
		}
	}
	return all
}

// repeatsStarter returns an action that the cell shares with a starter above it, and that starter.
// Under a later heading a name may be used afresh, but not by a cell whose code the reader cannot
// see.
func repeatsStarter(
	cell *nbformat.Cell, above []*nbformat.Cell,
) (action string, starter *nbformat.Cell) {
	done := actionsOfCell(cell)
	for _, earlier := range slices.Backward(above) {
		opensSection := earlier.Type == "markdown" && !earlier.Tagged(nbformat.Solution) &&
			heading.MatchString(string(earlier.Source))
		if done == nil || (opensSection && !cell.SourceRemoved()) {
			break
		}
		if earlier.Type != "code" || !earlier.Tagged(nbformat.Exercise) {
			continue
		}
		for _, action := range actions(string(earlier.Source), true) {
			if slices.Contains(done, action) {
				return action, earlier
			}
		}
	}
	return "", nil
}

// resemblesSolutionTag is true of "Solution", "solutions", "soluton" and "model-answer", but not of
// "resolution".
func resemblesSolutionTag(tag string) bool {
	notLetter := func(r rune) bool { return !unicode.IsLetter(r) }
	words := strings.FieldsFunc(strings.ToLower(tag), notLetter)
	return slices.ContainsFunc(words, func(word string) bool {
		return withinOneEdit(word, "solution") || withinOneEdit(word, "solutions") ||
			slices.Contains([]string{"sol", "soln", "answer", "answers"}, word)
	})
}

// withinOneEdit allows one letter added, dropped or changed, or two neighbours swapped.
func withinOneEdit(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return (len(a) <= 1 && len(b) <= 1) || swapped
}
