package exercise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A Trial is one use of a function on one problem. It supplies the problem's numbers, which are
// the same for the student's function and the right one, and records what comes of them.
type Trial struct {
	Number int        // of the problem, from 0, so that the first can be one from the lecture
	Rand   *rand.Rand // seeded by Number

	// These are for Run to set, and may be left out.
	Problem string       // in words, such as "x²/2 from 1"
	Names   []string     // of the values that are recorded together
	Figure  *show.Figure // a background, on which pairs of values are drawn as a path

	records   []record
	axis      string // what At calls its x; empty for steps
	calls     int
	changed   int    // the argument, from 1, that the function changed and should not have
	aliased   bool   // it returned one slice as several rows
	failure   string // why the trial ended early
	panicSite string // " in " and the name of the function that panicked, if it has one
	unwritten bool   // the function is still a starter
}

type record struct {
	x      float64
	values []float64
}

// Between returns a number from low to high. It has two significant digits where that range
// allows, so that a student can follow a problem by hand.
func (t *Trial) Between(low, high float64) float64 {
	x := low + (high-low)*t.Rand.Float64()
	shift := math.Pow10(1 - int(math.Floor(math.Log10(math.Abs(x)))))
	if short := math.Round(x*shift) / shift; low <= short && short <= high {
		return short
	}
	return x
}

// Vector returns n numbers from [Trial.Between].
func (t *Trial) Vector(n int, low, high float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = t.Between(low, high)
	}
	return v
}

// Step records the next point of a run. The first is the start, step 0.
func (t *Trial) Step(point ...float64) {
	t.records = append(t.records, record{float64(len(t.records)), slices.Clone(point)})
}

// At records the values that the function gives where the named variable is x.
// A trial uses either At, with one name and a rising x, or [Trial.Step].
func (t *Trial) At(name string, x float64, values ...float64) {
	t.axis = name
	t.records = append(t.records, record{x, slices.Clone(values)})
}

// Fail ends the trial as wrong, and says why, as in "yours finds no chord".
// It is for what has many right answers, and so cannot be compared.
func (t *Trial) Fail(format string, args ...any) {
	panic(failure(fmt.Sprintf(format, args...)))
}

// A failure is what [Trial.Fail] panics with.
type failure string

// recordsSteps reports whether the records come from [Trial.Step], and not from [Trial.At].
func (t *Trial) recordsSteps() bool { return t.axis == "" }

// place names where a record was taken.
func (t *Trial) place(r record) string {
	if t.recordsSteps() {
		return "step " + text.Int(int(r.x))
	}
	return t.axis + " = " + text.Number(r.x)
}

// allRecords stands for any number of records.
const allRecords = math.MaxInt

// tolerance is the error that another order of the same arithmetic may make in the first n records.
func (t *Trial) tolerance(n int) float64 {
	largest := 0.0
	for _, r := range t.records[:min(n, len(t.records))] {
		for _, x := range r.values {
			if kernel.Finite(x) {
				largest = max(largest, math.Abs(x))
			}
		}
	}
	return 1e-8 * largest
}

func agree(x, y, tolerance float64) bool {
	return x == y || math.Abs(x-y) <= tolerance || math.IsNaN(x) && math.IsNaN(y)
}

// firstDiff returns the index of the first of n records in which other differs, or -1.
func (t *Trial) firstDiff(other *Trial, n int) int {
	tolerance := t.tolerance(n)
	same := func(x, y float64) bool { return agree(x, y, tolerance) }
	common := min(len(t.records), len(other.records))
	for i := range min(n, max(len(t.records), len(other.records))) {
		if i >= common || !slices.EqualFunc(t.records[i].values, other.records[i].values, same) {
			return i
		}
	}
	return -1
}
