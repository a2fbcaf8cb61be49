package problems

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"
)

func named(name string) Squares {
	return MGH[slices.IndexFunc(MGH, func(p Squares) bool { return p.Name == name })]
}

func TestTheResidualsAgreeWithGonumsFunctions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for name, f := range map[string]GonumFunction{
		"Beale":                         functions.Beale{},
		"Biggs EXP6":                    functions.BiggsEXP6{},
		"Box three-dimensional":         functions.Box3D{},
		"Brown badly scaled":            functions.BrownBadlyScaled{},
		"Brown and Dennis":              functions.BrownAndDennis{},
		"extended Powell singular":      functions.ExtendedPowellSingular{},
		"Rosenbrock":                    functions.ExtendedRosenbrock{},
		"Gaussian":                      functions.Gaussian{},
		"Gulf research and development": functions.GulfResearchAndDevelopment{},
		"helical valley":                functions.HelicalValley{},
		"penalty I":                     functions.PenaltyI{},
		"penalty II":                    functions.PenaltyII{},
		"Powell badly scaled":           functions.PowellBadlyScaled{},
		"trigonometric":                 functions.Trigonometric{},
		"variably dimensioned":          functions.VariablyDimensioned{},
		"Watson":                        functions.Watson{},
		"Wood":                          functions.Wood{},
	} {
		p := named(name)
		if _, ok := f.(functions.GulfResearchAndDevelopment); ok {
			p.Count = 99 // gonum's choice
		}
		n := len(p.Start)
		x := floats.AddScaledTo(make(vec, n), p.Start, 0.1, Normal(rng, n))
		got, want := make(vec, n), make(vec, n)
		p.Grad(got, x)
		f.Grad(want, x)
		sameValue := math.Abs(p.Value(x)/f.Func(x)-1) <= 1e-12
		if !sameValue || !(floats.Distance(got, want, 2) <= 1e-12*floats.Norm(want, 2)) {
			t.Errorf("%s is %g with gradient %g, want %g and %g", name, p.Value(x), got, f.Func(x), want)
		}
	}
}

// solveByGonum returns the point that gonum's BFGS reaches from the usual start.
func solveByGonum(p Squares) vec {
	problem := optimize.Problem{Func: p.Value, Grad: p.Grad}
	// Whatever ends the search, its result has the least value that it found.
	result, _ := optimize.Minimize(problem, p.Start, nil, &optimize.BFGS{})
	return result.X
}

// A slip in a formula or in a table would change the minimum.
func TestTheResidualsHaveThePublishedMinima(t *testing.T) {
	for _, p := range MGH {
		if p.Minimum == 0 {
			continue
		}
		x := solveByGonum(p)
		if excess := p.Excess(x); !(math.Abs(excess) <= 1e-5) {
			t.Errorf("%s reaches %g, want %g", p.Name, p.Value(x), p.Minimum)
		}
	}
}

// The boundary value problem and the integral equation are two forms of the same equations.
func TestTheDiscreteEquationsShareTheirRoot(t *testing.T) {
	p := named("discrete boundary value")
	x := solveByGonum(p)
	if excess := named("discrete integral equation").Excess(x); !(excess <= 1e-9) {
		t.Errorf("the integral equation's residuals have length %g at the other's root", excess)
	}
}

func TestLocalMinimumRefusesSaddlesAndAsymptotes(t *testing.T) {
	// The paper gives this second minimum.
	value, found := named("Freudenstein and Roth").LocalMinimum(vec{11.41, -0.8968})
	if !found || math.Abs(value-48.9842) > 1e-4 {
		t.Errorf("got %g and %v, want 48.9842", value, found)
	}
	for name, x := range map[string]vec{
		"Beale":                {0, 1},               // a saddle
		"Jennrich and Sampson": {0.33, -10},          // f falls as the second variable rises
		"Bard":                 {0.8406, -1e4, -1e4}, // f falls for ever
	} {
		if value, found := named(name).LocalMinimum(x); found {
			t.Errorf("%s has no minimum near %v, but one of %g was found", name, x, value)
		}
	}
}
