// Package glm computes with generalised linear models: a loss on the predictions Xw, plus
// penalties. Package objective presents them.
//
// Each loss and each penalty is a type in a file of its own; loss.go and penalty.go have the
// interfaces. solver.go begins the way to the minimum, and certificate.go proves a point optimal.
package glm

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Problem is Weight·Σ weightᵢ·Loss(b + xᵢᵀβ, yᵢ) + Penalty(β).
// Its point w is β, or (b, β) with an intercept.
type Problem struct {
	*Data
	Loss      Loss
	Weight    float64
	Penalty   Regulariser
	Intercept bool
	Names     []string   // of X's columns, or nil
	WarmStart *WarmStart // nil unless the problem is one of a path

	interceptBounds *Term // nil if the intercept is free
}

// Scaled returns the problem multiplied by c, which is not negative.
func (p *Problem) Scaled(c float64) *Problem {
	scaled := *p
	scaled.Weight = c * p.Weight
	scaled.Penalty = p.Penalty.scaled(c)
	return &scaled
}

// InBox returns the problem with bounds on each coordinate of w. The solver and the gap keep
// to them. The value does not look at them.
func (p *Problem) InBox(bounds func(i int) (lower, upper float64)) *Problem {
	terms := make([]Term, p.Dim())
	for i := range terms {
		terms[i].Lower, terms[i].Upper = bounds(i)
	}
	if p.Intercept && terms[0].bounded() && p.SmoothLoss() == nil { // the dual's intercept is free
		p = p.interceptAsColumn()
	}
	boxed := *p
	boxed.Penalty = p.Penalty.plus(terms[p.offset():])
	if p.Intercept && terms[0].bounded() {
		boxed.interceptBounds = new(p.termAt(0).plus(terms[0]))
	}
	return &boxed
}

// Plus returns the problem with one more [Term] on every coordinate of w, the intercept included.
func (p *Problem) Plus(kink, curvature float64) *Problem {
	sum := *p.interceptAsColumn()
	sum.Penalty = sum.Penalty.plus([]Term{unbounded(kink, curvature)})
	return &sum
}

// interceptAsColumn returns the same function of w, with a column of ones for any intercept.
func (p *Problem) interceptAsColumn() *Problem {
	if !p.Intercept {
		return p
	}
	terms := make([]Term, p.Dim())
	for i := range terms {
		terms[i] = p.termAt(i)
	}
	return &Problem{Data: p.ones(), Loss: p.Loss, Weight: p.Weight, Penalty: fromTerms(terms, nil)}
}

// termAt returns the penalty on coordinate i of w.
func (p *Problem) termAt(i int) Term {
	switch {
	case i >= p.offset():
		return p.Penalty.term(i - p.offset())
	case p.interceptBounds != nil:
		return *p.interceptBounds
	}
	return unbounded(0, 0)
}

// SmoothLoss returns the loss, or nil if it is not smooth.
func (p *Problem) SmoothLoss() SmoothLoss {
	smooth, _ := p.Loss.(SmoothLoss)
	return smooth
}

// Smooth reports whether neither the loss nor a penalty has a kink.
func (p *Problem) Smooth() bool { return p.SmoothLoss() != nil && p.Penalty.Smooth() }

// Dim returns the length of the problem's points.
func (p *Problem) Dim() int {
	if p.Data == nil {
		return 0
	}
	return p.Cols + p.offset()
}

// offset returns the index in w of the first coefficient.
func (p *Problem) offset() int {
	if p.Intercept {
		return 1
	}
	return 0
}

// Split returns the intercept of w, or 0, and its coefficients.
func (p *Problem) Split(w []float64) (intercept float64, coefficients []float64) {
	if p.Intercept {
		return w[0], w[1:]
	}
	return 0, w
}

// Accepts reports whether the problem can be evaluated at points of this length at all.
func (p *Problem) Accepts(dim int) bool {
	return p.Data != nil && p.err == nil && p.Penalty.err == nil && dim == p.Dim()
}

// Validate says what is wrong with the problem, or with points of this length.
func (p *Problem) Validate(dim int) error {
	if err := p.ValidateAllButX(dim); err != nil {
		return err
	}
	return p.given.x.checkEntries()
}

// ValidateAllButX is [Problem.Validate] without reading the numbers in X.
func (p *Problem) ValidateAllButX(dim int) error {
	switch {
	case p.Data == nil:
		return errors.New("the Model is empty; make one with a constructor such as objective.LeastSquares")
	case p.err != nil:
		return p.err
	case p.Penalty.err != nil:
		return p.Penalty.err
	case p.Names != nil && len(p.Names) != p.Cols:
		return fmt.Errorf("there are %d names for the %d columns of X", len(p.Names), p.Cols)
	case dim != p.Dim() && p.Intercept:
		const format = "the start has length %d, but the intercept and the %d columns of X make %d"
		return fmt.Errorf(format, dim, p.Cols, p.Dim())
	case dim != p.Dim():
		return fmt.Errorf("the start has length %d, but X has %d columns", dim, p.Cols)
	}
	if i := kernel.FirstNonFinite(p.given.y); i >= 0 {
		return fmt.Errorf("the data have y[%d] = %v", i, p.given.y[i])
	}
	return p.validateLabels()
}

func (p *Problem) validateLabels() error {
	traits := p.Loss.Traits()
	if !traits.Labelled {
		return nil
	}
	i := slices.IndexFunc(p.y, func(y float64) bool { return y*y != 1 })
	if i < 0 {
		return nil
	}
	// Labels such as 0 and 1 pass for a quantity, which standardising then centres.
	advice := ""
	if len(slices.Compact(slices.Sorted(slices.Values(p.y)))) == 2 {
		advice = "; y has two values, so say which is +1, by Spec.Positive for a table" +
			" or WithPositive for sparse data"
	}
	const format = "the label y[%d] is %v, but the %s loss needs labels -1 and +1%s"
	return fmt.Errorf(format, p.GivenRow(i), p.y[i], traits.Name, advice)
}

// origin returns the point within the bounds that is nearest to 0.
func (p *Problem) origin() []float64 { return p.project(make([]float64, p.Dim())) }

// project moves w within the bounds, and returns it.
func (p *Problem) project(w []float64) []float64 {
	for i := range w {
		term := p.termAt(i)
		w[i] = kernel.Clamp(w[i], term.Lower, term.Upper)
	}
	return w
}
