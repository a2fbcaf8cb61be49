package objective

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Folds says how to cross-validate.
type Folds struct {
	Count int    // 5 if left out
	Seed  uint64 // the same seed gives the same folds
	// Ridge varies the ridge penalty in place of the L1 penalty. For a hinge or an absolute loss it always is.
	Ridge bool
	// Lambdas are the penalties to try. If left out they are those of [Model.LassoPath],
	// or for a ridge 100 that fall by a factor of 100,000 from one that leaves little of the fit.
	Lambdas []float64
	// Progress is called after each fit, by one goroutine at a time. show.Tally gives one.
	Progress func(done, total int)
}

// A Validation is the error on held-out rows at each penalty. show.CrossValidation draws it.
type Validation struct {
	Lambdas      []float64 // from the largest down
	Mean, StdErr []float64 // of the folds' errors
	Best         float64   // the penalty with the least mean
	OneStdErr    float64   // the largest whose mean is within one standard error of that: a simpler model, about as good

	Measure      string // what the error is, such as "mean squared error"
	Fold         []int  // in which each row was held out, from 0
	Standardized bool   // each fold was, on its own training rows
	Unconverged  int    // the number of fits that did not converge
}

// String gives the two penalties, and says if any fit did not converge.
func (v *Validation) String() string {
	best := slices.Index(v.Lambdas, v.Best)
	if best < 0 || best >= min(len(v.Mean), len(v.StdErr)) {
		return "this Validation is empty; Model.CrossValidate makes one"
	}
	words := fmt.Sprintf("the best λ is %s, with a %s of %s ± %s; the largest within one standard error is %s",
		text.Short(v.Best), v.Measure, text.Short(v.Mean[best]), text.Digits(v.StdErr[best], 2), text.Short(v.OneStdErr))
	if v.Unconverged > 0 {
		words += "; " + text.Count(v.Unconverged, "fit") + " did not converge"
	}
	return words
}

// CrossValidate deals the rows into folds, and for each fold solves the path of penalties on the
// other rows and measures the model's own loss on that one. Each label is shared out evenly.
//
// A penalty is on the scale of this model, ready for [Model.WithL1] or [Model.WithRidge]. If the
// model's columns are standardised, each fold is standardised afresh on its own training rows, so
// that it learns nothing from the rows held out. Columns in other units are left as they are.
//
// Folds run side by side, each on a copy of the data. Each run stops at a duality gap of 1e-8 of
// its value; opts apply after that. If a [gdkit.Context] ends, so does the whole, with an error.
func (m *Model) CrossValidate(folds Folds, opts ...gdkit.Option) (*Validation, error) {
	if err := m.Validate(len(m.Zero())); err != nil {
		return nil, err
	}
	if !m.p.HasSolver() {
		return nil, errors.New("a hinge or absolute loss cannot be cross-validated with an L1 penalty")
	}
	folds.Count, folds.Ridge = cmp.Or(folds.Count, 5), folds.Ridge || !m.p.Loss.Smooth()
	if folds.Lambdas = m.penalties(folds.Lambdas, folds.Ridge); len(folds.Lambdas) == 0 {
		return nil, errors.New("there is no penalty to try: Folds.Lambdas is empty")
	}
	fold, err := folds.deal(m.p.Strata(), m.p.Loss.Labelled())
	if err != nil {
		return nil, err
	}
	standards := m.p.Standards()
	v := &Validation{Lambdas: folds.Lambdas, Measure: "mean " + m.p.Loss.String() + " loss", Fold: fold, Standardized: standards.Scaled}
	unit := 1.0
	if m.p.Loss == glm.Squared {
		v.Measure, unit = "mean squared error", 2
	}

	var books sync.Mutex
	done, losses, failures := 0, make([][]float64, folds.Count), make([]error, folds.Count)
	kernel.InParallel(folds.Count, func(k int) {
		train, test := m.p.Fold(func(row int) bool { return fold[row] == k }, standards)
		failures[k] = folds.walk(newModel(m.name, 0, *train), opts, func(run *gdkit.Run) {
			losses[k] = append(losses[k], unit*test.ValueGrad(nil, run.Last()))
			books.Lock()
			defer books.Unlock()
			if !run.Converged() {
				v.Unconverged++
			}
			if done++; folds.Progress != nil {
				folds.Progress(done, folds.Count*len(folds.Lambdas))
			}
		})
	})
	if err := cmp.Or(failures...); err != nil {
		return nil, err
	}
	v.choose(losses)
	return v, nil
}

// deal shuffles the rows, and deals one stratum after another round the folds.
func (f Folds) deal(strata []float64, labelled bool) ([]int, error) {
	count := func(stratum float64) int { return floats.Count(func(s float64) bool { return s == stratum }, strata) }
	if rows := len(strata) - count(0); f.Count < 2 || f.Count > rows {
		return nil, fmt.Errorf("the number of folds is %d; it must be from 2 to the number of rows, %d", f.Count, rows)
	}
	if labelled && min(count(1), count(-1)) < 2 {
		return nil, fmt.Errorf("the labels are +1 in %s and -1 in %d; every fold must train on both, so each needs two", text.Count(count(1), "row"), count(-1))
	}
	order := rand.New(rand.NewPCG(f.Seed, 0x6376)).Perm(len(strata))
	last := func(row int) float64 { return cmp.Or(strata[row], 2) } // rows of no weight must not take the others' turns
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(last(a), last(b)) })
	fold := make([]int, len(strata))
	for k, row := range order {
		fold[row] = k % f.Count
	}
	return fold, nil
}

func (f Folds) walk(m *Model, opts []gdkit.Option, visit func(*gdkit.Run)) error {
	walk := m.walker()
	defer walk.end()
	with := walk.WithL1
	if f.Ridge {
		with = walk.WithRidge
	}
	for _, lambda := range f.Lambdas {
		model, stop := with(lambda), gdkit.UntilConverged()
		if model.p.HasGap() {
			stop = gdkit.GapBelow(1e-8)
		}
		run, err := walk.solve(model, append([]gdkit.Option{stop}, opts...))
		if err != nil {
			return err
		}
		if run.Status() == gdkit.Cancelled {
			return errors.New("a fit of the cross-validation was " + run.Reason())
		}
		visit(run)
	}
	return nil
}

func (v *Validation) choose(losses [][]float64) {
	each := make([]float64, len(losses))
	for l := range v.Lambdas {
		for k := range losses {
			each[k] = losses[k][l]
		}
		mean, spread := stat.MeanStdDev(each, nil)
		v.Mean, v.StdErr = append(v.Mean, mean), append(v.StdErr, spread/math.Sqrt(float64(len(each))))
	}
	best := floats.MinIdx(v.Mean)
	simplest := slices.IndexFunc(v.Mean[:best], func(mean float64) bool { return mean <= v.Mean[best]+v.StdErr[best] })
	if v.Best, v.OneStdErr = v.Lambdas[best], v.Lambdas[best]; simplest >= 0 {
		v.OneStdErr = v.Lambdas[simplest]
	}
}
