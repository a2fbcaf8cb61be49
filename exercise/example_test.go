package exercise_test

import (
	"fmt"

	"github.com/gdkit-go/gdkit/exercise"
)

func ExampleFunction() {
	type slope = func(w float64) float64
	cube := exercise.Function[slope]{
		Right: func(w float64) float64 { return 3 * w * w },
		Run: func(t *exercise.Trial, f slope) {
			w := t.Between(1, 5)
			t.At("w", w, f(w))
		},
		Hint: "Bring the exponent down.",
	}
	cube.Check(func(float64) float64 { panic(exercise.Unwritten) })
	// Output: not yet: Put your code in place of panic(exercise.Unwritten), and run its cell.
}

func ExampleQuestion() {
	landing := exercise.Question[float64]{
		Starter: 0.1,
		Try: func(eta float64) (bool, string) {
			return 1-2*eta == 0, fmt.Sprintf("One step on w² goes from 1 to %g.", 1-2*eta)
		},
		Hint: "The slope at 1 is 2.",
	}
	landing.Check(1)
	landing.Check(0.5)
	// Output:
	// not yet: One step on w² goes from 1 to -1.
	//
	// Hint: The slope at 1 is 2.
	// correct: One step on w² goes from 1 to 0.
}
