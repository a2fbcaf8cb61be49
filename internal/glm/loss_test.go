package glm

import (
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// contractLosses must have every loss of the package. Add a new one here, and the tests of this
// package say what is wrong with it.
var contractLosses = []Loss{
	Squared{}, Absolute{}, Huber{Delta: 0.7}, Hinge{}, Logistic{}, squaredHinge{}, logCosh{},
}

// None of these is within 0.01 of a kink or of a jump in the curvature.
var predictions = []float64{-30.1, -4.3, -1.37, -0.81, -0.11, 0.07, 0.52, 0.93, 1.21, 2.9, 25.3}

func targetsFor(loss Loss) []float64 {
	if loss.Traits().Labelled {
		return []float64{-1, 1}
	}
	return []float64{-2.5, 0, 0.4}
}

func lossAt(loss Loss, z, y float64) float64 { return loss.SumAndSlopes([]float64{z}, []float64{y}, 0) }

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*(1+math.Abs(want))
}

func derivative(f func(float64) float64, x float64) float64 {
	const h = 1e-5
	return (f(x+h) - f(x-h)) / (2 * h)
}

func forEachLossAndTarget(t *testing.T, test func(t *testing.T, loss Loss, y float64)) {
	for _, loss := range contractLosses {
		t.Run(loss.Traits().Name, func(t *testing.T) {
			for _, y := range targetsFor(loss) {
				test(t, loss, y)
			}
		})
	}
}

func TestLossSlopes(t *testing.T) {
	forEachLossAndTarget(t, func(t *testing.T, loss Loss, y float64) {
		last := math.Inf(-1)
		for _, z := range predictions {
			slope := loss.Slope(z, y, 0)
			want := derivative(func(z float64) float64 { return lossAt(loss, z, y) }, z)
			switch {
			case !(lossAt(loss, z, y) >= 0):
				t.Errorf("the loss at (%v, %v) is %v; it must not be negative", z, y, lossAt(loss, z, y))
			case !near(slope, want, 1e-7):
				t.Errorf("Slope(%v, %v) is %v, but differences of the loss give %v", z, y, slope, want)
			case slope < last:
				t.Errorf("Slope(%v, %v) is less than before, so the loss is not convex", z, y)
			case !(math.Abs(slope) <= loss.Traits().MaxSlope):
				t.Errorf("Slope(%v, %v) is %v, which exceeds MaxSlope", z, y, slope)
			}
			last = slope
		}
	})
}

func TestLossSumAndSlopes(t *testing.T) {
	const intercept = 0.003
	forEachLossAndTarget(t, func(t *testing.T, loss Loss, y float64) {
		z := slices.Repeat(append([]float64{-1e6, 1e6}, predictions...), 200)
		slopes := slices.Clone(z)
		sum := loss.SumAndSlopes(slopes, slices.Repeat([]float64{y}, len(z)+1), intercept)
		want := 0.0
		for i := range z {
			want += lossAt(loss, z[i]+intercept, y)
			if slope := loss.Slope(z[i]+intercept, y, 0); !near(slopes[i], slope, 1e-12) {
				t.Fatalf("SumAndSlopes stores %v for (%v, %v), but Slope is %v", slopes[i], z[i], y, slope)
			}
		}
		if !near(sum, want, 1e-12) {
			t.Errorf("SumAndSlopes is %v, but row by row it is %v", sum, want)
		}
	})
}

// conjugate returns the largest slope·z − ℓ(z), by ternary search.
func conjugate(loss Loss, y, slope float64) float64 {
	height := func(z float64) float64 { return slope*z - lossAt(loss, z, y) }
	low, high := -60.0, 60.0
	for range 120 {
		third := (high - low) / 3
		if height(low+third) < height(high-third) {
			low += third
		} else {
			high -= third
		}
	}
	return height(low)
}

func TestLossFenchelYoungGap(t *testing.T) {
	forEachLossAndTarget(t, func(t *testing.T, loss Loss, y float64) {
		for _, other := range predictions {
			for _, scale := range []float64{0, 0.3, 1} { // the gap scales its slopes toward 0
				slope := scale * loss.Slope(other, y, 0)
				ofSlope := conjugate(loss, y, slope)
				for _, z := range predictions {
					want := lossAt(loss, z, y) + ofSlope - slope*z
					if got := loss.FenchelYoungGap(z, y, slope); !near(got, want, 1e-9) {
						const format = "FenchelYoungGap(%v, %v, %v) is %v, but the definition gives %v"
						t.Fatalf(format, z, y, slope, got, want)
					}
				}
			}
		}
	})
}

func TestLossFenchelYoungGapKeepsItsDigits(t *testing.T) {
	const h = 1e-10
	forEachLossAndTarget(t, func(t *testing.T, loss Loss, y float64) {
		for _, z := range predictions[1 : len(predictions)-1] {
			// It is about h², and subtracting values would leave 1e-16.
			if gap := loss.FenchelYoungGap(z+h, y, loss.Slope(z, y, 0)); !(math.Abs(gap) <= 1e-19) {
				t.Errorf("the loss is %v above its tangent, at %v from (%v, %v)", gap, h, z, y)
			}
		}
	})
}

func TestLossTraits(t *testing.T) {
	forEachLossAndTarget(t, func(t *testing.T, loss Loss, y float64) {
		traits := loss.Traits()
		isSquared := !slices.ContainsFunc(predictions, func(z float64) bool {
			return !near(lossAt(loss, z, y), (z-y)*(z-y)/2, 1e-12)
		})
		if traits.LeastSquares != isSquared {
			t.Errorf("LeastSquares should be %t", isSquared)
		}
		keepsFalling := traits.Labelled && y*loss.Slope(30*y, y, 0) < 0
		if traits.Unattained != keepsFalling {
			t.Errorf("Unattained should be %t", keepsFalling)
		}
	})
}

func TestLossCurvatures(t *testing.T) {
	forEachLossAndTarget(t, func(t *testing.T, loss Loss, y float64) {
		smooth, ok := loss.(SmoothLoss)
		if !ok {
			return
		}
		for _, z := range predictions {
			curvature := smooth.Curvature(z, y)
			want := derivative(func(z float64) float64 { return loss.Slope(z, y, 0) }, z)
			if !near(curvature, want, 1e-7) {
				t.Errorf("Curvature(%v, %v) is %v, but differences of Slope give %v", z, y, curvature, want)
			}
			if !(curvature <= smooth.MaxCurvature()) {
				t.Errorf("Curvature(%v, %v) is %v, which exceeds MaxCurvature", z, y, curvature)
			}
			checkCurvatureScale(t, smooth, z, y)
			checkNewtonCurvature(t, smooth, z, y)
		}
	})
}

func checkCurvatureScale(t *testing.T, loss SmoothLoss, z, y float64) {
	for _, other := range predictions {
		factor := math.Exp(math.Abs(z-other) / loss.CurvatureScale())
		if loss.Curvature(other, y) > (1+1e-9)*factor*loss.Curvature(z, y) {
			t.Fatalf("from z = %v to %v, Curvature grows faster than CurvatureScale allows", z, other)
		}
	}
}

func checkNewtonCurvature(t *testing.T, loss SmoothLoss, z, y float64) {
	slope := loss.Slope(z, y, 0)
	for _, damping := range []float64{1e-8, 1} {
		curvature := loss.NewtonCurvature(z, y, slope, damping)
		// The line search takes a short step on trust, which holds only if this does.
		if !(curvature >= (1-1e-9)*loss.Curvature(z, y)) {
			t.Errorf("NewtonCurvature at (%v, %v) is %v, which is less than Curvature", z, y, curvature)
		}
		if slope != 0 && curvature == 0 {
			t.Errorf("NewtonCurvature at (%v, %v) is 0, so the model has no least point", z, y)
		}
	}
}

func TestLossKinks(t *testing.T) {
	forEachLossAndTarget(t, func(t *testing.T, loss Loss, y float64) {
		kinked, ok := loss.(KinkedLoss)
		if !ok {
			return
		}
		left, right := kinked.KinkSlopes(y)
		for _, z := range predictions {
			if want := max(left*(z-y), right*(z-y)); !near(lossAt(loss, z, y), want, 1e-12) {
				t.Errorf("the loss at (%v, %v) is %v, but KinkSlopes give %v", z, y, lossAt(loss, z, y), want)
			}
		}
		for toward, want := range map[float64]float64{-2: left, 0: 0, 2: right} {
			if got := loss.Slope(y, y, toward); got != want {
				t.Errorf("at the kink, Slope toward %v is %v, want %v", toward, got, want)
			}
		}
	})
}

func TestLossProbabilities(t *testing.T) {
	forEachLossAndTarget(t, func(t *testing.T, loss Loss, y float64) {
		model, ok := loss.(ProbabilityLoss)
		if !ok {
			return
		}
		for _, z := range predictions {
			ofLabel := 0.5 + y*(model.Probability(z)-0.5)
			if want := math.Exp(-lossAt(loss, z, y)); !near(ofLabel, want, 1e-12) {
				t.Errorf("at %v the label %v has probability %v, but the loss gives %v", z, y, ofLabel, want)
			}
		}
	})
}

// typesWithMethod reads the package's source, since reflection cannot list its types.
func typesWithMethod(t *testing.T, method string) (names []string) {
	files, _ := filepath.Glob("*.go")
	for _, name := range files {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			f, ok := declaration.(*ast.FuncDecl)
			if !ok || f.Recv == nil || f.Name.Name != method {
				continue
			}
			receiver := f.Recv.List[0].Type
			if pointer, ok := receiver.(*ast.StarExpr); ok {
				receiver = pointer.X
			}
			names = append(names, receiver.(*ast.Ident).Name)
		}
	}
	if names == nil {
		t.Fatalf("no type has the method %s", method)
	}
	return names
}

func typeName(value any) string { return reflect.Indirect(reflect.ValueOf(value)).Type().Name() }

func TestEveryLossIsTestedAndNamed(t *testing.T) {
	for _, name := range typesWithMethod(t, "Traits") {
		i := slices.IndexFunc(contractLosses, func(loss Loss) bool { return typeName(loss) == name })
		if i < 0 {
			t.Errorf("add %s to contractLosses", name)
			continue
		}
		named := LossNamed(contractLosses[i].Traits().Name)
		if named == nil || typeName(named) != name {
			t.Errorf("add %s to LossNamed, under a name of its own, or its predictors cannot be saved", name)
		}
	}
}
