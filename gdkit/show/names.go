package show

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// variables returns the objective's names for its coordinates, or else w₁, w₂, …
func variables(f gdkit.Objective, dim int) []string {
	if names := objective.From(f).Variables(); len(names) == dim {
		for j, name := range names {
			if name == "w"+strconv.Itoa(j+1) || name == "x"+strconv.Itoa(j+1) {
				names[j] = name[:1] + text.Subscript(j+1)
			}
		}
		return names
	}
	if dim == 1 {
		return []string{"w"}
	}
	return numbered("w", dim)
}

func numbered(letter string, dim int) []string {
	names := make([]string, dim)
	for j := range names {
		names[j] = letter + text.Subscript(j+1)
	}
	return names
}

// headings returns what a table calls the runs' points and their values, such as
// "(x, y)" and "f(x, y)". A point is w if the runs name it differently.
func headings(runs ...*gdkit.Run) (point, value string) {
	list := "w"
	for i, run := range runs {
		own := arguments(run)
		if i > 0 && own != list {
			return "w", "f(w)"
		}
		list = own
	}
	if strings.Contains(list, ", ") {
		return "(" + list + ")", "f(" + list + ")"
	}
	return list, "f(" + list + ")"
}

// arguments lists the variables, or gives one letter for them if they are numbered or many.
func arguments(run *gdkit.Run) string {
	const maxListed = len("xyzw")
	dim := len(run.Start())
	if len(objective.From(run.Objective()).Variables()) != dim {
		return "w" // without making up a name for each of a million coordinates
	}
	names := variables(run.Objective(), dim)
	switch {
	case slices.Equal(names, numbered("x", len(names))):
		return "x"
	case slices.Equal(names, numbered("w", len(names))) || len(names) > maxListed:
		return "w"
	default:
		return strings.Join(names, ", ")
	}
}
