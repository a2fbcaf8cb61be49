package course

import (
	"math"
	"testing"
)

const momentumNotebook = "10-momentum"

func TestMomentumLineByLine(t *testing.T) {
	t.Parallel()
	steps := section(t, momentumNotebook, "The heavy ball").from("line by line")
	steps.row("1").near(1e-9, 0.9, 0.9)
	steps.row("2").near(1e-9, 0.729, 0.72)

	// The notebook says that the line-by-line reading is Nesterov's look-ahead point.
	w1, w2 := 0.9*0.9, 0.9*0.729
	steps.row("3").near(1e-9, w2+0.9*(w2-w1), 0.486)
}

func TestMomentumGrowth(t *testing.T) {
	t.Parallel()
	table := section(t, momentumNotebook, "From κ to its square root")
	easy, hard := table.row("10").numbers(), table.row("10,000").numbers()
	for i, want := range []float64{1, 1, 0.5} {
		if power := math.Log10(hard[i]/easy[i]) / 3; math.Abs(power-want) > 0.08 {
			t.Errorf("the steps in column %d grow like κ^%.2f, want κ^%v", i+1, power, want)
		}
	}

	// With its best step descent multiplies the error by ((κ − 1)/(κ + 1))² or less.
	// The step 1/L would need more steps than that allows.
	for row, kappa := range map[string]float64{"10": 10, "100": 100, "1,000": 1000, "10,000": 10000} {
		if got, most := table.row(row).numbers()[0], tunedDescentSteps(kappa); got > most || got < 0.75*most {
			t.Errorf("at κ = %v descent took %v steps, want a little under %v", kappa, got, most)
		}
	}
}

// tunedDescentSteps is how often ((κ − 1)/(κ + 1))² must be applied to make an error 10¹⁰ times smaller.
func tunedDescentSteps(kappa float64) float64 {
	return math.Ceil(math.Log(1e10) / (2 * math.Log((kappa+1)/(kappa-1))))
}

func TestMomentumProofsQuantityFalls(t *testing.T) {
	t.Parallel()
	// The first step goes from (−9, 2) to w₁ = z₁ = (−9·24/25, 0), and θ₁ = 1.
	const l, x = 25, -9 * 24.0 / 25
	got := section(t, momentumNotebook, "Nesterov's method").from("largest").from("\n")
	got.near(1e-3, l*(81+4)/2.0, x*x/2+l*x*x/2)
	if ratio := got.numbers()[2]; !(0 < ratio && ratio <= 1) {
		t.Errorf("a step multiplies E by %v", ratio)
	}
}

func TestMomentumWorstCases(t *testing.T) {
	t.Parallel()
	cycle := section(t, momentumNotebook, "What breaks")
	cycle.row("300").near(1e-5, 792.0/1225, 792)
	cycle.row("301").near(1e-5, -2208.0/1225, -2208)
	cycle.row("302").near(1e-5, 2592.0/1225, 2592)
	cycle.row("303").near(1e-5, 792.0/1225, 792)

	const l = 3
	worst := section(t, momentumNotebook, "Nesterov's method")
	for row, n := range map[string]float64{"1": 1, "4": 4, "10": 10, "100": 100} {
		worst.row(row).near(1e-5/n, l/(4*n+2), 2*l/(n*n+5*n+6))
	}
}

func TestMomentumRelatives(t *testing.T) {
	t.Parallel()
	conjugate := section(t, momentumNotebook, "Conjugate gradient")
	for row, d := range map[string]float64{"2": 2, "4": 4, "6": 6, "8": 8} {
		got, worst := conjugate.row(row).numbers(), tunedDescentSteps(100)
		if got[0] != d || !(got[1] < got[2] && got[2] <= worst) || got[3] != worst {
			t.Errorf("d = %v: the steps are %v, want d, a range, and Kantorovich's %v", d, got, worst)
		}
	}

	// After k sweeps of the tilted valley x = r^(2k−1), with r = 12/13, and f = 25x²/26.
	sweeps := math.Ceil((math.Log(1e-10*26/25)/math.Log(12.0/13) + 2) / 4)
	coordinate := section(t, momentumNotebook, "Coordinate descent")
	coordinate.row("along the axes").near(0, 1)
	coordinate.row("tilted").near(0, sweeps)

	// A line is described as "from (0, error) to (steps, error)".
	restart := section(t, momentumNotebook, "Restart")
	restarted, plain := restart.from("with restart").numbers()[2], restart.from("Nesterov").numbers()[2]
	if restarted > plain/2 {
		t.Errorf("Nesterov took %v steps with restart and %v without", restarted, plain)
	}

	race := section(t, momentumNotebook, "All of them on real data")
	race.row("[Figure]").has("gonum LBFGS from (1, ") // the logarithmic axis keeps the start
	before := 0.0
	for _, method := range []string{
		"conjugate gradient", "gonum LBFGS", "Nesterov with restart", "descent, η = 1/L",
	} {
		steps := race.row(method).numbers()[0]
		if steps <= before {
			t.Errorf("%s took %v steps, want more than %v", method, steps, before)
		}
		before = steps
	}
}
