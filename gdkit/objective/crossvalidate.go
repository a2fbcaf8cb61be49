package objective

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// CrossValidate divides the rows into folds, and for each fold solves the path of penalties on the
// training rows and measures the model's own loss on the held-out ones.
//
// A penalty is on the scale of this model, ready for [Model.WithL1] or [Model.WithRidge]. If the
// model's columns are standardised, each fold is standardised afresh on its own training rows, so
// that it learns nothing from the rows held out. Columns in other units are left as they are.
//
// Folds run side by side, each on a copy of the data. Each run stops at a duality gap of 1e-8 of
// its value; opts apply after that. If a [gdkit.Context] ends, so does the whole, with an error.
func (m *Model) CrossValidate(folds Folds, opts ...gdkit.Option) (*Validation, error) {
	c, err := m.newCrossValidation(folds, opts)
	if err != nil {
		return nil, err
	}
	lambdas := m.lambdas(folds.Lambdas, c.Ridge)
	if len(lambdas) == 0 {
		return nil, errors.New("there is no penalty to try: Folds.Lambdas is empty")
	}
	if err := c.try(lambdas); err != nil {
		return nil, err
	}
	if folds.Lambdas == nil {
		if err := c.extendGrid(); err != nil {
			return nil, err
		}
	}
	return c.result, nil
}

// A crossValidation is the state of one call of [Model.CrossValidate].
type crossValidation struct {
	Folds
	model           *Model
	opts            []gdkit.Option
	standardization glm.Standardization

	folds   []Fold
	weights []float64   // of each fold's held-out rows
	starts  [][]float64 // each fold's latest solution, from which its next fit starts

	trials []trial // from the largest penalty down
	result *Validation

	counting    sync.Mutex
	done, total int // fits
}

func (m *Model) newCrossValidation(folds Folds, opts []gdkit.Option) (*crossValidation, error) {
	if err := m.Validate(len(m.Zero())); err != nil {
		return nil, err
	}
	loss := m.p.Loss.Traits()
	if !m.p.HasSolver() {
		return nil, fmt.Errorf("the %s loss has no solver, so it cannot be cross-validated", loss.Name)
	}
	if folds.Ridge && folds.L1 {
		return nil, errors.New("only one of Folds.Ridge and Folds.L1 may be set")
	}
	folds.Ridge = folds.Ridge || !folds.L1 && m.p.SmoothLoss() == nil
	divided, err := folds.divide(&m.p)
	if err != nil {
		return nil, err
	}
	c := &crossValidation{
		Folds:   folds,
		model:   m,
		opts:    opts,
		folds:   divided,
		weights: make([]float64, len(divided)),
		starts:  slices.Repeat([][]float64{m.Zero()}, len(divided)),
		result:  &Validation{Measure: m.name, Fold: m.foldOfEachRow(divided)},
	}
	if folds.Preprocess == nil {
		c.standardization = m.p.Standardization()
		c.result.Standardized = c.standardization.Scaled
	}
	if loss.LeastSquares {
		c.result.Measure = "mean squared error"
	}
	return c, nil
}

// foldOfEachRow returns [Validation.Fold].
func (m *Model) foldOfEachRow(folds []Fold) []int {
	x, _ := m.p.Given()
	foldOf := make([]int, x.Rows)
	for i := range m.p.Rows {
		foldOf[m.p.GivenRow(i)] = -1
	}
	for k, fold := range folds {
		for _, row := range fold.HeldOut {
			foldOf[row] = k
		}
	}
	return foldOf
}

// try fits every fold at some more penalties, and brings the result up to date.
func (c *crossValidation) try(lambdas []float64) error {
	trials := make([]trial, len(lambdas))
	for l, lambda := range lambdas {
		trials[l] = trial{lambda: lambda, errors: make([]float64, len(c.folds))}
	}
	c.total += len(c.folds) * len(lambdas)
	failures := make([]error, len(c.folds))
	kernel.InParallel(len(c.folds), func(k int) { failures[k] = c.solveFold(k, trials) })
	if err := cmp.Or(failures...); err != nil {
		return err
	}
	c.trials = append(c.trials, trials...)
	slices.SortStableFunc(c.trials, func(a, b trial) int { return cmp.Compare(b.lambda, a.lambda) })
	c.result.summarize(c.trials, c.weights)
	return nil
}

// solveFold sets the error of fold k in each trial.
func (c *crossValidation) solveFold(k int, trials []trial) error {
	train, test, err := c.problemsOf(c.folds[k])
	if err != nil {
		return err
	}
	c.weights[k] = test.Total()
	if test.Loss.Traits().LeastSquares {
		test = test.Scaled(2) // the loss is half of the squared error
	}
	parts := modelParts{name: c.model.name, penalties: c.model.penalties, p: *train}
	solver := newModel(parts).pathSolver()
	defer solver.end()
	solver.w = c.starts[k]
	withPenalty := solver.WithL1
	if c.Ridge {
		withPenalty = solver.WithRidge
	}
	for _, t := range trials {
		stop := gdkit.UntilConverged()
		if t.lambda > 0 {
			stop = gdkit.GapBelow(1e-8)
		}
		run, err := solver.solve(withPenalty(t.lambda), append([]gdkit.Option{stop}, c.opts...))
		if err != nil {
			return err
		}
		if run.Status() == gdkit.Cancelled {
			return errors.New("a fit of the cross-validation was " + run.Reason())
		}
		t.errors[k] = test.ValueGrad(nil, run.Last())
		c.count(run)
	}
	c.starts[k] = solver.w
	return nil
}

// problemsOf returns the problem on a fold's training rows, and the mean loss on its held-out rows.
func (c *crossValidation) problemsOf(fold Fold) (train, test *glm.Problem, err error) {
	whole := &c.model.p
	if c.Preprocess != nil {
		whole, err = whole.WithMatrix(c.Preprocess(slices.Clone(fold.Training)))
		if err != nil {
			return nil, nil, fmt.Errorf("in what Folds.Preprocess returned, %w", err)
		}
	}
	train, test = whole.Fold(fold.Training, fold.HeldOut, c.standardization)
	return train, test, nil
}

func (c *crossValidation) count(run *gdkit.Run) {
	c.counting.Lock()
	defer c.counting.Unlock()
	if !run.Converged() {
		c.result.Unconverged++
	}
	c.done++
	if c.Progress != nil {
		c.Progress(c.done, c.total)
	}
}
