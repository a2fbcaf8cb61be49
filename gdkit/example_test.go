package gdkit_test

import (
	"fmt"
	"math"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func ExampleMinimize() {
	method := gdkit.Descent{Step: gdkit.Constant(0.5)}
	run, err := gdkit.Minimize(objective.PLQ(), []float64{2}, method)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(run.Last(), run.Value())
	fmt.Println(run.Reason())
	// Output:
	// [0] -1
	// converged: after 2 steps the slope is 0 and f is convex, so the point is a minimiser
}

func ExampleMinimize_diverging() {
	method := gdkit.Descent{Step: gdkit.Constant(3)}
	run := gdkit.Must(gdkit.Minimize(objective.Bowl(), []float64{-7, 10}, method))
	fmt.Println(run.Converged(), run)
	// Output: false diverged: the step 3 is above 2/L = 0.8; the value overflowed at step 190
}

func ExampleFunc() {
	f := gdkit.Func(func(w []float64) float64 { return math.Cosh(w[0] - 3) }, nil)
	run := gdkit.Must(gdkit.Minimize(f, []float64{0}, gdkit.Descent{}))
	fmt.Printf("%.4f\n", run.Last())
	// Output: [3.0000]
}

func ExampleIterate() {
	method := gdkit.Descent{Step: gdkit.Constant(0.25)}
	for step, err := range gdkit.Iterate(objective.SquaredNorm(1), []float64{8}, method) {
		if err != nil || step.Value < 4 {
			break
		}
		fmt.Println(step.T, step.W)
	}
	// Output:
	// 0 [8]
	// 1 [4]
	// 2 [2]
}

func ExampleRun_Average() {
	// The run is 1.5, 0.5, −0.5, 0.5, −0.5, 0.5.
	f := objective.Abs()
	method := gdkit.Descent{Step: gdkit.Constant(1)}
	run := gdkit.Must(gdkit.Minimize(f, []float64{1.5}, method, gdkit.MaxSteps(5), gdkit.BurnIn(1)))
	fmt.Println(run.Last(), run.Average())
	// Output: [0.5] [0]
}

func ExampleDescent_projected() {
	f := objective.Formula("(x-3)^2 + (y-4)^2")
	method := gdkit.Descent{Within: gdkit.Ball{Radius: 1}}
	run := gdkit.Must(gdkit.Minimize(f, []float64{0, 0}, method))
	fmt.Printf("%.3f\n", run.Last())
	// Output: [0.600 0.800]
}

func ExampleHeavyBall() {
	ball := gdkit.HeavyBall{Step: gdkit.Constant(0.1), Momentum: 0.9}
	f := objective.Formula("x^2/2")
	run := gdkit.Must(gdkit.Minimize(f, []float64{1}, ball, gdkit.MaxSteps(3)))
	fmt.Printf("%.3f\n", run.Last())
	// Output: [0.486]
}

func ExampleFISTA() {
	smooth := objective.Formula("((x-3)^2 + (y-0.5)^2)/2").WithSmoothness(1)
	f := objective.Sum(smooth, objective.L1Norm(2))
	run := gdkit.Must(gdkit.Minimize(f, []float64{9, 9}, gdkit.FISTA{}))
	fmt.Println(run.Last())
	// Output: [2 0]
}

func ExampleLevenbergMarquardt() {
	counts := []float64{80, 40, 20, 10}
	f := objective.Residuals(len(counts), func(dst, w []float64) {
		for t, count := range counts {
			dst[t] = w[0]*math.Pow(w[1], float64(t)) - count
		}
	})
	run := gdkit.Must(gdkit.Minimize(f, []float64{1, 1}, gdkit.LevenbergMarquardt{}))
	fmt.Printf("%.6f\n", run.Last())
	// Output: [80.000000 0.500000]
}

func ExampleGonum() {
	run := gdkit.Must(gdkit.Minimize(objective.Rosenbrock(), []float64{-1.2, 1}, gdkit.Gonum{}))
	fmt.Printf("%s %.6f\n", run.Name(), run.Last())
	// Output: gonum LBFGS [1.000000 1.000000]
}

// SignDescent moves every coordinate the same distance downhill.
type SignDescent struct{ Step gdkit.StepRule }

func (m SignDescent) Start(s *gdkit.State) (gdkit.Update, error) {
	return func() {
		size := s.StepSize(m.Step, nil)
		for j, slope := range s.Grad {
			s.W[j] -= math.Copysign(size, slope)
		}
	}, nil
}

func ExampleMethod() {
	method := SignDescent{Step: gdkit.Constant(0.5)}
	run := gdkit.Must(gdkit.Minimize(objective.Bowl(), []float64{-8, 10}, method))
	fmt.Println(run.Name(), run.Last(), run.Steps())
	// Output: SignDescent [-6 8] 4
}

// Stride is a step rule that always moves the same distance.
type Stride float64

func (length Stride) Size(_ *gdkit.State, direction []float64) float64 {
	return float64(length) / math.Hypot(direction[0], direction[1])
}

func ExampleStepRule() {
	method := gdkit.Descent{Step: Stride(1)}
	run := gdkit.Must(gdkit.Minimize(objective.SquaredNorm(2), []float64{3, 4}, method))
	fmt.Println(run.Status(), run.Steps())
	// Output: converged 5
}

func ExampleZero() {
	rmsProp := gdkit.Adam{Step: gdkit.Constant(0.5), Beta1: gdkit.Zero}
	f := objective.Formula("|x|")
	run := gdkit.Must(gdkit.Minimize(f, []float64{0.75}, rmsProp, gdkit.MaxSteps(3)))
	fmt.Printf("%.2f\n", run.Last()) // with no momentum it turns back at once
	// Output: [0.25]
}
