package gdkit_test

import (
	"fmt"
	"math"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// AdaGrad divides each coordinate's step by the length of all its gradients so far.
// Since those steps differ, projecting them is right only for a box.
type AdaGrad struct{ Eta float64 }

func (m AdaGrad) Start(s *gdkit.State) (gdkit.Update, error) {
	batch, err := s.Batches(gdkit.Sampling{Size: 16, Seed: 1})
	grad := make([]float64, len(s.W))
	squares := make([]float64, len(s.W))
	return func() {
		batch.Next()
		batch.Grad(grad, s.W)
		for j, g := range grad {
			squares[j] += g * g
			s.W[j] -= m.Eta * g / (math.Sqrt(squares[j]) + 1e-12)
		}
		s.Project(s.W)
	}, err
}

// Projected AdaGrad on batches. The run pays for a full gradient only once in a pass over the data.
func ExampleMethod_adaGrad() {
	d := datasets.Diabetes().Standardize()
	nonNegative := objective.Indicator(gdkit.Box{Lower: []float64{0}})
	f := objective.Sum(objective.SquaredLoss(d.X, d.Y), nonNegative)

	run := gdkit.Must(gdkit.Minimize(f, make([]float64, 10), AdaGrad{Eta: 5}, gdkit.MaxSteps(2800)))
	_, gradients := run.Evaluations()
	fmt.Println(run.Steps(), "steps and", gradients, "full gradients")
	fmt.Printf("f is %.0f at the average", f.Value(run.Average()))
	fmt.Printf(", and its minimum is %.0f\n", f.Value(f.Minimizer()))
	// Output:
	// 2800 steps and 101 full gradients
	// f is 3081 at the average, and its minimum is 3074
}
