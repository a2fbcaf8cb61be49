package objective

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/known"
)

// A Model is a loss of the predictions Xw against y, plus any penalties. X has
// one row for each observation.
//
// A *mat.Dense, or a view of one, is held and not copied, so leave it unchanged
// while the model is in use. A [mat.NonZeroDoer], such as a datasets.Sparse, is taken as
// sparse: only its entries are read and kept. Any other matrix is copied.
type Model struct {
	holder
	modelParts
	minimizer func() []float64
}

// modelParts are what a model is made from.
type modelParts struct {
	name       string  // of the loss
	meanFactor float64 // multiplies the mean of the losses; 0 if they are summed instead
	penalties  []glm.Penalty
	p          glm.Problem
}

func newModel(parts modelParts) *Model {
	m := &Model{modelParts: parts}
	if m.meanFactor != 0 {
		m.p.Weight = m.meanFactor / m.p.Total()
	}
	if m.p.Data != nil {
		m.p.Penalty = glm.NewRegulariser(m.p.Cols, m.penalties...)
	}
	m.minimizer = sync.OnceValue(m.solve)
	m.holder = known.Hold(m, m.describe())
	return m
}

// describe returns what is known of the model, in the form that wrappers and methods read.
func (m *Model) describe() *known.Properties {
	f := &known.Properties{
		Name:      m.String(),
		Variables: m.Variables(),
		Check:     m.p.ValidateAllButX,
		Value:     m.Value,
		Grad:      m.Grad,
	}
	if !m.wellFormed() {
		return f
	}
	f.Dim = m.p.Dim()
	f.Model = &m.p
	f.Data = []known.DataLoss{known.NewDataLoss(&m.p)}
	f.FusedValueGrad = m.ValueGrad
	f.OneSidedGrad = m.GradToward
	f.Hessian = m.Hess
	f.Convex = true
	f.L = m.Smoothness
	f.Rho = m.Lipschitz
	f.Minimizer = m.Minimizer
	f.MinimizerSolves = true
	f.Terms = &known.Terms{
		Count:    m.p.Rows,
		Grad:     m.p.BatchGrad,
		Step:     m.p.BatchStep,
		Prefetch: m.p.Prefetch,
		L:        m.p.TermSmoothness,
	}
	if m.p.Smooth() {
		f.Split = &known.Split{}
	} else if m.p.SmoothLoss() != nil {
		smooth := sync.OnceValue(func() *known.Properties { return known.Of(m.SmoothPart()) })
		f.Split = &known.Split{Smooth: smooth, Prox: m.Prox, Separable: true}
	}
	if count := m.NumResiduals(); count > 0 {
		f.Squares = &known.Squares{Count: count, Residuals: m.Residuals, Jacobian: m.Jacobian}
	}
	return f
}

func (m *Model) wellFormed() bool { return m.p.Accepts(m.p.Dim()) }

func (m *Model) with(change func(p *glm.Problem)) *Model {
	parts := m.modelParts
	change(&parts.p)
	return newModel(parts)
}

// withPenalty adds a penalty, in place of any other of its type. They are kept in the order of
// their types' names, so that the model's formula does not depend on the order of the calls.
func (m *Model) withPenalty(penalty glm.Penalty) *Model {
	kind := func(p glm.Penalty) string { return reflect.TypeOf(p).String() }
	parts := m.modelParts
	parts.penalties = slices.DeleteFunc(slices.Clone(m.penalties), func(p glm.Penalty) bool {
		return kind(p) == kind(penalty)
	})
	parts.penalties = append(parts.penalties, penalty)
	slices.SortFunc(parts.penalties, func(a, b glm.Penalty) int { return cmp.Compare(kind(a), kind(b)) })
	return newModel(parts)
}

// WithIntercept adds a constant to every prediction. It is the first coordinate
// of w, and is not penalised.
func (m *Model) WithIntercept() *Model { return m.with(func(p *glm.Problem) { p.Intercept = true }) }

// WithWeights multiplies each row's loss by its weight, and makes a mean loss a weighted mean.
// So a weight of 2 is that row twice. nil gives every row the weight 1.
//
// A weight of 0 leaves the row out, so that it is neither a term nor a residual of the model.
// The model then keeps a copy of the other rows.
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
	for _, penalty := range m.penalties {
		if formula := penalty.String(); formula != "" {
			name += " + " + formula
		}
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
