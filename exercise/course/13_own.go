package course

import (
	"math"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/exercise"
)

// CheckGradient checks the gradient of x²y + sin(xy).
func CheckGradient(grad func(x, y float64) (dx, dy float64)) bool {
	type partials = func(x, y float64) (dx, dy float64)
	return exercise.Function[partials]{
		Name: "the true gradient",
		Right: func(x, y float64) (dx, dy float64) {
			return 2*x*y + y*math.Cos(x*y), x*x + x*math.Cos(x*y)
		},
		Run: func(t *exercise.Trial, grad partials) {
			x := t.Between(1.2, 2)
			t.Problem = sentence("x = %v", x)
			t.Names = []string{"∂f/∂x", "∂f/∂y"}
			for y := -2.0; y <= 2; y += 0.25 {
				dx, dy := grad(x, y)
				t.At("y", y, dx, dy)
			}
		},
		Mistakes: map[string]partials{
			"The sine depends on y too.": func(x, y float64) (dx, dy float64) {
				return 2*x*y + y*math.Cos(x*y), x * x
			},
			"The chain rule's factor x is missing.": func(x, y float64) (dx, dy float64) {
				return 2*x*y + y*math.Cos(x*y), x*x + math.Cos(x*y)
			},
		},
		Hint: "Hold x fixed, and use the chain rule on the sine.",
	}.Check(grad)
}

// CheckOneFeature checks a penalty with which the LASSO keeps one column of the data.
func CheckOneFeature(data *datasets.Data, lambda float64) bool {
	return exercise.Question[float64]{
		Starter: 1000,
		Try:     tryKeptColumns(1, data),
		Hint: "Every coefficient is 0 from λ_max on, and objective.LeastSquares(train.X, " +
			"train.Y).LambdaMax() is that number.",
	}.Check(lambda)
}
