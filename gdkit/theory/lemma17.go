package theory

import (
	"cmp"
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
	wStar           []float64
	eta, opening    float64 // opening is ‖w⁽¹⁾ − w*‖²
	inner, squares  float64
	size, travel    float64 // for rounding: the terms of inner, and Σ‖w‖·‖w − w*‖
	steps, nextKept int
	trace           []Sides
}

func (r *regret) add(w, v []float64) {
	if r.steps == 0 {
		r.opening = squaredDistance(w, r.wStar)
	}
	term := rise(v, r.wStar, w)
	r.inner, r.size, r.squares = r.inner+term, r.size+math.Abs(term), r.squares+kernel.Dot(v, v)
	r.travel += math.Sqrt(kernel.Dot(w, w) * squaredDistance(w, r.wStar))
	if r.steps++; r.steps >= r.nextKept {
		r.trace, r.nextKept = append(r.trace, r.sides()), r.steps+1+r.steps/256
	}
}

func (r *regret) sides() Sides {
	return Sides{r.steps, r.inner, r.opening/(2*r.eta) + r.eta/2*r.squares}
}

// doubt bounds the rounding of the sums, and of the points, which makes each step a little other than −ηv.
func (r *regret) doubt() float64 {
	return float64(r.steps)*rounding.OfSum(r.size, r.sides().Right) + rounding.OfSum(r.travel/r.eta)
}

func (r *regret) check(opening string, last []float64) Check {
	end := r.sides()
	c := statement("Lemma 17", "Σ⟨w⁽ᵗ⁾ − w*, vₜ⟩", opening+"/(2η) + (η/2)Σ‖vₜ‖²").judge(end.Left, end.Right, r.doubt(), math.Abs(end.Right))
	c.Trace = append(slices.DeleteFunc(r.trace, func(s Sides) bool { return s.T == end.T }), end)
	return c.at("the term that the proof drops, ‖w⁽ᵀ⁺¹⁾ − w*‖²/(2η), is "+text.Number(squaredDistance(last, r.wStar)/(2*r.eta)), last)
}

// Lemma17 checks Karagiannis's Lemma 17 for any vectors vₜ and any point wStar.
// With w⁽¹⁾ = 0 and w⁽ᵗ⁺¹⁾ = w⁽ᵗ⁾ − ηvₜ,
//
//	Σ⟨w⁽ᵗ⁾ − w*, vₜ⟩ ≤ ‖w*‖²/(2η) + (η/2)Σ‖vₜ‖²
//
// The slack is ‖w⁽ᵀ⁺¹⁾ − w*‖²/(2η), so the inequality fails only if η is negative.
func Lemma17(vectors [][]float64, eta float64, wStar []float64) Check {
	r, w := regret{wStar: wStar, eta: eta}, make([]float64, len(wStar))
	for t, v := range vectors {
		if len(v) != len(w) {
			return statement("Lemma 17", "", "").unless(complainIf(true, "vector %v has length %v, but w* has length %v", t+1, len(v), len(w)))
		}
		r.add(w, v)
		floats.AddScaled(w, -eta, v)
	}
	return r.check("‖w*‖²", w).unless(needPositive("η", eta), complainIf(len(vectors) == 0, "there are no vectors"))
}

// Lemma17Mean checks the lemma's second part. If ‖vₜ‖ ≤ ρ, ‖w*‖ ≤ B and
// η = B/(ρ√T), the mean of ⟨w⁽ᵗ⁾ − w*, vₜ⟩ is at most Bρ/√T.
func Lemma17Mean(vectors [][]float64, wStar []float64, b, rho float64) Check {
	c := statement("Lemma 17, averaged", "(1/T)Σ⟨w⁽ᵗ⁾ − w*, vₜ⟩", "Bρ/√T")
	sums := Lemma17(vectors, float64(gdkit.LipschitzStep(b, rho, len(vectors))), wStar)
	if complaint := cmp.Or(needPositive("B", b), needPositive("ρ", rho), complainIf(math.IsNaN(sums.Left) || len(vectors) == 0, "%v", sums.Note)); complaint != "" {
		return c.unless(complaint)
	}
	longest, steps := 0.0, float64(len(vectors))
	for _, v := range vectors {
		longest = max(longest, floats.Norm(v, 2))
	}
	bound := b * rho / math.Sqrt(steps)
	return c.judge(sums.Left/steps, bound, sums.Uncertainty/steps+4*assumptionShare*bound, bound).unless(
		above("‖w*‖", floats.Norm(wStar, 2), "B", b), above("the largest ‖vₜ‖", longest, "ρ", rho))
}

// Lemma17Run checks [Lemma17] on the points and subgradients of a run of descent
// with a constant step. From a start other than 0, ‖w⁽¹⁾ − w*‖ stands for ‖w*‖.
func Lemma17Run(run *gdkit.Run, wStar []float64) Check {
	d, complaint := examine(run, wStar)
	if complaint != "" {
		return statement("Lemma 17", "", "").unless(complaint)
	}
	r, _ := d.walk()
	return r.check(d.opening(), run.Last()).unless(d.notDescent())
}

// Note19 checks the bound on the average w̄ of a run of descent on a convex f:
//
//	f(w̄) − f(w*) ≤ ‖w*‖²/(2ηT) + (η/2T)Σ‖vₜ‖²
//
// Its links are the three steps from (4.3) to (4.4) in Karagiannis's proof.
// wStar may be any point.
func Note19(run *gdkit.Run, wStar []float64) Check {
	d, complaint := examine(run, wStar)
	if complaint != "" {
		return statement("Note 19", "", "").unless(complaint)
	}
	r, excessSum := d.walk()
	steps := float64(run.Steps())
	names := []string{"f(w̄) − f(w*)", "(1/T)Σ(f(w⁽ᵗ⁾) − f(w*))", "(1/T)Σ⟨w⁽ᵗ⁾ − w*, vₜ⟩", d.opening() + "/(2ηT) + (η/2T)Σ‖vₜ‖²"}
	chain := []float64{d.f.Value(run.Average()) - d.least, excessSum / steps, r.inner / steps, r.sides().Right / steps}
	ofValues := valueDoubt(d.f, run.Average(), run.Start(), run.Last()) + d.leastDoubt + steps*rounding.OfSum(chain[1])
	doubt := ofValues + d.slopeDoubt*(d.distance+d.eta*run.MaxGradNorm()) + r.doubt()/steps
	c := statement("Note 19", names[0], names[3]).judge(chain[0], chain[3], doubt, chain[3]).at("", run.Average())
	for i, reason := range []string{"by Jensen's inequality", "by convexity", "by Lemma 17"} {
		c.Links = append(c.Links, statement(reason, names[i], names[i+1]).judge(chain[i], chain[i+1], doubt, chain[3]))
	}
	return c.unless(d.notDescent(), d.notConvex(), d.burntIn())
}

func above(name string, x float64, limitName string, limit float64) string {
	return complainIf(!(x <= limit*(1+assumptionShare)), "%v is %v, above %v = %v", name, x, limitName, limit)
}
