package course

import (
	"math"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

const newtonNotebook = "12-newton"

func TestNewtonDoublesDigits(t *testing.T) {
	t.Parallel()
	digits := section(t, newtonNotebook, "The digits double")
	for step := range 6 {
		power := math.Exp2(float64(step))
		row := digits.row(strconv.Itoa(step))
		row.near(1e-12, 1-math.Pow(0.5, power))
		row.near(0.005, 1-math.Pow(0.5, power), power*math.Log10(2))
	}
	digits.row("Quadratic convergence").has("holds").near(1e-6, 1, 1)

	for _, kappa := range []string{"10", "100", "1,000"} {
		if steps := section(t, newtonNotebook, "The step").row(kappa).numbers()[2]; steps != 1 {
			t.Errorf("Newton took %v steps on a quadratic with κ = %s", steps, kappa)
		}
	}
	// Descent's best step gains twelve digits in so many steps, which is more than its stop
	// asks for. The step 1/L would be too slow.
	for row, kappa := range map[string]float64{"10": 10, "100": 100, "1,000": 1000} {
		most := math.Log(1e12) / math.Log((kappa+1)/(kappa-1))
		if steps := section(t, newtonNotebook, "The step").row(row).numbers()[0]; steps > most {
			t.Errorf("descent took %v steps at κ = %v, want at most %.0f", steps, kappa, most)
		}
	}
	section(t, newtonNotebook, "The price").row("Newton").from("yes").near(1e-8, 0.1024165658)
}

func TestNewtonFromFarAway(t *testing.T) {
	t.Parallel()
	section(t, newtonNotebook, "").has("Pure: diverged", "Safeguarded: converged")

	pure, safe := section(t, newtonNotebook, "What breaks"), section(t, newtonNotebook, "Two safeguards")
	cube := func(x float64) float64 { return -x * x * x }
	for _, try := range []struct {
		row            string
		start, safeEnd float64
		step           func(float64) float64
	}{
		{"√(1 + x²) 0.9", 0.9, 0, cube},
		{"√(1 + x²) 1", 1, 0, cube},
		{"√(1 + x²) 1.1", 1.1, 0, cube},
		{"x⁴/4 − x²/2 0.4", 0.4, 1, func(x float64) float64 { return 2 * x * x * x / (3*x*x - 1) }},
		{"x⁴ 1", 1, 16.0 / 81, func(x float64) float64 { return 2 * x / 3 }},
	} {
		x, got := try.start, pure.row(try.row).numbers()
		for k := range 4 {
			x = try.step(x)
			if math.Abs(got[k]-x) > 1e-4*max(1, math.Abs(x)) {
				t.Errorf("%s: pure step %d is at %v, want %v", try.row, k+1, got[k], x)
			}
		}
		if end := safe.row(try.row).numbers()[3]; math.Abs(end-try.safeEnd) > 1e-3 {
			t.Errorf("%s: the safeguarded run ends at %v, want %v", try.row, end, try.safeEnd)
		}
	}
}

func TestNewtonCurveFit(t *testing.T) {
	t.Parallel()
	// For a given b the best a is a linear fit, so a fine grid of b finds the minimum.
	ys := []float64{5.1, 3.0, 1.9, 1.0, 0.7, 0.4, 0.3, 0.1}
	best := []float64{0, 0, math.Inf(1)}
	for b := 0.0; b < 1; b += 1e-5 {
		var ee, ey, yy float64
		for x, y := range ys {
			e := math.Exp(-b * float64(x))
			ee, ey, yy = ee+e*e, ey+e*y, yy+y*y
		}
		if value := (yy - ey*ey/ee) / 2; value < best[2] {
			best = []float64{ey / ee, b, value}
		}
	}
	checkDamping(t, ys)
	got := section(t, newtonNotebook, "Levenberg-Marquardt").from("steps a b f").numbers()[1:]
	for i, want := range best {
		if math.Abs(got[i]-want) > 1e-4*want {
			t.Errorf("a, b and f are %v, want %v", got, best)
		}
	}
}

// checkDamping checks what the notebook says of the damping, which its outputs do not show.
func checkDamping(t *testing.T, ys []float64) {
	t.Helper()
	f := objective.Residuals(len(ys), func(r, w []float64) {
		for x, y := range ys {
			r[x] = w[0]*math.Exp(-w[1]*float64(x)) - y
		}
	})
	method := gdkit.LevenbergMarquardt{}
	steps := gdkit.Must(gdkit.Minimize(f, []float64{1, 2}, method, gdkit.GradientBelow(1e-5))).History()
	damping := func(step int) float64 { return 1 / steps[step].Size }
	length := func(step int) float64 { return floats.Distance(steps[step].W, steps[step-1].W, 2) }
	if damping(1) != 0.1 || length(2) < 5*length(1) {
		t.Errorf("λ starts at %v, and the first steps are %v and %v long", damping(1), length(1), length(2))
	}
	for step := 2; step < len(steps); step++ {
		ratio := damping(step) / damping(step-1)
		asDescribed := math.Abs(ratio-0.1) < 1e-9
		if step == 3 || step == 4 {
			asDescribed = ratio > 1
		}
		if !asDescribed {
			t.Errorf("step %d multiplies λ by %v", step, ratio)
		}
	}
}
