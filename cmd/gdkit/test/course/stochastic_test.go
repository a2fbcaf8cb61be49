package course

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

const stochasticNotebook = "11-stochastic-gradient"

func TestStochasticBound(t *testing.T) {
	t.Parallel()
	section(t, stochasticNotebook, "Fresh samples").row("Unbiased gradient").has("holds")

	bound := section(t, stochasticNotebook, "The guarantee")
	for row, steps := range map[string]float64{"4": 4, "25": 25, "100": 100, "400": 400} {
		got, want := bound.row(row).has("holds").numbers(), 1/math.Sqrt(steps)
		if !(0 < got[0] && got[0] <= want) || math.Abs(got[1]-want) > 1e-9 {
			t.Errorf("T = %v: the mean error and the bound are %v, want a bound of %v", steps, got, want)
		}
	}
}

func TestStochasticNoise(t *testing.T) {
	t.Parallel()
	// With a constant step η the error of the last point levels off near 2η·0.96. The error of
	// the average, and of a step like 1/(2t), is near that of least squares, 2·0.96/T.
	got := section(t, stochasticNotebook, "The average").row("10,000").numbers()
	for i, want := range []float64{2 * 0.03 * 0.96, 2 * 0.96 / 1e4, 2 * 0.96 / 1e4} {
		if ratio := got[i] / want; ratio < 0.5 || ratio > 2 {
			t.Errorf("column %d has the error %v, want about %v", i+1, got[i], want)
		}
	}

	// A line is described as "from (0, error) to (passes, error)".
	end := func(heading, line string) float64 {
		return section(t, stochasticNotebook, heading).from(line + " from").from("to (").numbers()[1]
	}
	const batches, refined = "A data set, in batches", "SAG and Adam"
	one, eight, all := end(batches, "batch 1"), end(batches, "batch 8"), end(batches, "batch 569")
	if !(eight < one && one < all) {
		t.Errorf("batches of 1, 8 and 569 end at %v, %v and %v", one, eight, all)
	}
	if sag, adam := end(refined, "SAG"), end(refined, "Adam, batch 8"); sag > adam/100 {
		t.Errorf("SAG ends at %v, which is not far below Adam's floor of %v", sag, adam)
	}

	saddle := section(t, stochasticNotebook, "When noise helps")
	saddle.row("descent").has("saddle").near(0, 0.25)
	saddle.row("SGD").near(0.01, 0)
}

func TestStochasticBreastCancer(t *testing.T) {
	t.Parallel()
	const logistic, hinge = 0.1024165658, 0.067557706
	minima := section(t, stochasticNotebook, "The two minima")
	minima.row("logistic SAG").near(1e-7, 200, logistic)
	minima.row("logistic Nesterov").near(1e-7, 200, logistic)
	minima.row("hinge SGD").near(3e-4, 200, hinge)
	minima.row("hinge descent, best point").near(2e-6, 10000, hinge)
}

func TestStochasticBias(t *testing.T) {
	t.Parallel()
	// Clipped at c, the mean gradient vanishes where w + exp(−w − c) = 1 if w ≤ c,
	// and where exp(−w)·2·sinh(c) = c otherwise.
	clipped := section(t, stochasticNotebook, "What breaks")
	clipped.row("∞").has("holds").near(0.01, 1)
	w := 1.0
	for range 50 {
		w = 1 - math.Exp(-w-1)
	}
	clipped.row("1").has("violated").near(0.01, w)
	clipped.row("0.2").has("violated").near(0.01, math.Log(2*math.Sinh(0.2)/0.2))

	// At w = 1, v is above c when z < 1 − c, and below −c when z > 1 + c.
	for row, c := range map[string]float64{"1": 1, "0.2": 0.2} {
		got := clipped.row(row)
		got.near(1, got.numbers()[0], 100*(1-math.Exp(c-1)), 100*math.Exp(-1-c))
	}
}

func TestStochasticBatchVariance(t *testing.T) {
	t.Parallel()
	// At 0 the gradient of a row is −y·x/2.
	data := datasets.BreastCancer().Standardize()
	n := float64(len(data.Y))
	mean := make([]float64, len(data.Names))
	sigma2 := 0.0
	for i, y := range data.Y {
		x := data.X.RawRowView(i)
		floats.AddScaled(mean, -y/2/n, x)
		sigma2 += floats.Dot(x, x) / 4 / n
	}
	sigma2 -= floats.Dot(mean, mean)

	table := section(t, stochasticNotebook, "A data set, in batches").from("measured")
	for row, b := range map[string]float64{"1": 1, "8": 8, "64": 64, "568": 568} {
		table.row(row).near(0.15*sigma2/b, sigma2/b, sigma2/b)
	}
	if full := table.row("569").numbers(); full[1] > 1e-20 || full[0] < 0.9*sigma2/n {
		t.Errorf("for the full batch σ²/b and the variance are %v, want %v and 0", full, sigma2/n)
	}
}

// drawnRows is a sum that notes which of its terms a method asks for.
type drawnRows struct {
	gdkit.Objective
	gdkit.FiniteSum
	rows []int
}

func (d *drawnRows) TermGrad(dst, w []float64, i int) {
	d.rows = append(d.rows, i)
	d.FiniteSum.TermGrad(dst, w, i)
}

// drawnRun returns a small logistic problem, where the method ends on it, and the rows that it drew.
func drawnRun(method gdkit.Method) (f *objective.Model, last []float64, rows []int) {
	data := gdkit.Must(datasets.TwoClasses(10, 3, 1, 1))
	f = objective.LogisticLoss(data.X, data.Y).WithRidge(0.01)
	drawn := &drawnRows{Objective: f, FiniteSum: f}
	last = gdkit.Must(gdkit.Minimize(drawn, f.Zero(), method, gdkit.MaxSteps(40))).Last()
	return f, last, drawn.rows
}

func TestStochasticSAGIsAsPrinted(t *testing.T) {
	t.Parallel()
	printsFormulas(t, stochasticNotebook, `all $0$ at first`, `w_{t+1} = w_t - \frac\eta n\sum_{k=1}^n g_k`)
	const eta = 0.3
	f, last, rows := drawnRun(gdkit.SAG{Step: gdkit.Constant(eta), Seed: 1})
	w, g := f.Zero(), map[int][]float64{}
	for _, i := range rows {
		g[i] = f.Zero()
		f.TermGrad(g[i], w, i)
		for _, remembered := range g {
			floats.AddScaled(w, -eta/float64(f.Terms()), remembered)
		}
	}
	if len(rows) != 40 || !floats.EqualApprox(last, w, 1e-12) {
		t.Errorf("after %d rows the library is at %v, and the formula at %v", len(rows), last, w)
	}
}

func TestStochasticAdamIsAsPrinted(t *testing.T) {
	t.Parallel()
	printsFormulas(t, stochasticNotebook,
		`p_{t+1} = \beta_1 p_t + (1 - \beta_1)\,v_t`,
		`q_{t+1} = \beta_2\,q_t + (1 - \beta_2)\,v_t^2`,
		`w_{t+1} = w_t - \eta\,\frac{p_{t+1}/(1 - \beta_1^{t+1})}{\sqrt{q_{t+1}/(1 - \beta_2^{t+1})} + \varepsilon}`,
		`$\beta_1 = 0.9$, $\beta_2 = 0.999$ and $\varepsilon = 10^{-8}$`)
	const eta, beta1, beta2, epsilon, batch = 0.05, 0.9, 0.999, 1e-8, 2
	f, last, rows := drawnRun(gdkit.Adam{Step: gdkit.Constant(eta), Batch: batch, Seed: 1})
	w, p, q, one := f.Zero(), f.Zero(), f.Zero(), f.Zero()
	for step, drawn := range slices.Collect(slices.Chunk(rows, batch)) {
		v, next := f.Zero(), float64(step+1)
		for _, i := range drawn {
			f.TermGrad(one, w, i)
			floats.AddScaled(v, 1.0/batch, one)
		}
		for j := range w {
			p[j] = beta1*p[j] + (1-beta1)*v[j]
			q[j] = beta2*q[j] + (1-beta2)*v[j]*v[j]
			pUnbiased := p[j] / (1 - math.Pow(beta1, next))
			qUnbiased := q[j] / (1 - math.Pow(beta2, next))
			w[j] -= eta * pUnbiased / (math.Sqrt(qUnbiased) + epsilon)
		}
	}
	if len(rows) != 40*batch || !floats.EqualApprox(last, w, 1e-12) {
		t.Errorf("after %d rows the library is at %v, and the formulas at %v", len(rows), last, w)
	}
}
