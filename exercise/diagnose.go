package exercise

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Each diagnosis returns what to tell the student, or nothing.

func (wrong comparisons) sliceMistake() string {
	for _, c := range wrong {
		if c.yours.aliased && c.differs() && !c.right.aliased {
			return "The points that you return are all one slice, changed in place, " +
				"so each step overwrites those before. Keep slices.Clone(w), and not w."
		}
		if c.yours.changed > 0 {
			return fmt.Sprintf("Your function changes its argument number %d in place, "+
				"and the caller still needs it. After b := a, both names share the same numbers; "+
				"b := slices.Clone(a) makes a copy.", c.yours.changed)
		}
	}
	return ""
}

// lengthMistake is for a run whose points are right, but too few or too many.
func (wrong comparisons) lengthMistake() string {
	c := wrong[0]
	yours, right := c.yours.records, c.right.records
	if !c.right.recordsSteps() || c.yours.failure != "" || len(yours) == 0 || len(right) == 0 {
		return ""
	}
	common := min(len(yours), len(right))
	withoutStart := &Trial{records: right[1:]}
	switch {
	case len(yours[0].values) == 0 && len(yours) > len(right):
		return "Your path begins with empty points. " +
			"make([][]float64, n) has n of them already, and append adds to those."
	case c.firstDiff == 0 && common > 1 && withoutStart.firstDiff(c.yours, common-1) < 0:
		return "The start is missing: it is the first point of the path."
	case c.firstDiff == common:
		return "Your points are right, but count them: T steps make T + 1 points."
	}
	return ""
}

// listedMistake looks for one that agrees with the student's function on the problem that is
// shown, and on most others. Two ways to write one mistake may still differ in a corner case,
// such as the sign of 0.
func (e Function[F]) listedMistake(wrong comparisons) string {
	for _, words := range slices.Sorted(maps.Keys(e.Mistakes)) {
		if reflect.ValueOf(e.Mistakes[words]).IsNil() {
			continue
		}
		trials := e.trials(e.Mistakes[words], func(int) bool { return true })
		resembles := func(c comparison) bool { return c.resembles(trials[c.right.Number]) }
		alike := 0
		for _, c := range wrong {
			if resembles(c) {
				alike++
			}
		}
		if resembles(wrong[0]) && 2*alike > len(wrong) {
			return words
		}
	}
	return ""
}

// resembles reports whether the student's trial goes wrong as that of a listed mistake does.
func (c comparison) resembles(mistake *Trial) bool {
	n := allRecords
	if c.right.recordsSteps() {
		n = c.firstDiff + 4 // further on, a wrong run may be chaotic
	}
	if c.yours.failure != "" {
		n = min(n, len(c.yours.records))
	}
	return c.firstDiff >= 0 && c.firstDiff < n && mistake.firstDiff(c.yours, n) < 0
}

// factorMistake looks for one number by which the first wrong value or move of every problem
// is off.
func (wrong comparisons) factorMistake() string {
	if len(wrong) < 2 {
		return ""
	}
	factor := wrong[0].factor()
	near := func(x float64) bool { return math.Abs(x-factor) <= 1e-6*math.Abs(factor) }
	if slices.ContainsFunc(wrong, func(c comparison) bool { return !near(c.factor()) }) {
		return ""
	}
	subject := "Your value"
	if wrong[0].right.recordsSteps() {
		subject = "Your move"
	}
	multiple := subject + " is " + text.Short(factor) + " times the right one"
	switch {
	case factor == 0:
		return subject + " is 0. Mind that the x of “for j, x := range w” is a copy, " +
			"so assign to w[j]. And " + integerDivision
	case near(-1):
		return subject + " is the right size, but has the wrong sign."
	case factor < 0:
		return multiple + ", so check its sign and its factors."
	}
	return multiple + ", so a factor is missing or extra."
}

// factor is NaN unless the first wrong value or move is a multiple of the right one.
func (c comparison) factor() float64 {
	if !c.differs() {
		return math.NaN()
	}
	i := c.firstDiff
	yours := slices.Clone(c.yours.records[i].values)
	right := slices.Clone(c.right.records[i].values)
	if len(yours) != len(right) {
		return math.NaN()
	}
	if c.right.recordsSteps() {
		if i == 0 || len(c.right.records[i-1].values) != len(right) {
			return math.NaN()
		}
		floats.Sub(yours, c.yours.records[i-1].values)
		floats.Sub(right, c.right.records[i-1].values)
	}
	// The factor is fitted by least squares, and must leave no residual.
	factor := floats.Dot(yours, right) / floats.Dot(right, right)
	floats.AddScaled(yours, -factor, right)
	if !(floats.Norm(yours, 2) <= c.right.tolerance(allRecords)) {
		return math.NaN()
	}
	return factor
}
