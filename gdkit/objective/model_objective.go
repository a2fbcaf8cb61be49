package objective

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/converge"
	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

var _ interface {
	fullObjective
	gdkit.FiniteSum
} = (*Model)(nil)

// Validate implements [gdkit.Validator].
func (m *Model) Validate(dim int) error { return m.p.Validate(dim) }

// Value implements [gdkit.Objective].
func (m *Model) Value(w []float64) float64 { return m.ValueGrad(nil, w) }

// Grad implements [gdkit.Objective]. At a kink of a loss or of a penalty, that term gives 0.
func (m *Model) Grad(dst, w []float64) { m.ValueGrad(dst, w) }

// ValueGrad implements [gdkit.ValueGrader], in one pass over X.
func (m *Model) ValueGrad(dst, w []float64) float64 {
	if !m.p.Accepts(len(w)) {
		return notANumber(dst)
	}
	return m.p.ValueGrad(dst, w)
}

// GradToward implements [gdkit.Kinked].
func (m *Model) GradToward(dst, w, direction []float64) {
	if !m.p.Accepts(len(w)) {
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

// Minimizer implements [gdkit.Solved] by solving the problem, once. A duality gap certifies the
// point. It is nil if there is no minimiser, as for a logistic loss on classes that a plane
// separates, or if the gap does not close. [Model.Solve] says which.
func (m *Model) Minimizer() []float64 {
	if m.minimizer == nil {
		return nil
	}
	return slices.Clone(m.minimizer())
}

// Solve runs [gdkit.CoordinateDescent] from 0, with any options, and returns the minimiser. If the
// run does not converge, the error says why: for example, that the classes are separable.
func (m *Model) Solve(opts ...gdkit.Option) ([]float64, error) {
	opts = append([]gdkit.Option{gdkit.UntilConverged()}, opts...)
	run, err := gdkit.Minimize(m, m.Zero(), gdkit.CoordinateDescent{}, opts...)
	if err != nil {
		return nil, err
	}
	if !run.Converged() {
		return nil, errors.New("no minimiser was found (" + run.Reason() + ")")
	}
	return run.Last(), nil
}

func (m *Model) solve() []float64 {
	if m.Validate(m.p.Dim()) != nil || !m.p.HasSolver() {
		return nil
	}
	return m.p.Minimizer(converge.ValueTolerance)
}

// Hess implements [gdkit.Hessian], for a model with no kink.
func (m *Model) Hess(dst *mat.SymDense, w []float64) bool {
	if !m.p.Smooth() || !m.p.Accepts(len(w)) {
		return false
	}
	m.p.Hess(dst, w)
	return true
}

// SmoothPart implements [gdkit.Composite]: it is the model without the penalties that have kinks.
func (m *Model) SmoothPart() gdkit.Objective {
	if m.p.SmoothLoss() == nil {
		return nil
	}
	parts := m.modelParts
	parts.penalties = slices.DeleteFunc(slices.Clone(m.penalties), func(p glm.Penalty) bool {
		return !glm.IsSmooth(p)
	})
	return newModel(parts)
}

// Prox implements [gdkit.Composite]. For an L1 penalty it is the soft threshold.
func (m *Model) Prox(w []float64, step float64) {
	if m.p.Accepts(len(w)) {
		_, beta := m.p.Split(w)
		m.p.Penalty.Prox(beta, step)
	}
}

// Terms implements [gdkit.FiniteSum]. Each term carries the whole penalty.
func (m *Model) Terms() int {
	if !m.wellFormed() {
		return 0
	}
	return m.p.Rows
}

// TermGrad implements [gdkit.FiniteSum].
func (m *Model) TermGrad(dst, w []float64, i int) {
	if !m.p.Accepts(len(w)) {
		notANumber(dst)
		return
	}
	m.p.BatchGrad(dst, w, []int{i})
}

// NumResiduals implements [gdkit.SumOfSquares].
func (m *Model) NumResiduals() int { return m.p.NumResiduals() }

// Residuals implements [gdkit.SumOfSquares].
func (m *Model) Residuals(dst, w []float64) {
	if !m.p.Accepts(len(w)) {
		notANumber(dst)
		return
	}
	m.p.Residuals(dst, w)
}

// Jacobian implements [gdkit.SumOfSquares].
func (m *Model) Jacobian(dst *mat.Dense, _ []float64) {
	if m.wellFormed() {
		m.p.Jacobian(dst)
	}
}

// Gap returns the duality gap at w, an upper bound on f(w) − min f. For a smooth loss with
// a penalty it takes a pass or two over the data. For any other model it takes as long as solving
// the problem does, and is then the error itself.
func (m *Model) Gap(w []float64) float64 {
	grad := make([]float64, len(w))
	value := m.ValueGrad(grad, w)
	if !kernel.Finite(value) || m.p.ValidateAllButX(len(w)) != nil || !m.p.HasSolver() {
		return math.Inf(1)
	}
	return m.p.NewCertifier(func() {}).Gap(w, value, grad)
}

// LambdaMax returns the least L1 penalty at which 0 is optimal for every
// coefficient. It is NaN for the hinge and absolute losses, and for malformed data.
func (m *Model) LambdaMax() float64 {
	if m.p.SmoothLoss() == nil || !m.wellFormed() {
		return math.NaN()
	}
	return m.WithL1(0).p.LambdaMax()
}
