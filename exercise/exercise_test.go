package exercise_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/exercise"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

type stepper = func(w []float64, eta float64) []float64

// scaling returns the step that multiplies each coordinate by a function of η.
func scaling(factor func(eta float64) float64) stepper {
	return func(w []float64, eta float64) (next []float64) {
		for _, x := range w {
			next = append(next, x*factor(eta))
		}
		return next
	}
}

// One step on ‖w‖², whose first problem can be followed by hand.
var oneStep = exercise.Function[stepper]{
	Name:  "descent",
	Right: scaling(func(eta float64) float64 { return 1 - 2*eta }),
	Run: func(t *exercise.Trial, step stepper) {
		w, eta := []float64{1}, 0.1
		if t.Number > 0 {
			w, eta = t.Vector(2, 1, 2), t.Between(0.1, 0.4)
		}
		for range 5 {
			t.Step(w...)
			w = step(w, eta)
		}
	},
	Mistakes: map[string]stepper{
		"That is the implicit step.": scaling(func(eta float64) float64 { return 1 / (1 + 2*eta) }),
		"nil":                        nil,
	},
	Hint: "Differentiate.",
}

// answers requires that a check shows each phrase, or with a "!" before it does not.
func answers(t *testing.T, check func() bool, phrases ...string) {
	t.Helper()
	var right bool
	shown := testenv.Printed(t, func() { right = check() })
	if right != strings.HasPrefix(shown, "correct: ") {
		t.Errorf("it reports %v and shows %s", right, shown)
	}
	for _, phrase := range phrases {
		if words, absent := strings.CutPrefix(phrase, "!"); strings.Contains(shown, words) == absent {
			t.Errorf("want %q in:\n%s", phrase, shown)
		}
	}
}

func TestWhatAFunctionIsTold(t *testing.T) {
	told := func(name string, answer stepper, phrases ...string) {
		t.Run(name, func(t *testing.T) {
			answers(t, func() bool { return oneStep.Check(answer) }, phrases...)
		})
	}
	told("right but for rounding",
		scaling(func(eta float64) float64 { return math.Exp(math.Log1p(-2 * eta)) }),
		"correct: ", "[Figure]", "yours", "descent", "!Hint")
	told("unwritten",
		func([]float64, float64) []float64 { panic(exercise.Unwritten) },
		"not yet: Put your code", "!Hint", "![Figure]")
	told("nil", nil, "not yet: The function is nil")
	told("right only at first",
		scaling(func(float64) float64 { return 0.8 }),
		"On problem 2: at step 1 yours is (", "Hint: Differentiate.")
	told("sign",
		scaling(func(eta float64) float64 { return 1 + 2*eta }),
		"at step 1 yours is 1.2; descent's is 0.8.", "wrong sign", "first difference", "!Hint")
	told("factor",
		scaling(func(eta float64) float64 { return 1 - eta }),
		"Your move is 0.5 times the right one")
	told("sign and factor",
		scaling(func(eta float64) float64 { return 1 + eta }),
		"-0.5 times", "its sign")
	told("integer division",
		scaling(func(eta float64) float64 { return 1 - 1/2*eta }), //nolint:staticcheck // the student's slip
		"Your move is 0", "4.0/7")
	told("listed",
		scaling(func(eta float64) float64 { return 0.5 / (0.5 + eta) }),
		"0.8333", "That is the implicit step.", "!Hint")
	told("slightly off",
		scaling(func(eta float64) float64 { return 1.000001 - 2*eta }),
		"yours is 0.800001; descent's is 0.8.")
	told("not a number", scaling(func(float64) float64 { return math.NaN() }), "yours is NaN", "Hint")
	told("overflow", scaling(func(float64) float64 { return 1e300 }), "yours is 1e300")
	told("empty", func([]float64, float64) []float64 { return nil }, "yours is ()")
	told("panic",
		func(w []float64, _ float64) []float64 { return []float64{w[1]} },
		"yours panics: ", "index out of range")
	inPlace := func(w []float64, eta float64) []float64 {
		copy(w, oneStep.Right(w, eta))
		return w
	}
	told("in place", inPlace, "your numbers are right", "changes its argument number 1 in place")
}

func TestAFunctionMayChangeWhatTheRightOneDoes(t *testing.T) {
	double := exercise.Function[func(dst, w []float64)]{
		Right: func(dst, w []float64) { dst[0] = 2 * w[0] },
		Run: func(t *exercise.Trial, f func(dst, w []float64)) {
			dst, w := []float64{0}, t.Vector(1, 1, 2)
			f(dst, slices.Clone(w))
			t.At("w", w[0], dst...)
		},
	}
	told := func(answer func(dst, w []float64), phrases ...string) {
		t.Helper()
		answers(t, func() bool { return double.Check(answer) }, phrases...)
	}
	told(func(dst, w []float64) { dst[0] = w[0] + w[0] }, "correct")
	told(func(dst, w []float64) {
		w[0] *= 2
		dst[0] = w[0]
	}, "argument number 2")
	told(func(dst, w []float64) { dst[0] = w[0] }, "at w = ", "the right one is", "Your value is 0.5 times")
}

func TestAMalformedExerciseIsAnErrorOfItsAuthor(t *testing.T) {
	f := func() {}
	for fault, e := range map[string]exercise.Function[func()]{
		"needs Run":      {Right: f},
		"as Right":       {Run: func(*exercise.Trial, func()) {}},
		"never calls":    {Right: f, Run: func(*exercise.Trial, func()) {}},
		"problem 0 of":   {Right: f, Run: func(t *exercise.Trial, f func()) { f(); t.Fail("no") }},
		"panics: broken": {Right: func() { panic("broken") }, Run: func(_ *exercise.Trial, f func()) { f() }},
	} {
		answers(t, func() bool { return e.Check(f) }, "error: exercise: ", fault)
	}
	notAFunction := exercise.Function[int]{Run: func(*exercise.Trial, int) {}}
	answers(t, func() bool { return notAFunction.Check(1) }, "a function as Right")
	answers(t, func() bool { return exercise.Question[int]{}.Check(1) }, "has no Try")
}

func TestWhatAQuestionIsTold(t *testing.T) {
	q := exercise.Question[[]float64]{
		Starter: []float64{1, 0},
		Try:     func(w []float64) (bool, string) { return w[0] == 0.5, "So it went." },
		Hint:    "Halve it.",
	}
	told := func(answer []float64, phrases ...string) {
		t.Helper()
		answers(t, func() bool { return q.Check(answer) }, phrases...)
	}
	told([]float64{1, 0}, "not yet: So it went.", "your own answer", "!Halve")
	told([]float64{2, 0}, "not yet: So it went.", "Hint: Halve it.", "!4/7")
	told([]float64{0, 0}, "4/7 is 0")
	told([]float64{0.5, 0}, "correct: So it went.", "!Halve")
	told(nil, "not yet: That cannot be tried", "index out of range")
}
