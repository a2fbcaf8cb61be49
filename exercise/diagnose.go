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

func (wrong comparisons) misuse() string {
	for _, c := range wrong {
		if c.yours.shared && c.differs() && !c.right.shared {
			return "The points that you return are all one slice, changed in place, so each step overwrites those before. Keep slices.Clone(w), and not w."
		}
		if c.yours.changed > 0 {
			return fmt.Sprintf("Your function changes its argument number %d in place, and the caller still needs it. "+
				"After b := a, both names share the same numbers; b := slices.Clone(a) makes a copy.", c.yours.changed)
		}
	}
	return ""
}

// miscount is for a run whose points are right, but not all there.
func (wrong comparisons) miscount() string {
	yours, right := wrong[0].yours, wrong[0].right
	if right.axis != "" || yours.failure != "" || len(yours.records) == 0 || len(right.records) == 0 {
		return ""
	}
	shared := min(len(yours.records), len(right.records))
	switch later := (&Trial{records: right.records[1:]}); {
	case len(yours.records[0].values) == 0 && len(yours.records) > len(right.records):
		return "Your path begins with empty points. make([][]float64, n) has n of them already, and append adds to those."
	case wrong[0].parting == 0 && shared > 1 && later.parting(yours, shared-1) < 0:
		return "The start is missing: it is the first point of the path."
	case wrong[0].parting == shared:
		return "Your points are right, but count them: T steps make T + 1 points."
	}
	return ""
}

// listedMistake looks for one that agrees with the student's function on the problem that is shown, and on
// most others. Two ways to write one mistake may still differ in a corner, such as the sign of 0.
func (e Function[F]) listedMistake(wrong comparisons) string {
	for _, words := range slices.Sorted(maps.Keys(e.Mistakes)) {
		if reflect.ValueOf(e.Mistakes[words]).IsNil() {
			continue
		}
		trials := e.trials(e.Mistakes[words], func(int) bool { return true })
		unlike := func(c comparison) bool { return !c.resembles(trials[c.right.Number]) }
		if !unlike(wrong[0]) && 2*len(slices.DeleteFunc(slices.Clone(wrong), unlike)) > len(wrong) {
			return words
		}
	}
	return ""
}

func (c comparison) resembles(mistake *Trial) bool {
	n := math.MaxInt
	if c.right.axis == "" {
		n = c.parting + 4 // further on, a wrong run may be chaotic
	}
	if c.yours.failure != "" {
		n = min(n, len(c.yours.records))
	}
	return c.parting >= 0 && c.parting < n && mistake.parting(c.yours, n) < 0
}

// factor looks for one number by which, in every problem, the first wrong value or move is off.
func (wrong comparisons) factor() string {
	var factors []float64
	for _, c := range wrong {
		factors = append(factors, c.factor())
	}
	factor, subject := factors[0], "Your value"
	if wrong[0].right.axis == "" {
		subject = "Your move"
	}
	near := func(x float64) bool { return math.Abs(x-factor) <= 1e-6*math.Abs(factor) }
	switch {
	case len(factors) < 2 || slices.ContainsFunc(factors, func(x float64) bool { return !near(x) }):
		return ""
	case factor == 0:
		return subject + " is 0. Mind that the x of “for j, x := range w” is a copy, so assign to w[j]. And " + wholeDivision
	case near(-1):
		return subject + " is the right size, but has the wrong sign."
	case factor < 0:
		return fmt.Sprintf("%s is %s times the right one, so check its sign and its factors.", subject, text.Short(factor))
	}
	return fmt.Sprintf("%s is %s times the right one, so a factor is missing or extra.", subject, text.Short(factor))
}

// factor is NaN unless the first wrong value or move is a multiple of the right one.
func (c comparison) factor() float64 {
	if !c.differs() {
		return math.NaN()
	}
	yours, right := slices.Clone(c.yours.records[c.parting].values), slices.Clone(c.right.records[c.parting].values)
	if len(yours) != len(right) {
		return math.NaN()
	}
	if c.right.axis == "" {
		if c.parting == 0 || len(c.right.records[c.parting-1].values) != len(right) {
			return math.NaN()
		}
		floats.Sub(yours, c.yours.records[c.parting-1].values)
		floats.Sub(right, c.right.records[c.parting-1].values)
	}
	factor := floats.Dot(yours, right) / floats.Dot(right, right)
	if floats.AddScaled(yours, -factor, right); !(floats.Norm(yours, 2) <= c.right.allowance(math.MaxInt)) {
		return math.NaN()
	}
	return factor
}
