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

// A penalised problem is a summed loss, squared or logistic, with an L1 penalty.
type penalised struct {
	data
	logistic  bool
	intercept bool // only with the squared loss
}

// model returns gdkit's model of the loss, without the penalty.
func (p penalised) model() *objective.Model {
	switch {
	case p.logistic:
		return objective.LogisticLoss(p.X, p.Y)
	case p.intercept:
		return objective.LeastSquares(p.X, p.Y).WithIntercept()
	}
	return objective.LeastSquares(p.X, p.Y)
}

// scale is the ratio of gdkit's loss to the summed loss. Its logistic loss is a mean.
func (p penalised) scale() float64 {
	if p.logistic {
		return 1 / float64(len(p.Y))
	}
	return 1
}

// split returns the intercept of w, or 0, and its coefficients.
func (p penalised) split(w []float64) (intercept float64, coefficients []float64) {
	if p.intercept {
		return w[0], w[1:]
	}
	return 0, w
}

// relativeGap returns the duality gap at w, divided by the primal value. It is the textbook's
// formula, and checks the answer of every solver.
func (p penalised) relativeGap(lambda float64, w []float64) float64 {
	intercept, coefficients := p.split(w)
	primal := lambda * floats.Norm(coefficients, 1)
	slopes := make([]float64, len(p.Y))
	for i, z := range mulVec(p.X, coefficients) {
		z += intercept
		y := p.Y[i]
		if p.logistic {
			primal += math.Log1p(math.Exp(-y * z))
			slopes[i] = -y / (1 + math.Exp(y*z))
		} else {
			primal += (z - y) * (z - y) / 2
			slopes[i] = z - y
		}
	}

	// Centred and scaled down in this way, the slopes of the loss are a feasible dual point.
	if p.intercept {
		floats.AddConst(-stat.Mean(slopes, nil), slopes)
	}
	largestCorrelation := floats.Norm(mulVec(p.X.T(), slopes), math.Inf(1))
	floats.Scale(min(1, lambda/largestCorrelation), slopes)
	dual := 0.0
	for i, s := range slopes {
		if p.logistic {
			dual += stat.Entropy([]float64{math.Abs(s), 1 - math.Abs(s)})
		} else {
			dual -= s*p.Y[i] + s*s/2
		}
	}
	return 1 - dual/primal
}

// A route is a way to ask gdkit for the minimum.
type route int

const (
	byGapBelow  route = iota // Minimize or LassoPath, stopped at the gap
	byDefault                // Minimize with no option
	byMinimizer              // the model's Minimizer method
)

// solve returns gdkit's coefficients for each penalty.
func (p penalised) solve(lambdas []float64, spec fit) (answers [][]float64) {
	f := p.model()
	var options []gdkit.Option
	if spec.route == byGapBelow {
		options = append(options, gdkit.GapBelow(spec.gap))
	}
	if len(lambdas) > 1 {
		for _, point := range must(f.LassoPath(lambdas, options...)) {
			answers = append(answers, point.Run.Last())
		}
		return answers
	}
	f = f.WithL1(lambdas[0])
	if spec.route == byMinimizer {
		return [][]float64{f.Minimizer()}
	}
	run := must(gdkit.Minimize(f, f.Zero(), gdkit.CoordinateDescent{}, options...))
	return [][]float64{run.Last()}
}

// check describes a solver's answers, which hold the coefficients for each penalty in order.
func (p penalised) check(lambdas, answers []float64) string {
	points := slices.Collect(slices.Chunk(answers, len(answers)/len(lambdas)))
	worst := 0.0
	for k, w := range points {
		worst = max(worst, p.relativeGap(lambdas[k], w))
	}
	_, last := p.split(points[len(lambdas)-1])
	nonZero := floats.Count(func(x float64) bool { return x != 0 }, last)
	return fmt.Sprintf("gap %.0e, %s not zero", worst, text.Int(nonZero))
}

// A fit says for which penalties a problem is solved, how accurately, and by whom.
type fit struct {
	divisor    float64 // the smallest penalty is λ_max over this
	pathLength int     // above 1, the number of penalties on a path down from λ_max
	gap        float64 // the relative duality gap to reach
	route      route
	skipPeers  bool
	remark     string // ends the name of the work
}

// compare times gdkit and the peers on the problem.
func (p penalised) compare(spec fit) {
	kind := "LASSO"
	if p.logistic {
		kind = "L1 logistic"
	}
	c := comparison{work: fmt.Sprintf("%s, %s, λ_max/%v%s", kind, p.name, spec.divisor, spec.remark)}
	lambdaMax := p.model().LambdaMax()
	lambdas := []float64{lambdaMax / spec.divisor}
	if spec.pathLength > 1 {
		lambdas = floats.LogSpan(make([]float64, spec.pathLength), lambdaMax, lambdas[0])
		c.work += fmt.Sprintf(", by a path of %d", spec.pathLength)
	}

	var answers [][]float64
	took := medianTime(func() { answers = p.solve(lambdas, spec) })

	// The check and the peers take penalties on the summed loss.
	floats.Scale(1/p.scale(), lambdas)
	check := func(answers []float64) string { return p.check(lambdas, answers) }
	c.row("gdkit", took, check(slices.Concat(answers...)))
	if !spec.skipPeers {
		settings := map[string]any{
			"logistic":  p.logistic,
			"intercept": p.intercept,
			"lambdas":   lambdas,
			"goal":      spec.gap,
		}
		c.peers("penalised", p.data, settings, check)
	}
}

func benchLasso() {
	wide := penalised{data: denseRegression(1000, 10_000)}
	wide.compare(fit{divisor: 10, gap: 1e-8})
	wide.compare(fit{divisor: 100, gap: 1e-8})
	square := penalised{data: denseRegression(10_000, 10_000)}
	square.compare(fit{divisor: 10, gap: 1e-8, skipPeers: true})
}

func benchLogistic(pathLength int) {
	for _, d := range []data{denseRegression(5000, 500), denseRegression(1000, 10_000)} {
		p := penalised{data: d.labelled(), logistic: true}
		if pathLength == 1 {
			p.compare(fit{divisor: 10, gap: 1e-6})
		}
		p.compare(fit{divisor: 100, pathLength: pathLength, gap: 1e-6})
	}
}
