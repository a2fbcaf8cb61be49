package exercise

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A comparison is the student's trial of a problem beside the right one.
type comparison struct {
	yours, right *Trial
	parting      int // the first record that differs, or -1
}

type comparisons []comparison

func compare(yours, right []*Trial) (all comparisons) {
	for i, t := range right {
		all = append(all, comparison{yours[i], t, t.parting(yours[i], math.MaxInt)})
	}
	return all
}

func (all comparisons) wrong() comparisons {
	return slices.DeleteFunc(slices.Clone(all), func(c comparison) bool {
		return c.parting < 0 && c.yours.failure == "" && c.yours.changed == 0
	})
}

// differs reports whether both trials have a record at the parting.
func (c comparison) differs() bool {
	return c.parting >= 0 && c.parting < min(len(c.yours.records), len(c.right.records))
}

// sentence says what first went wrong.
func (c comparison) sentence(name string) string {
	theirs := "the right one"
	if name != "" {
		theirs = name + "'s"
	}
	var what string
	switch yours, right := c.yours.records, c.right.records; {
	case c.differs():
		a, b := toldApart(yours[c.parting].values, right[c.parting].values)
		what = fmt.Sprintf("at %s yours is %s; %s is %s", c.right.place(right[c.parting]), a, theirs, b)
	case c.yours.failure != "":
		what = c.yours.failure
	case c.parting >= 0:
		what = fmt.Sprintf("yours has %s; %s has %d", text.Count(len(yours), "point"), theirs, len(right))
	default:
		what = "your numbers are right, but an argument has changed"
	}
	return fmt.Sprintf("On %s: %s.", cmp.Or(c.right.Problem, fmt.Sprint("problem ", c.right.Number+1)), what)
}

// toldApart writes two points with enough digits to show that they differ.
func toldApart(a, b []float64) (x, y string) {
	for digits := 4; x == y && digits <= 17; digits++ {
		x, y = text.VectorDigits(a, digits), text.VectorDigits(b, digits)
	}
	return x, y
}
