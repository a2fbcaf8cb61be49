package theory

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// regret adds up the two sides of Lemma 17, step by step.
type regret struct {
	wStar          []float64
	eta            float64
	initialSquared float64 // ‖w⁽¹⁾ − w*‖²
	inner          float64 // Σ⟨w − w*, v⟩
	squares        float64 // Σ‖v‖²
	absInner       float64 // Σ|⟨w − w*, v⟩|, for the error bound
	normProducts   float64 // Σ‖w‖·‖w − w*‖, for the error bound
	steps          int
	nextTraced     int // the next step to enter the trace, which thins out as it grows
	trace          []Sides
}

func (r *regret) add(w, v []float64) {
	if r.steps == 0 {
		r.initialSquared = squaredDistance(w, r.wStar)
	}
	term := linearChange(v, r.wStar, w)
	r.inner += term
	r.absInner += math.Abs(term)
	r.squares += kernel.Dot(v, v)
	r.normProducts += math.Sqrt(kernel.Dot(w, w) * squaredDistance(w, r.wStar))
	r.steps++
	if r.steps >= r.nextTraced {
		r.trace = append(r.trace, r.sides())
		r.nextTraced = r.steps + 1 + r.steps/256
	}
}

func (r *regret) sides() Sides {
	return Sides{T: r.steps, Left: r.inner, Right: r.initialSquared/(2*r.eta) + r.eta/2*r.squares}
}

// errorBound bounds the rounding of the sums, and of the points, which makes each step a little
// other than −ηv.
func (r *regret) errorBound() float64 {
	ofSums := float64(r.steps) * rounding.OfSum(r.absInner, r.sides().Right)
	return ofSums + rounding.OfSum(r.normProducts/r.eta)
}

// check compares the two sides, for steps that ended at the point last.
func (r *regret) check(distanceLabel string, last []float64) Check {
	end := r.sides()
	c := statement("Lemma 17", "Σ⟨w⁽ᵗ⁾ − w*, vₜ⟩", distanceLabel+"/(2η) + (η/2)Σ‖vₜ‖²")
	c = c.compare(end.Left, end.Right, r.errorBound(), math.Abs(end.Right))
	earlier := slices.DeleteFunc(r.trace, func(s Sides) bool { return s.T == end.T })
	c.Trace = append(earlier, end)
	dropped := squaredDistance(last, r.wStar) / (2 * r.eta)
	note := "the term that the proof drops, ‖w⁽ᵀ⁺¹⁾ − w*‖²/(2η), is " + text.Number(dropped)
	return c.at(note, last)
}

// sumSteps adds up the sides of Lemma 17, and f(w⁽ᵗ⁾) − f(w*), over every step.
func (d *runData) sumSteps() (r *regret, excessSum float64) {
	r = &regret{wStar: d.wStar, eta: d.eta}
	for step := range d.run.All() {
		if step.T < d.run.Steps() {
			r.add(step.W, step.Grad)
			excessSum += step.Value - d.fStar
		}
	}
	return r, excessSum
}

// Lemma17 checks Karagiannis's Lemma 17 for any vectors vₜ and any point wStar.
// With w⁽¹⁾ = 0 and w⁽ᵗ⁺¹⁾ = w⁽ᵗ⁾ − ηvₜ,
//
//	Σ⟨w⁽ᵗ⁾ − w*, vₜ⟩ ≤ ‖w*‖²/(2η) + (η/2)Σ‖vₜ‖²
//
// The slack is ‖w⁽ᵀ⁺¹⁾ − w*‖²/(2η), so the inequality fails only if η is negative.
func Lemma17(vectors [][]float64, eta float64, wStar []float64) Check {
	r := regret{wStar: wStar, eta: eta}
	w := make([]float64, len(wStar))
	for t, v := range vectors {
		if len(v) != len(w) {
			reason := fmt.Sprintf("vector %v has length %v, but w* has length %v", t+1, len(v), len(w))
			return statement("Lemma 17", "", "").unless(reason)
		}
		r.add(w, v)
		floats.AddScaled(w, -eta, v)
	}
	return r.check("‖w*‖²", w).unless(
		notPositive("η", eta),
		reasonIf(len(vectors) == 0, "there are no vectors"),
	)
}

// Lemma17Mean checks the lemma's second part. If ‖vₜ‖ ≤ ρ, ‖w*‖ ≤ B and
// η = B/(ρ√T), the mean of ⟨w⁽ᵗ⁾ − w*, vₜ⟩ is at most Bρ/√T.
func Lemma17Mean(vectors [][]float64, wStar []float64, b, rho float64) Check {
	c := statement("Lemma 17, averaged", "(1/T)Σ⟨w⁽ᵗ⁾ − w*, vₜ⟩", "Bρ/√T")
	sums := Lemma17(vectors, float64(gdkit.LipschitzStep(b, rho, len(vectors))), wStar)
	reason := cmp.Or(
		notPositive("B", b),
		notPositive("ρ", rho),
		reasonIf(math.IsNaN(sums.Left) || len(vectors) == 0, "%v", sums.Note),
	)
	if reason != "" {
		return c.unless(reason)
	}
	longest := 0.0
	for _, v := range vectors {
		longest = max(longest, floats.Norm(v, 2))
	}
	steps := float64(len(vectors))
	bound := b * rho / math.Sqrt(steps)
	errorBound := sums.Uncertainty/steps + 4*assumptionTolerance*bound
	return c.compare(sums.Left/steps, bound, errorBound, bound).unless(
		notAtMost("‖w*‖", floats.Norm(wStar, 2), "B", b),
		notAtMost("the largest ‖vₜ‖", longest, "ρ", rho),
	)
}

// Lemma17Run checks [Lemma17] on the points and subgradients of a run of descent
// with a constant step. From a start other than 0, ‖w⁽¹⁾ − w*‖ stands for ‖w*‖.
func Lemma17Run(run *gdkit.Run, wStar []float64) Check {
	d, reason := newRunData(run, wStar)
	if reason != "" {
		return statement("Lemma 17", "", "").unless(reason)
	}
	r, _ := d.sumSteps()
	return r.check(d.distanceLabel(), run.Last()).unless(d.notDescent())
}

// Note19 checks the bound on the average w̄ of a run of descent on a convex f:
//
//	f(w̄) − f(w*) ≤ ‖w*‖²/(2ηT) + (η/2T)Σ‖vₜ‖²
//
// Its links are the three steps from (4.3) to (4.4) in Karagiannis's proof.
// wStar may be any point.
func Note19(run *gdkit.Run, wStar []float64) Check {
	d, reason := newRunData(run, wStar)
	if reason != "" {
		return statement("Note 19", "", "").unless(reason)
	}
	r, excessSum := d.sumSteps()
	steps := float64(run.Steps())
	meanExcess := excessSum / steps
	bound := r.sides().Right / steps

	// The proof shows that each of these is at most the next.
	type term struct {
		name  string
		value float64
	}
	chain := []term{
		{"f(w̄) − f(w*)", d.f.Value(run.Average()) - d.fStar},
		{"(1/T)Σ(f(w⁽ᵗ⁾) − f(w*))", meanExcess},
		{"(1/T)Σ⟨w⁽ᵗ⁾ − w*, vₜ⟩", r.inner / steps},
		{d.distanceLabel() + "/(2ηT) + (η/2T)Σ‖vₜ‖²", bound},
	}
	errorBound := valueError(d.f, run.Average(), run.Start(), run.Last()) + d.fStarError
	errorBound += steps * rounding.OfSum(meanExcess)
	errorBound += d.gradError * (d.distance + d.eta*run.MaxGradNorm())
	errorBound += r.errorBound() / steps
	atMost := func(name string, left, right term) Check {
		c := statement(name, left.name, right.name)
		return c.compare(left.value, right.value, errorBound, bound)
	}

	c := atMost("Note 19", chain[0], chain[3]).at("", run.Average())
	c.Links = []Check{
		atMost("by Jensen's inequality", chain[0], chain[1]),
		atMost("by convexity", chain[1], chain[2]),
		atMost("by Lemma 17", chain[2], chain[3]),
	}
	return c.unless(d.notDescent(), d.notConvex(), d.notFullAverage())
}
