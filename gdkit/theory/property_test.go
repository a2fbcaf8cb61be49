package theory_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func init() { testenv.SeedProperties() }

func TestEveryBoundHoldsAtEveryStepOfRandomProblems(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		dim := rapid.IntRange(1, 5).Draw(r, "dim")
		steps := rapid.IntRange(1, 200).Draw(r, "steps")
		rows := rapid.IntRange(8, 30).Draw(r, "rows")
		d := gdkit.Must(datasets.TwoClasses(rows, dim, 1, rapid.Uint64().Draw(r, "seed")))
		point := rapid.SliceOfN(rapid.Float64Range(-5, 5), dim, dim)
		start, other := point.Draw(r, "start"), point.Draw(r, "w*")
		oneOf := func(label string, models ...*objective.Model) *objective.Model {
			return rapid.SampledFrom(models).Draw(r, label)
		}
		stableRun := func(label string, f *objective.Model) *gdkit.Run {
			eta := rapid.Float64Range(0.01, 1.99).Draw(r, label) / f.Smoothness()
			return descend(f, start, gdkit.Constant(eta), steps)
		}

		kinked := oneOf("kinked",
			objective.HingeLoss(d.X, d.Y), objective.AbsoluteLoss(d.X, d.Y).WithL1(0.3))
		b := floats.Distance(start, other, 2) + 0.01
		rho := kinked.Lipschitz()
		run := descend(kinked, start, gdkit.LipschitzStep(b, rho, steps), steps)
		lemma := theory.Lemma17Run(run, other)
		eta, _ := run.ConstantStep()
		dropped := math.Pow(floats.Distance(run.Last(), other, 2), 2) / (2 * eta)
		if math.Abs(lemma.Slack()-dropped) > 1e-10*lemma.Right {
			r.Fatalf("%v, but the proof drops %v", lemma, dropped)
		}

		smooth := oneOf("smooth",
			objective.LeastSquares(d.X, d.Y), objective.LogisticLoss(d.X, d.Y).WithRidge(0.1))
		smoothRun := stableRun("ηL", smooth)
		loss := oneOf("loss", objective.LeastSquares(d.X, d.Y), objective.LogisticLoss(d.X, d.Y))
		ridgeRun := stableRun("ηL with a ridge", loss.WithRidge(0.5))
		for _, c := range []theory.Check{
			theory.LinearRate(ridgeRun, 0.5),
			theory.StrongConvexity(kinked.WithRidge(0.5), 0.5, theory.Cube(dim, -5, 5)),
			lemma,
			theory.Note19(run, other),
			theory.Note23(run, other, rho),
			theory.Note25(run, other, b, rho),
			theory.SmoothRate(descend(smooth, start, gdkit.InverseL{}, steps)),
			theory.Theorem32(smoothRun, 0),
			theory.Theorem33(smoothRun),
		} {
			if !c.Holds() {
				r.Fatal(c)
			}
			for _, s := range c.Trace {
				if s.Left > s.Right+1e-10*(1+s.Right) {
					r.Fatalf("%s at step %d: %v > %v", c.Name, s.T, s.Left, s.Right)
				}
			}
		}
		checkProximalRates(r, objective.Lasso(d.X, d.Y, 1), start, steps)
	})
}

// checkProximalRates checks Beck and Teboulle's Theorems 3.1 and 4.4.
func checkProximalRates(r *rapid.T, lasso *objective.Model, start vec, steps int) {
	distance := floats.Distance(start, lasso.Minimizer(), 2)
	scale := lasso.WithL1(0).Smoothness() * (distance * distance)
	for m, bound := range map[gdkit.Method]func(k float64) float64{
		gdkit.ProximalGradient{}: func(k float64) float64 { return scale / (2 * k) },
		gdkit.FISTA{}:            func(k float64) float64 { return 2 * scale / ((k + 1) * (k + 1)) },
	} {
		for _, s := range minimize(lasso, start, m, steps).History()[1:] {
			excess := s.Value - lasso.Value(lasso.Minimizer())
			if excess > min(bound(float64(s.T)), lasso.Gap(s.W))+1e-10 {
				r.Fatalf("%v at step %d is %v above the minimum", m, s.T, excess)
			}
		}
	}
}
