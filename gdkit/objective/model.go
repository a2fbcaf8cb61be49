package objective

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A Model is a loss of the predictions Xw against y, plus any penalties. X has
// one row for each observation.
//
// A *mat.Dense, or a view of one, is held and not copied, so leave it unchanged
// while the model is in use. A [mat.NonZeroDoer], such as a datasets.Sparse, is taken as
// sparse: only its entries are read and kept. Any other matrix is copied.
type Model struct {
	holder
	p         glm.Problem
	name      string
	mean      float64 // the weight that the rows share, or 0 if the loss is a sum
	minimizer func() []float64
}

func newModel(name string, mean float64, p glm.Problem) *Model {
	if mean != 0 {
		p.Weight = mean / p.Total()
	}
	m := &Model{p: p, name: name, mean: mean}
	m.minimizer = sync.OnceValue(m.solve)
	m.holder = known.Hold(m, m.describe())
	return m
}

// describe returns what is known of the model, in the form that wrappers and solvers read.
func (m *Model) describe() *known.Form {
	f := &known.Form{Name: m.String(), Variables: m.Variables(), Check: m.p.ValidateAllButX, Value: m.Value, Grad: m.Grad}
	if !m.p.Fits(m.p.Dim()) {
		return f
	}
	f.Dim, f.Model, f.Fits = m.p.Dim(), &m.p, []known.Fit{{Problem: &m.p}}
	f.Both, f.Toward, f.Hessian = m.ValueGrad, m.GradToward, m.Hess
	f.Convex, f.L, f.Rho, f.Least, f.Solves = true, m.Smoothness, m.Lipschitz, m.Minimizer, true
	f.Terms = &known.Terms{Count: m.Terms(), Grad: m.TermGrad, L: m.p.TermSmoothness}
	if m.p.Loss.Smooth() {
		if f.Split = (&known.Split{}); m.p.L1 != 0 {
			f.Split.Prox, f.Split.Smooth = m.Prox, sync.OnceValue(func() *known.Form { return known.Of(m.SmoothPart()) })
		}
	}
	if count := m.NumResiduals(); count > 0 {
		f.Squares = &known.Squares{Count: count, Residuals: m.Residuals, Jacobian: m.Jacobian}
	}
	return f
}

func meanLoss(name string, loss glm.Loss, weight float64, x mat.Matrix, y []float64) *Model {
	return newModel(name, weight, glm.Problem{Data: glm.NewData(x, y), Loss: loss})
}

// LeastSquares is ½‖Xw − y‖².
func LeastSquares(X mat.Matrix, y []float64) *Model {
	return newModel("½‖Xw − y‖²", 0, glm.Problem{Data: glm.NewData(X, y), Loss: glm.Squared, Weight: 1})
}

// Lasso is ½‖Xw − y‖² + λ‖w‖₁. scikit-learn's alpha is λ divided by the number of rows.
func Lasso(X mat.Matrix, y []float64, lambda float64) *Model {
	return LeastSquares(X, y).WithL1(lambda)
}

// SquaredLoss is the mean of (xᵢᵀw − yᵢ)², the empirical risk of Karagiannis's Example 26.
func SquaredLoss(X mat.Matrix, y []float64) *Model {
	return meanLoss("mean squared loss", glm.Squared, 2, X, y)
}

// AbsoluteLoss is the mean of |xᵢᵀw − yᵢ|.
func AbsoluteLoss(X mat.Matrix, y []float64) *Model {
	return meanLoss("mean absolute loss", glm.Absolute, 1, X, y)
}

// HingeLoss is the mean of max(0, 1 − yᵢ·xᵢᵀw), for labels −1 and +1.
func HingeLoss(X mat.Matrix, y []float64) *Model {
	return meanLoss("mean hinge loss", glm.Hinge, 1, X, y)
}

// LogisticLoss is the mean of log(1 + exp(−yᵢ·xᵢᵀw)), for labels −1 and +1.
func LogisticLoss(X mat.Matrix, y []float64) *Model {
	return meanLoss("mean logistic loss", glm.Logistic, 1, X, y)
}

func (m *Model) with(change func(p *glm.Problem)) *Model {
	p := m.p
	change(&p)
	return newModel(m.name, m.mean, p)
}

// WithL1 sets the penalty λ‖w‖₁.
func (m *Model) WithL1(lambda float64) *Model {
	return m.with(func(p *glm.Problem) { p.L1 = lambda })
}

// WithRidge sets the penalty (λ/2)‖w‖².
func (m *Model) WithRidge(lambda float64) *Model {
	return m.with(func(p *glm.Problem) { p.Ridge = lambda })
}

// WithIntercept adds a constant to every prediction. It is the first coordinate
// of w, and is not penalised.
func (m *Model) WithIntercept() *Model { return m.with(func(p *glm.Problem) { p.Intercept = true }) }

// WithWeights multiplies each row's loss by its weight, and makes a mean loss a weighted
// mean. So a weight of 2 is that row twice, and 0 leaves it out. nil gives every row the weight 1.
func (m *Model) WithWeights(weights []float64) *Model {
	return m.with(func(p *glm.Problem) {
		if p.Data != nil {
			p.Data = p.Weighted(weights)
		}
	})
}

// WithNames names the columns of X, for figures, tables and messages.
func (m *Model) WithNames(names []string) *Model {
	return m.with(func(p *glm.Problem) { p.Names = slices.Clone(names) })
}

// Zero returns the point with every coordinate 0, the usual start.
func (m *Model) Zero() []float64 { return make([]float64, max(1, m.p.Dim())) }

// Predict returns Xw, plus the intercept if there is one, for new rows X.
func (m *Model) Predict(X mat.Matrix, w []float64) ([]float64, error) {
	if err := m.Validate(len(w)); err != nil {
		return nil, err
	}
	x, err := glm.NewMatrix(X)
	if err != nil {
		return nil, err
	}
	if x.Cols != m.p.Cols {
		return nil, fmt.Errorf("the new X has %d columns, but the model has %d", x.Cols, m.p.Cols)
	}
	return x.Times(m.p.Split(w)), nil
}

// String returns the model's formula.
func (m *Model) String() string {
	name := cmp.Or(m.name, "f")
	if m.p.L1 != 0 {
		name += " + " + text.Short(m.p.L1) + "‖w‖₁"
	}
	if m.p.Ridge != 0 {
		name += " + " + text.Short(m.p.Ridge/2) + "‖w‖²"
	}
	return name
}

// Variables returns the names of the coordinates, or nil without [Model.WithNames].
func (m *Model) Variables() []string {
	if m.p.Intercept && m.p.Names != nil {
		return append([]string{"intercept"}, m.p.Names...)
	}
	return slices.Clone(m.p.Names)
}

// Validate implements [gdkit.Validator].
func (m *Model) Validate(dim int) error { return m.p.Validate(dim) }

// Value implements [gdkit.Objective].
func (m *Model) Value(w []float64) float64 { return m.ValueGrad(nil, w) }

// Grad implements [gdkit.Objective]. At a kink of a loss or of the L1 penalty, that term gives 0.
func (m *Model) Grad(dst, w []float64) { m.ValueGrad(dst, w) }

// ValueGrad implements [gdkit.ValueGrader], in one pass over X.
func (m *Model) ValueGrad(dst, w []float64) float64 {
	if !m.p.Fits(len(w)) {
		return notANumber(dst)
	}
	return m.p.ValueGrad(dst, w)
}

// GradToward implements [gdkit.Kinked].
func (m *Model) GradToward(dst, w, direction []float64) {
	if !m.p.Fits(len(w)) {
		notANumber(dst)
		return
	}
	m.p.GradToward(dst, w, direction)
}

// Convex implements [gdkit.Convex].
func (m *Model) Convex() bool { return true }

// Smoothness implements [gdkit.Smooth].
func (m *Model) Smoothness() float64 { return m.p.Smoothness() }

// Lipschitz implements [gdkit.Lipschitz].
func (m *Model) Lipschitz() float64 { return m.p.Lipschitz() }

// Minimizer implements [gdkit.Solved] by solving the problem, once. It is nil for
// a hinge or absolute loss with an L1 penalty, and if the solver does not converge.
func (m *Model) Minimizer() []float64 {
	if m.minimizer == nil {
		return nil
	}
	return slices.Clone(m.minimizer())
}

func (m *Model) solve() []float64 {
	if !m.p.HasSolver() {
		return nil
	}
	var method gdkit.Method = gdkit.CoordinateDescent{}
	steps := 20_000
	if m.p.Loss.Smooth() && m.p.L1 == 0 && m.p.Dim() <= 500 {
		method, steps = gdkit.Newton{}, 100
	}
	run, err := gdkit.Minimize(m, m.Zero(), method, gdkit.UntilConverged(), gdkit.MaxSteps(steps))
	if err != nil || !run.Converged() {
		return nil
	}
	return run.Last()
}

// Hess implements [gdkit.Hessian], for a model with no kink.
func (m *Model) Hess(dst *mat.SymDense, w []float64) bool {
	ok := m.p.Loss.Smooth() && m.p.L1 == 0 && m.p.Fits(len(w))
	if ok {
		m.p.Hess(dst, w)
	}
	return ok
}

// SmoothPart implements [gdkit.Composite]: it is the model without its L1 penalty.
func (m *Model) SmoothPart() gdkit.Objective {
	if !m.p.Loss.Smooth() {
		return nil
	}
	return m.WithL1(0)
}

// Prox implements [gdkit.Composite]: it is the soft threshold.
func (m *Model) Prox(w []float64, step float64) {
	if m.p.Fits(len(w)) {
		_, beta := m.p.Split(w)
		softThreshold(beta, step*m.p.L1)
	}
}

// Terms implements [gdkit.FiniteSum]. Each term carries the whole penalty.
func (m *Model) Terms() int {
	if !m.p.Fits(m.p.Dim()) {
		return 0
	}
	return m.p.Rows
}

// TermGrad implements [gdkit.FiniteSum].
func (m *Model) TermGrad(dst, w []float64, i int) {
	if !m.p.Fits(len(w)) {
		notANumber(dst)
		return
	}
	m.p.TermGrad(dst, w, i, 1)
}

// NumResiduals implements [gdkit.SumOfSquares].
func (m *Model) NumResiduals() int { return m.p.NumResiduals() }

// Residuals implements [gdkit.SumOfSquares].
func (m *Model) Residuals(dst, w []float64) {
	if !m.p.Fits(len(w)) {
		notANumber(dst)
		return
	}
	m.p.Residuals(dst, w)
}

// Jacobian implements [gdkit.SumOfSquares].
func (m *Model) Jacobian(dst *mat.Dense, _ []float64) {
	if m.p.Fits(m.p.Dim()) {
		m.p.Jacobian(dst)
	}
}

// Gap returns the duality gap at w, an upper bound on f(w) − min f. It is +Inf unless the
// loss is squared or logistic and has a penalty, or is hinge or absolute and has a ridge alone. For
// those two it takes as long as solving the problem does.
func (m *Model) Gap(w []float64) float64 {
	grad := make([]float64, len(w))
	if value := m.ValueGrad(grad, w); kernel.Finite(value) && m.p.ValidateAllButX(len(w)) == nil && m.p.HasGap() {
		return m.p.Certifier(func() {})(w, value, grad)
	}
	return math.Inf(1)
}

// LambdaMax returns the least L1 penalty at which 0 is optimal for every
// coefficient. It is NaN for the hinge and absolute losses, and for malformed data.
func (m *Model) LambdaMax() float64 {
	if !m.p.Loss.Smooth() || !m.p.Fits(m.p.Dim()) {
		return math.NaN()
	}
	return m.p.LambdaMax()
}
