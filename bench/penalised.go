package main

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A penalised is a summed loss, squared or logistic, with an L1 penalty.
type penalised struct {
	data
	logistic bool
}

// model returns gdkit's, and what a penalty on the sum must be multiplied by for it.
func (p penalised) model() (f *objective.Model, scale float64) {
	if p.logistic {
		return objective.LogisticLoss(p.X, p.Y), 1 / float64(len(p.Y))
	}
	return objective.LeastSquares(p.X, p.Y), 1
}

// relativeGap is the textbook primal minus dual. It judges every solver.
func (p penalised) relativeGap(lambda float64, w []float64) float64 {
	slopes, primal, dual := times(p.X, w), lambda*floats.Norm(w, 1), 0.0
	for i, z := range slopes {
		if y := p.Y[i]; p.logistic {
			primal, slopes[i] = primal+math.Log1p(math.Exp(-y*z)), -y/(1+math.Exp(y*z))
		} else {
			primal, slopes[i] = primal+(z-y)*(z-y)/2, z-y
		}
	}
	floats.Scale(min(1, lambda/floats.Norm(times(p.X.T(), slopes), math.Inf(1))), slopes)
	for i, s := range slopes {
		if p.logistic {
			dual += stat.Entropy([]float64{math.Abs(s), 1 - math.Abs(s)})
		} else {
			dual -= s*p.Y[i] + s*s/2
		}
	}
	return 1 - dual/primal
}

// compare solves for count penalties, which end at λ_max over a divisor.
func (p penalised) compare(divisor float64, count int, gap float64, withPeers bool) {
	f, scale := p.model()
	c := comparison{work: fmt.Sprintf("%s, %s, λ_max/%v", map[bool]string{true: "L1 logistic", false: "LASSO"}[p.logistic], p.name, divisor)}
	lambdas := []float64{f.LambdaMax() / divisor}
	if count > 1 {
		lambdas, c.work = floats.LogSpan(make([]float64, count), f.LambdaMax(), lambdas[0]), fmt.Sprintf("%s, by a path of %d", c.work, count)
	}
	var path []objective.PathPoint
	took := median(func() {
		if f, _ := p.model(); count > 1 {
			path = must(f.LassoPath(lambdas, gdkit.GapBelow(gap)))
		} else {
			path = []objective.PathPoint{{Run: must(gdkit.Minimize(f.WithL1(lambdas[0]), f.Zero(), gdkit.CoordinateDescent{}, gdkit.GapBelow(gap)))}}
		}
	})
	floats.Scale(1/scale, lambdas)
	check := func(answers []float64) string {
		worst, points := 0.0, slices.Collect(slices.Chunk(answers, len(answers)/count))
		for k, w := range points {
			worst = max(worst, p.relativeGap(lambdas[k], w))
		}
		return fmt.Sprintf("gap %.0e, %s not zero", worst, text.Int(floats.Count(func(x float64) bool { return x != 0 }, points[count-1])))
	}
	var answers []float64
	for _, point := range path {
		answers = append(answers, point.Run.Last()...)
	}
	if c.row("gdkit", took, check(answers)); withPeers {
		c.peers("penalised", p.data, map[string]any{"logistic": p.logistic, "lambdas": lambdas, "goal": gap}, check)
	}
}

func lassos() {
	wide := penalised{data: regression(1000, 10_000)}
	wide.compare(10, 1, 1e-8, true)
	wide.compare(100, 1, 1e-8, true)
	penalised{data: regression(10_000, 10_000)}.compare(10, 1, 1e-8, false)
}

func logistics(count int) {
	for _, d := range []data{regression(5000, 500), regression(1000, 10_000)} {
		p := penalised{d.labelled(), true}
		if count == 1 {
			p.compare(10, 1, 1e-6, true)
		}
		p.compare(100, count, 1e-6, true)
	}
}

func sparseModels() {
	for _, rows := range []int{20_000, 200_000} {
		d := sparseRegression(rows, 100_000)
		for _, p := range []penalised{{d, false}, {d.labelled(), true}} {
			p.compare(10, 1, 1e-6, rows == 20_000)
			p.compare(100, 1, 1e-6, rows == 20_000)
		}
	}
}
