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
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Folds says how to cross-validate.
type Folds struct {
	Count int    // 5 if left out
	Seed  uint64 // the same seed gives the same folds
	// Ridge varies the ridge penalty in place of the L1 penalty. For a hinge or an absolute loss
	// it always is.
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
	OneStdErr    float64   // the largest whose mean is within one standard error of that

	Measure      string // what the error is, such as "mean squared error"
	Fold         []int  // in which each row was held out, from 0; it is 0 for a row of weight 0
	Standardized bool   // each fold was, on its own training rows
	Unconverged  int    // the number of fits that did not converge
}

// String gives the two penalties, and says if any fit did not converge.
func (v *Validation) String() string {
	best := slices.Index(v.Lambdas, v.Best)
	if best < 0 || best >= min(len(v.Mean), len(v.StdErr)) {
		return "this Validation is empty; Model.CrossValidate makes one"
	}
	const format = "the best λ is %s, with a %s of %s ± %s; the largest within one standard error is %s"
	words := fmt.Sprintf(format, text.Short(v.Best), v.Measure,
		text.Short(v.Mean[best]), text.Digits(v.StdErr[best], 2), text.Short(v.OneStdErr))
	if v.Unconverged > 0 {
		words += "; " + text.Count(v.Unconverged, "fit") + " did not converge"
	}
	return words
}

// CrossValidate divides the rows into folds, and for each fold solves the path of penalties on the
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
		const format = "the %s loss has no solver, so it cannot be cross-validated"
		return nil, fmt.Errorf(format, m.p.Loss.Traits().Name)
	}
	folds.Count = cmp.Or(folds.Count, 5)
	folds.Ridge = folds.Ridge || m.p.SmoothLoss() == nil
	folds.Lambdas = m.lambdas(folds.Lambdas, folds.Ridge)
	if len(folds.Lambdas) == 0 {
		return nil, errors.New("there is no penalty to try: Folds.Lambdas is empty")
	}
	loss := m.p.Loss.Traits()
	fold, err := folds.assign(m.p.Strata(), loss.Labelled)
	if err != nil {
		return nil, err
	}
	standardization := m.p.Standardization()
	v := &Validation{
		Lambdas:      folds.Lambdas,
		Measure:      m.name,
		Fold:         m.foldsOfGivenRows(fold),
		Standardized: standardization.Scaled,
	}
	unit := 1.0
	if loss.LeastSquares {
		v.Measure, unit = "mean squared error", 2
	}

	var counting sync.Mutex
	done := 0
	count := func(run *gdkit.Run) {
		counting.Lock()
		defer counting.Unlock()
		if !run.Converged() {
			v.Unconverged++
		}
		done++
		if folds.Progress != nil {
			folds.Progress(done, folds.Count*len(folds.Lambdas))
		}
	}
	losses := make([][]float64, folds.Count)
	failures := make([]error, folds.Count)
	kernel.InParallel(folds.Count, func(k int) {
		train, test := m.p.Fold(func(row int) bool { return fold[row] == k }, standardization)
		model := newModel(modelParts{name: m.name, penalties: m.penalties, p: *train})
		failures[k] = folds.solvePath(model, opts, func(run *gdkit.Run) {
			losses[k] = append(losses[k], unit*test.ValueGrad(nil, run.Last()))
			count(run)
		})
	})
	if err := cmp.Or(failures...); err != nil {
		return nil, err
	}
	v.choose(losses)
	return v, nil
}

// foldsOfGivenRows puts back the rows of weight 0, which the model has left out.
func (m *Model) foldsOfGivenRows(fold []int) []int {
	x, _ := m.p.Given()
	all := make([]int, x.Rows)
	for i, k := range fold {
		all[m.p.GivenRow(i)] = k
	}
	return all
}

// assign shuffles the rows, and hands one stratum after another to the folds in turn.
func (f Folds) assign(strata []float64, labelled bool) ([]int, error) {
	count := func(stratum float64) int {
		return floats.Count(func(s float64) bool { return s == stratum }, strata)
	}
	if rows := len(strata); f.Count < 2 || f.Count > rows {
		const format = "the number of folds is %d; it must be from 2 to the number of rows, %d"
		return nil, fmt.Errorf(format, f.Count, rows)
	}
	if labelled && min(count(1), count(-1)) < 2 {
		const format = "the labels are +1 in %s and -1 in %d; every fold must train on both, so each needs two"
		return nil, fmt.Errorf(format, text.Count(count(1), "row"), count(-1))
	}
	order := rand.New(rand.NewPCG(f.Seed, 0x6376)).Perm(len(strata))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(strata[a], strata[b]) })
	fold := make([]int, len(strata))
	for k, row := range order {
		fold[row] = k % f.Count
	}
	return fold, nil
}

func (f Folds) solvePath(m *Model, opts []gdkit.Option, visit func(*gdkit.Run)) error {
	solver := m.pathSolver()
	defer solver.end()
	with := solver.WithL1
	if f.Ridge {
		with = solver.WithRidge
	}
	for _, lambda := range f.Lambdas {
		model := with(lambda)
		stop := gdkit.UntilConverged()
		if lambda > 0 {
			stop = gdkit.GapBelow(1e-8)
		}
		run, err := solver.solve(model, append([]gdkit.Option{stop}, opts...))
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
		v.Mean = append(v.Mean, mean)
		v.StdErr = append(v.StdErr, spread/math.Sqrt(float64(len(each))))
	}
	best := floats.MinIdx(v.Mean)
	v.Best = v.Lambdas[best]
	v.OneStdErr = v.Best
	limit := v.Mean[best] + v.StdErr[best]
	simplest := slices.IndexFunc(v.Mean[:best], func(mean float64) bool { return mean <= limit })
	if simplest >= 0 {
		v.OneStdErr = v.Lambdas[simplest]
	}
}
