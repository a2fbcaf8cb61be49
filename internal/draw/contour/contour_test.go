package contour

import (
	"math"
	"testing"
)

func TestTheLevelsOfACircleAreClosedAndRound(t *testing.T) {
	radius := func(x, y float64) float64 { return math.Hypot(x-0.5, y-0.5) }
	for i, curves := range Levels(radius, 81, 10)[:7] {
		curve := curves[0]
		if len(curves) != 1 || curve[0] != curve[len(curve)-1] {
			t.Fatalf("level %d has %d curves", i, len(curves))
		}
		for _, p := range curve {
			if math.Abs(radius(p.X, p.Y)-radius(curve[0].X, curve[0].Y)) > 1e-3 {
				t.Fatalf("level %d is not round at %v", i, p)
			}
		}
	}
}

func TestNothingIsDrawnWhereThereIsNoSlope(t *testing.T) {
	for _, value := range []float64{1, math.NaN(), math.Inf(1)} {
		for _, curves := range Levels(func(_, _ float64) float64 { return value }, 9, 3) {
			if len(curves) > 0 {
				t.Errorf("the constant %v has curves", value)
			}
		}
	}
}
