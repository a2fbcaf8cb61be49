package glm

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// A penaltyCase is a penalty on three coefficients, with its formula for coefficient j.
type penaltyCase struct {
	Penalty
	formula func(j int, b float64) float64
}

// contractPenalties must have every penalty of the package.
var contractPenalties = []penaltyCase{
	{L1(0.6), func(_ int, b float64) float64 { return 0.6 * math.Abs(b) }},
	{Ridge(3), func(_ int, b float64) float64 { return 1.5 * b * b }},
	{weightedL1{0, 1, 2}, func(j int, b float64) float64 { return float64(j) * math.Abs(b) }},
}

func TestEveryPenaltyIsTested(t *testing.T) {
	for _, name := range typesWithMethod(t, "Terms") {
		isIt := func(c penaltyCase) bool { return typeName(c.Penalty) == name }
		if !slices.ContainsFunc(contractPenalties, isIt) {
			t.Errorf("add %s to contractPenalties", name)
		}
	}
}

// leastPoint minimises a convex function between two bounds, by ternary search.
func leastPoint(f func(float64) float64, low, high float64) float64 {
	for range 150 {
		third := (high - low) / 3
		if f(low+third) > f(high-third) {
			low += third
		} else {
			high -= third
		}
	}
	return low
}

func TestPenaltiesAndTheirSumsMatchTheirFormulas(t *testing.T) {
	for _, first := range contractPenalties {
		checkPenalties(t, first)
		for _, second := range contractPenalties {
			checkPenalties(t, first, second)
		}
	}
}

func checkPenalties(t *testing.T, cases ...penaltyCase) {
	const step, factor = 0.4, 2
	var penalties []Penalty
	for _, c := range cases {
		penalties = append(penalties, c.Penalty)
	}
	whole := func(j int, b float64) (sum float64) {
		for _, c := range cases {
			sum += factor * c.formula(j, b)
		}
		return sum
	}
	nonsmooth := func(j int, b float64) (sum float64) {
		for _, c := range cases {
			if !IsSmooth(c.Penalty) {
				sum += factor * c.formula(j, b)
			}
		}
		return sum
	}
	unscaled := NewRegulariser(3, penalties...)
	r := unscaled.scaled(factor)
	if r.err != nil || r.bounded {
		t.Fatalf("%v: the error is %v, and bounded is %t", penalties, r.err, r.bounded)
	}

	beta := []float64{-1.7, 0.3, 5}
	grad := make([]float64, 3)
	r.addGrad(grad, grad, 0, 1, beta)
	prox := slices.Clone(beta)
	r.Prox(prox, step)
	value := 0.0
	for j, b := range beta {
		value += whole(j, b)
		slope := derivative(func(u float64) float64 { return whole(j, u) }, b)
		if !near(grad[j], slope, 1e-7) {
			t.Errorf("%v: slope %d is %v, but the formula gives %v", penalties, j, grad[j], slope)
		}
		proximal := func(u float64) float64 { return step*nonsmooth(j, u) + (u-b)*(u-b)/2 }
		if want := leastPoint(proximal, -9, 9); !near(prox[j], want, 1e-6) {
			t.Errorf("%v: prox %d is %v, but the formula gives %v", penalties, j, prox[j], want)
		}
	}
	if !near(r.value(beta), value, 1e-12) {
		t.Errorf("%v: the value is %v, but the formula gives %v", penalties, r.value(beta), value)
	}
	if length := floats.Norm(grad, 2); !(length <= (1+1e-12)*r.lipschitz(3)) {
		t.Errorf("%v: a gradient of length %v exceeds the Lipschitz constant", penalties, length)
	}
}

func TestAMalformedPenaltyIsRefused(t *testing.T) {
	for want, penalty := range map[string]Penalty{
		"L1 penalty lambda (λ) is -1":     L1(-1),
		"ridge penalty lambda (λ) is NaN": Ridge(math.NaN()),
		"2 terms for 3 coefficients":      weightedL1{1, 1},
		"0 terms for 3 coefficients":      weightedL1{},
		"kink -1":                         weightedL1{1, -1, 1},
		"kink +Inf":                       weightedL1{1, math.Inf(1), 1},
	} {
		if err := NewRegulariser(3, penalty).err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}

func TestTermsMatchTheirDefinitions(t *testing.T) {
	inf := math.Inf(1)
	boxes := [][2]float64{{-inf, inf}, {0, inf}, {-inf, -0.5}, {-1, 2}, {0.5, 3}, {-3, 0}, {1, 1}}
	for _, box := range boxes {
		for _, kink := range []float64{0, 1} {
			for _, curvature := range []float64{0, 2} {
				checkTerm(t, Term{Kink: kink, Curvature: curvature, Lower: box[0], Upper: box[1]})
			}
		}
	}
}

func checkTerm(t *testing.T, term Term) {
	const far = 100 // beyond every minimiser that there is
	at := func(b float64) float64 { return term.Kink*math.Abs(b) + term.Curvature/2*b*b }
	for _, b := range []float64{-4, -0.7, 0, 0.6, 5} {
		b = min(max(b, term.Lower), term.Upper)
		if got := term.change(b, 1.5-b); !near(got, at(1.5)-at(b), 1e-12) {
			t.Errorf("%+v: the change from %v is %v, want %v", term, b, got, at(1.5)-at(b))
		}
		for _, slope := range []float64{-9, -1.5, -1, -0.4, 0, 0.4, 1, 1.5, 9} {
			tilted := func(u float64) float64 { return at(u) + slope*u }
			least := leastPoint(tilted, max(term.Lower, -far), min(term.Upper, far))
			want := tilted(b) - tilted(least)
			got := term.fenchelYoungGap(b, slope)
			fallsForEver := math.Abs(least) > far-1 && tilted(least) < -1
			if fallsForEver && got != math.Inf(1) || !fallsForEver && !near(got, want, 1e-9) {
				t.Errorf("%+v: the gap at %v for the slope %v is %v, want %v", term, b, slope, got, want)
			}
		}
	}
}
