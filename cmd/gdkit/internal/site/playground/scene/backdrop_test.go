package scene

import (
	"math"
	"testing"
)

func TestTheGraphHasAGapAtEachPoleAndIsNotFittedToIt(t *testing.T) {
	scene, err := decodedScene("formula=tan(x)&view=0,0,3&steps=1&m=descent", true)
	if err != nil || len(scene.Backdrop) != 2 {
		t.Fatalf("there are %d series, and the error is %v", len(scene.Backdrop), err)
	}
	drawn, fitted := scene.Backdrop[0].values(), scene.Backdrop[1].values()
	gaps := 0
	for i := 3; i < len(drawn); i += 2 {
		if math.IsNaN(drawn[i]) {
			gaps++
		}
		if drawn[i] < drawn[i-2] {
			t.Errorf("the tangent falls at x = %v", drawn[i-1])
		}
		// This is its height a hundredth of the view from a pole.
		if math.Abs(fitted[i]) > 1/math.Tan(0.06) {
			t.Errorf("the figure is fitted to (%v, %v)", fitted[i-1], fitted[i])
		}
	}
	if gaps != 2 {
		t.Errorf("there are %d gaps, want one at each of ±π/2", gaps)
	}
}
