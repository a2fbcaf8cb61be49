package course_test

import (
	"math"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/exercise/course"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

const correct, hinted = "correct: ", "Hint: "

// expectFeedback feeds a check each answer, and requires the words that the answer is listed under.
// Whatever follows a # only tells apart answers that get the same words.
func expectFeedback[A any](t *testing.T, check func(A) bool, answers map[string]A) {
	t.Helper()
	for name, answer := range answers {
		var right bool
		words, _, _ := strings.Cut(name, "#")
		shown := testenv.Printed(t, func() { right = check(answer) })
		badFormat := strings.Contains(shown, "%!")
		if right != (words == correct) || !strings.Contains(shown, words) || badFormat {
			t.Errorf("want %q, got %v and:\n%s", name, right, shown)
		}
	}
}

type numbers = map[string]float64

// The notebooks' own solutions are run by the tests of the course. These are other right
// answers, and near misses.
func TestNumbers(t *testing.T) {
	const whole = "4/7 is 0"
	data := gdkit.Must(datasets.BivariateNormal(100, 0.2, 24))
	// These checks take two arguments, of which one is fixed here.
	failingChord := func(w float64) bool { return course.CheckFailingChord(-5, w) }
	otherUnits := func(eta float64) bool { return course.CheckOtherUnits(data, eta) }
	tuning := func(mu float64) bool { return course.CheckTuning(0.0165, mu) }
	sgdPlan := func(steps int) bool { return course.CheckSGDPlan(steps, 0.04) }
	twoSteps := func(second float64) bool { return course.CheckTwoSteps(1, second) }

	expectFeedback(t, failingChord, numbers{correct: -2, hinted: 5, hinted + "#nan": math.NaN()})
	expectFeedback(t, course.CheckRoundedKink, numbers{
		correct:          10.1,
		"also with less": 11,
		"faster than":    9.9,
	})
	expectFeedback(t, course.CheckSteepestLine, numbers{"larger one": 3, "cuts the graph": 4.1})
	expectFeedback(t, course.CheckNearestToFive, numbers{"distance is 20.1": 4.1})
	expectFeedback(t, course.CheckBestStep, numbers{
		correct:           0.4445,
		hinted:            0.4,
		whole:             0,
		"cannot be tried": -1,
	})
	expectFeedback(t, course.CheckNearlySideways, numbers{correct: 0.05, hinted: 0.08})
	expectFeedback(t, course.CheckLongWay, map[string]gdkit.StepRule{
		correct:           gdkit.Decay{C: 15, Power: 1},
		hinted:            gdkit.Constant(100),
		hinted + "#lucky": gdkit.Decay{C: 100, Power: 1},
		whole:             gdkit.Decay{C: 16, Power: 0},
	})
	expectFeedback(t, otherUnits, numbers{correct: 0.008, "diverges": 0.02, hinted: 0.001})
	expectFeedback(t, course.CheckNoSlack, map[string][]float64{
		hinted:            {-4, -3},
		"two coordinates": {1},
	})
	expectFeedback(t, course.CheckFixedStep, map[string]int{
		hinted:           1785,
		hinted + "#late": 1787,
		"lies between":   0,
	})
	expectFeedback(t, course.CheckEdge, numbers{
		correct:           0.222,
		"already fails":   0.25,
		"still converges": 0.2,
		whole:             0,
	})
	expectFeedback(t, course.CheckEnoughSteps, map[string]int{hinted: 74, hinted + "#late": 76})
	expectFeedback(t, course.CheckThreeSteps, numbers{correct: 13, "-13, -3, -0.5, 0": -13})
	expectFeedback(t, course.CheckOneStep, numbers{correct: 0.571, hinted: 0.57, whole: 0})
	expectFeedback(t, course.CheckThreeMeasurements, numbers{
		correct:           7000,
		"keeps 2 columns": 10000,
		"keeps 4 columns": 6000,
	})
	expectFeedback(t, tuning, numbers{correct: 0.67, hinted: 0.9, whole: 0})
	expectFeedback(t, course.CheckNewEdge, numbers{correct: 0.127, "already fails": 0.16})
	expectFeedback(t, sgdPlan, map[string]int{"Fewer steps": 626, hinted: 624})
	expectFeedback(t, course.CheckSquareRoot, map[string]string{
		correct:             "x + 2/x",
		correct + "#slower": "(x^2 - 2)^2",
		"root in it":        "(x - sqrt(2))^2",
		"cannot be tried":   "x +",
	})
	expectFeedback(t, course.CheckHowClose, numbers{correct: 0.399, "still converges": 0.2})
	expectFeedback(t, twoSteps, numbers{correct: 0.1, whole: 0, hinted: 0.2})
	expectFeedback(t, course.CheckSteadyStep, numbers{correct: 0.182, hinted: 0.18, whole: 0})
}
