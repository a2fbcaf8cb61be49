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
		return subject + " is 0. " + wholeDivision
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
