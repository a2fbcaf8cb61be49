package course

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
)

const ratesNotebook = "15-all-the-rates"

// fitted returns the slope of log y against x(T), over these T.
func fitted(x, y func(float64) float64, steps ...float64) float64 {
	var xs, logs []float64
	for _, T := range steps {
		xs, logs = append(xs, x(T)), append(logs, math.Log(y(T)))
	}
	_, slope := stat.LinearRegression(xs, logs, nil, false)
	return slope
}

// fistaOnASlope is the error on λ|w| from 1, where FISTA's moves are λ times those that its momenta alone give.
func fistaOnASlope(T float64) float64 {
	theta, move, travelled := 1.0, 1.0, 1.0
	for range int(T) - 1 {
		next := (1 + math.Sqrt(1+4*theta*theta)) / 2
		move = 1 + (theta-1)/next*move
		theta, travelled = next, travelled+move
	}
	lambda := 4 / ((T + 2) * (T + 3))
	return lambda * (1 - lambda*travelled)
}

// heavyBallDistance is exact for Polyak's tuning. Along each eigenvector the start is multiplied by
// rᵀ(U_T − rU_{T−1}), where U is Chebyshev's polynomial of the second kind at (1 + r² − ηc)/(2r).
func heavyBallDistance(t *testing.T) func(T float64) float64 {
	const r, eta = 9.0 / 11, 4.0 / 121
	var eigen mat.EigenSym
	if !eigen.Factorize(gdkit.Must(datasets.ConditionedMatrix(6, 100, 1)), true) {
		t.Fatal("no eigenvalues")
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	return func(T float64) (distance float64) {
		for i, c := range eigen.Values(nil) {
			before, u := 0.0, 1.0
			for range int(T) {
				before, u = u, (1+r*r-eta*c)/r*u-before
			}
			distance = math.Hypot(distance, mat.Sum(axes.ColView(i))*math.Pow(r, T)*(u-r*before))
		}
		return distance
	}
}

func TestRatesPowers(t *testing.T) {
	t.Parallel()
	table := section(t, ratesNotebook, "The table")
	for row, exact := range map[string]func(T float64) float64{
		"6 subgradient":            func(T float64) float64 { return 1 / math.Sqrt(T) },
		"7 descent smooth":         func(T float64) float64 { return 1 / math.Sqrt(T+0.5) },
		"7 descent convex, smooth": func(T float64) float64 { return 1 / (4*T + 2) },
		"9 proximal gradient":      func(T float64) float64 { return 1 / (4 * T) },
		"9 FISTA":                  fistaOnASlope,
		"10 Nesterov":              func(T float64) float64 { return 2 / (T*T + 5*T + 6) },
	} {
		table.row(row).from("^").near(0.005, -fitted(math.Log, exact, 32, 64, 128, 256, 512, 1024))
	}
	// The mean of 200 runs leaves this power a standard error of about 0.015.
	table.row("11 SGD").from("^").near(0.04, 0.5)
}

func TestRatesFactors(t *testing.T) {
	t.Parallel()
	table := section(t, ratesNotebook, "The table")
	table.row("7 descent, η = 2/(L+m)").has("distance").from("=").near(5e-5, 99.0/101, 99.0/101)
	table.row("7 descent, η = 1/L").has("error").from("=").near(5e-5, 0.99, 0.99*0.99)

	identity := func(T float64) float64 { return T }
	steps := []float64{100, 110, 120, 130, 140, 150, 160, 170, 180, 190, 200}
	ball := fitted(identity, heavyBallDistance(t), steps...)
	table.row("10 heavy ball").has("distance").from("=").near(5e-5, 9.0/11, math.Exp(ball))

	// SAG's memory lags by a pass, so the distance falls like exp(−z·passes), where z(1 − z) = nηm.
	const n, etaM = 20, 0.08 / (16 * 2.08)
	z := (1 - math.Sqrt(1-4*n*etaM)) / 2
	sag := table.row("11 SAG").has("mean error")
	sag.near(5e-5, math.Pow(1-etaM, n))
	sag.from("a pass").near(1e-3, math.Exp(-2*z))
}

func TestRatesEndingsAndNewton(t *testing.T) {
	t.Parallel()
	table := section(t, ratesNotebook, "The table")
	table.row("8 descent").from("in").near(0, 6, 6) // 341 < 1000 ≤ 1365
	table.row("10 conjugate gradient").from("d =").near(0, 6, 6)
	table.row("12 Newton").near(0.005, 2, 2)
}

func TestRatesKeepToTheirBounds(t *testing.T) {
	t.Parallel()
	const dots = 7*11 + 3*21 + 11 + 6
	section(t, ratesNotebook, "The table").row("Of the").near(0, dots, dots)
	section(t, ratesNotebook, "Why most runs do better").row("linear:").has("each step multiplies the error")
}
