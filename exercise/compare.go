package exercise

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A comparison is the student's trial of a problem beside the right one.
type comparison struct {
	yours, right *Trial
	firstDiff    int // the first record that differs, or -1
}

type comparisons []comparison

func compare(yours, right []*Trial) (all comparisons) {
	for i, t := range right {
		all = append(all, comparison{yours[i], t, t.firstDiff(yours[i], allRecords)})
	}
	return all
}

// wrong returns those in which the student's function has done anything amiss.
func (all comparisons) wrong() comparisons {
	return slices.DeleteFunc(slices.Clone(all), func(c comparison) bool {
		return c.firstDiff < 0 && c.yours.failure == "" && c.yours.changed == 0
	})
}

// differs reports whether the trials differ in a record that both have.
func (c comparison) differs() bool {
	return c.firstDiff >= 0 && c.firstDiff < min(len(c.yours.records), len(c.right.records))
}

// sentence says what first went wrong.
func (c comparison) sentence(name string) string {
	theirs := "the right one"
	if name != "" {
		theirs = name + "'s"
	}
	yours, right := c.yours.records, c.right.records
	var what string
	switch {
	case c.differs():
		where := c.right.place(right[c.firstDiff])
		got, want := formatDistinct(yours[c.firstDiff].values, right[c.firstDiff].values)
		what = fmt.Sprintf("at %s yours is %s; %s is %s", where, got, theirs, want)
	case c.yours.failure != "":
		what = c.yours.failure
	case c.firstDiff >= 0:
		what = fmt.Sprintf("yours has %s; %s has %d", text.Count(len(yours), "point"), theirs, len(right))
	default:
		what = "your numbers are right, but an argument has changed"
	}
	problem := cmp.Or(c.right.Problem, fmt.Sprint("problem ", c.right.Number+1))
	return fmt.Sprintf("On %s: %s.", problem, what)
}

// formatDistinct writes two points with enough digits to show that they differ.
func formatDistinct(a, b []float64) (x, y string) {
	for digits := 4; x == y && digits <= 17; digits++ {
		x, y = text.VectorDigits(a, digits), text.VectorDigits(b, digits)
	}
	return x, y
}
