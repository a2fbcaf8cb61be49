package gdkit_test

import (
	"errors"
	"go/ast"
	"go/types"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/tools/go/packages"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// methodFunc is a method that a test writes in place.
type methodFunc func(s *gdkit.State) (gdkit.Update, error)

func (m methodFunc) Start(s *gdkit.State) (gdkit.Update, error) { return m(s) }

func TestBuiltInMethodsUseOnlyThePublicState(t *testing.T) {
	testenv.Slow(t)
	stepLoop := []string{"state.go", "batch.go", "cancel.go", "driver.go", "loop.go", "minimize.go", "stop.go"}
	mode := packages.NeedTypes | packages.NeedTypesInfo | packages.NeedSyntax
	loaded, err := packages.Load(&packages.Config{Mode: mode}, ".")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the package does not load: ", err)
	}
	p := loaded[0]
	publicUses := 0
	for expression, selection := range p.TypesInfo.Selections {
		position := p.Fset.Position(expression.Pos())
		receiver := types.TypeString(selection.Recv(), types.RelativeTo(p.Types))
		switch {
		case receiver != "*State" && receiver != "*Batch":
		case slices.Contains(stepLoop, filepath.Base(position.Filename)):
		case ast.IsExported(expression.Sel.Name):
			publicUses++
		default:
			t.Errorf("%v uses %s, which a student's method cannot", position, expression.Sel.Name)
		}
	}
	if publicUses == 0 {
		t.Error("no use of State was found")
	}
}

func TestABatchOfASumCostsOnlyItsTerms(t *testing.T) {
	d := datasets.Diabetes().Standardize()
	ridge := objective.SquaredLoss(d.X, d.Y).WithRidge(1)
	byParts := objective.Sum(objective.SquaredLoss(d.X, d.Y), objective.Scale(0.5, objective.SquaredNorm(10)))
	const passes, stepsPerPass = 10, 28 // of 16 rows, from 442
	var last []vec
	for _, f := range []gdkit.Objective{ridge, byParts} {
		run := minimize(t, within(f, nonNegative), ridge.Zero(), AdaGrad{Eta: 5}, gdkit.MaxSteps(passes*stepsPerPass))
		if _, gradients := run.Evaluations(); gradients > passes+1 {
			t.Errorf("%v: %d full gradients in %d passes", f, gradients, passes)
		}
		staysIn(t, nonNegative, run)
		last = append(last, run.Last())
	}
	near(t, "the run on the sum", last[1], last[0], 1e-9)
}

func TestABatchIsTheSameAtEveryPointUntilTheNext(t *testing.T) {
	x := mat.NewDense(5, 1, vec{1, 1, 1, 1, 1})
	onData := objective.Scale(0.5, objective.SquaredLoss(x, vec{1, 2, 4, 8, 16}))
	sampled := objective.Sampled(objective.Formula("x^2/2"), func(dst, w vec, rng *rand.Rand) {
		dst[0] = w[0] + rng.NormFloat64()
	})
	// Each term's gradient is w plus a constant of its own.
	for _, f := range []gdkit.Objective{onData, sampled} {
		constants := map[float64]bool{}
		probe := methodFunc(func(s *gdkit.State) (gdkit.Update, error) {
			batch, err := s.Batches(gdkit.Sampling{Size: 2})
			return func() {
				batch.Next()
				atZero, atThree, stepped := vec{0}, vec{0}, vec{3}
				batch.Grad(atZero, vec{0})
				batch.Grad(atThree, vec{3})
				batch.Step(stepped, 0.5)
				near(t, "the gradient at 3", atThree, vec{atZero[0] + 3}, 1e-14)
				near(t, "a step from 3", stepped, vec{3 - 0.5*atThree[0]}, 1e-14)
				constants[atZero[0]] = true
			}, err
		})
		minimize(t, f, vec{0}, probe, gdkit.MaxSteps(30))
		if len(constants) < 5 {
			t.Errorf("%v: 30 batches had only the gradients %v", f, constants)
		}
	}
}

func TestShuffledBatchesUseEachTermOnceInAPass(t *testing.T) {
	f := objective.SquaredLoss(mat.NewDense(6, 1, nil), make(vec, 6))
	var drawn []int
	probe := methodFunc(func(s *gdkit.State) (gdkit.Update, error) {
		batch, err := s.Batches(gdkit.Sampling{Size: 4, Shuffle: true})
		return func() { drawn = append(drawn, batch.Next()...) }, err
	})
	minimize(t, f, vec{0}, probe, gdkit.MaxSteps(6))
	if len(drawn) != 24 {
		t.Fatalf("six batches of four are %v", drawn)
	}
	for pass := range slices.Chunk(drawn, 6) {
		if !slices.Equal(slices.Sorted(slices.Values(pass)), []int{0, 1, 2, 3, 4, 5}) {
			t.Errorf("a pass used %v", pass)
		}
	}
}

func TestMirrorDescentConvergesOnTheSimplex(t *testing.T) {
	// The minimiser of cᵀw + Σ wᵢ log wᵢ is proportional to exp(−c).
	entropy := objective.Formula("x log(x) + y log(y) + z log(z)")
	withEntropy := objective.Sum(objective.Linear(vec{0, math.Log(2), math.Log(2)}, 0), entropy)
	for _, c := range []struct {
		f    gdkit.Objective
		want vec
	}{
		{withEntropy, vec{0.5, 0.25, 0.25}},
		{within(withEntropy, gdkit.Simplex{}), vec{0.5, 0.25, 0.25}},
		{within(withEntropy, gdkit.Simplex{Sum: 1}), vec{0.5, 0.25, 0.25}},
		{gdkit.Func(withEntropy.Value, nil), vec{0.5, 0.25, 0.25}},
		{objective.Linear(vec{3, 1, 2}, 0), vec{0, 1, 0}},
	} {
		run := minimize(t, c.f, vec{0.2, 0.3, 0.5}, MirrorDescent{gdkit.Constant(0.5)})
		ends(t, run, gdkit.Converged, "")
		near(t, "the last point", run.Last(), c.want, 1e-6)
	}
}

func TestWhatAMethodTellsTheRun(t *testing.T) {
	f := objective.Formula("(x-3)^2")
	stepping := func(start func(s *gdkit.State), update func(s *gdkit.State)) gdkit.Method {
		return methodFunc(func(s *gdkit.State) (gdkit.Update, error) {
			start(s)
			return func() { update(s) }, nil
		})
	}
	nothing := func(*gdkit.State) {}
	flip := func(s *gdkit.State) { s.W[0] = -s.W[0] }
	halve := func(s *gdkit.State) { s.W[0] -= s.Grad[0] / 4 }

	stuck := stepping(nothing, func(s *gdkit.State) { s.Stuck = "my reason" })
	ends(t, minimize(t, f, vec{1}, stuck), gdkit.Stalled, "my reason")

	ends(t, minimize(t, f, vec{1}, stepping(nothing, flip)), gdkit.Cycling, "")
	closed := 0
	noisy := stepping(func(s *gdkit.State) {
		s.Noisy = true
		s.Hooks.MaxSteps = 50
		s.Hooks.Close = func() { closed++ }
	}, flip)
	ends(t, minimize(t, f, vec{1}, noisy), gdkit.OutOfSteps, "after 50 steps")
	if closed != 1 {
		t.Errorf("Close was called %d times", closed)
	}

	certified := stepping(func(s *gdkit.State) { s.Hooks.Gap = f.Value }, halve)
	run := minimize(t, objective.Formula("(x-3)^2 + 1"), vec{1}, certified, gdkit.GapBelow(0.1))
	near(t, "the point and the gap", append(run.Last(), run.Gap()), vec{2.75, 0.0625}, 0)

	mine := errors.New("my error")
	_, err := gdkit.Minimize(f, vec{1}, stepping(nothing, func(s *gdkit.State) { s.Err = mine }))
	if !errors.Is(err, mine) {
		t.Errorf("the error is %v", err)
	}

	unprojected := minimize(t, within(f, gdkit.Box{Upper: vec{2.1}}), vec{1}, stepping(nothing, halve))
	ends(t, unprojected, gdkit.Diverged, "State.Project")
	near(t, "the last point in the set", unprojected.Last(), vec{2}, 0)
}

func TestSGDWithMomentumFollowsTheHeavyBallOnEqualTerms(t *testing.T) {
	// Every term is w²/2. From 1, with η = 0.1 and μ = 0.9, the moves are −0.1, −0.18 and −0.234.
	f := objective.Scale(0.5, objective.SquaredLoss(mat.NewDense(3, 1, vec{1, 1, 1}), vec{0, 0, 0}))
	for batch := 1; batch <= 3; batch++ {
		sgd := gdkit.SGD{Step: gdkit.Constant(0.1), Momentum: 0.9, Batch: batch}
		run := minimize(t, f, vec{1}, sgd, gdkit.MaxSteps(3))
		near(t, run.Name(), firstCoordinates(run), vec{1, 0.9, 0.72, 0.486}, 1e-15)
	}
	for _, momentum := range []float64{-0.1, 1, math.NaN()} {
		_, err := gdkit.Minimize(f, vec{1}, gdkit.SGD{Momentum: momentum})
		errorMentions(t, err, "momentum")
	}
}

func TestTheDefaultStepOfSGDAllowsForMomentum(t *testing.T) {
	d := datasets.Diabetes().Standardize()
	f := objective.SquaredLoss(d.X, d.Y).WithRidge(0.1)
	for _, momentum := range []float64{0.5, 0.9, 0.99} {
		run := minimize(t, f, f.Zero(), gdkit.SGD{Momentum: momentum}, gdkit.MaxSteps(50_000))
		near(t, run.Name(), run.Average(), f.Minimizer(), 0.03*floats.Norm(f.Minimizer(), 2))
	}
}
