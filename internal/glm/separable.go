package glm

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/quadratic"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

// mayLackMinimum reports whether some data would leave the problem without a minimiser. Only a
// loss that is never least can, and a penalty holds all but the intercept.
func (p *Problem) mayLackMinimum() bool {
	return p.Loss.Traits().Unattained && (!p.Penalty.allCoercive || p.oneClass())
}

// oneClass reports whether there is no minimum because the intercept alone fits every label.
func (p *Problem) oneClass() bool {
	if !p.Intercept || !p.Loss.Traits().Unattained {
		return false
	}
	label := p.onlyLabel()
	return label != 0 && math.IsInf(p.termAt(0).boundAgainst(-label), 0)
}

func (d *Data) findOnlyLabel() (label float64) {
	for _, y := range d.y {
		if label*y < 0 {
			return 0
		}
		label = y
	}
	return label
}

// runsAway reports whether the point is on its way to infinity, since there is no minimum. That is
// slow to prove, so it asks only if the usual steps were not enough and a row's loss is vanishing.
func (s *descent) runsAway() bool {
	const usualSteps, vanishing = 2, 1e-6
	if !s.mayLackMinimum() || s.steps < usualSteps {
		return false
	}
	if s.leastRowLoss(s.at.w) > vanishing*s.Weight*s.total/float64(s.Rows) {
		return false
	}
	return s.oneClass() || s.Separates(s.at.w) || s.isSeparable()
}

// leastRowLoss returns the least that any row adds to the value. If the classes are separable,
// the value can fall by at least that much.
func (p *Problem) leastRowLoss(w []float64) float64 {
	z := p.Times(p.Split(w))
	least := math.Inf(1)
	for i := range z {
		least = min(least, p.lossAndSlopes(z[i:i+1], i, 0))
	}
	return p.Weight * least
}

// margins returns each row's label times its prediction.
func (p *Problem) margins(w []float64) []float64 {
	margins := p.Times(p.Split(w))
	floats.Mul(margins, p.y)
	return margins
}

// Separates reports whether there is no minimum because going along direction improves some
// row's margin and harms none.
func (p *Problem) Separates(direction []float64) bool {
	if !p.Loss.Traits().Unattained || !p.Penalty.Zero() || p.interceptBounds != nil {
		return false
	}
	margins := p.margins(direction)
	return floats.Min(margins) >= 0 && floats.Max(margins) > 0 && kernel.FirstNonFinite(margins) < 0
}

// separable reports whether some direction improves a row's margin and harms none, while it
// raises no penalty and meets no bound.
//
// Let aᵢ be row i times its label. By Stiemke's lemma there is such a direction unless some sum of
// the aᵢ with positive multiples is 0. So it finds the shortest sum whose multiples are at least 1,
// by non-negative least squares. Unless that sum is 0, it is such a direction.
func (p *Problem) separable(checkContext func()) bool {
	const (
		onPlane = 1e-12 // the largest cosine between the direction and a row that lies on the plane
		clearly = 1e-9  // the least for a row that does not
	)
	if !p.mayLackMinimum() {
		return false
	}
	if centring := p.newCentring(); centring != nil {
		centred := *p
		centred.Data = centring.data
		p = &centred
	}
	q := p.interceptAsColumn().shortestSum(checkContext)
	direction := q.Residual.Values
	squaredLength := func() (sum float64) {
		for j, x := range direction {
			if x != 0 {
				sum += x * x / q.Weights[j]
			}
		}
		return sum
	}
	// The sum is at least as long as any row's margin along a direction of length 1.
	q.Solve(q.Sweep(), clearly/100)
	if squaredLength() < clearly*clearly {
		return false
	}
	q.Solve(q.Sweep(), 0)
	length := math.Sqrt(squaredLength())
	improves := false
	for k, c := range q.Coordinates {
		margin := c.Dot(direction)
		if c.High == 0 {
			margin = -margin
		}
		product := length * math.Sqrt(c.Norm)
		if !(margin >= -onPlane*product) {
			return false
		}
		improves = improves || k < p.Rows && margin > clearly*product
	}
	return improves
}

// shortestSum returns the least squares of [Problem.separable], for a problem with no intercept.
// Its residual is the sum, with each column measured by its own size. Its unknowns are the
// multiples less 1, times the labels. After the rows comes one more for each bound.
func (p *Problem) shortestSum(checkContext func()) *quadratic.Problem {
	q := &quadratic.Problem{
		Weights:      make([]float64, p.Cols),
		Residual:     quadratic.Residual{Values: p.correlations(p.y)},
		Shuffle:      rand.New(rand.NewPCG(5, 6)),
		Factor:       &quadratic.Factor{},
		CheckContext: checkContext,
	}
	for j := range q.Weights {
		if size := p.columns().size(j); size > 0 && !p.Penalty.term(j).coercive() {
			q.Weights[j] = 1 / (size * size)
		}
	}
	floats.Mul(q.Residual.Values, q.Weights)
	add := func(v sparse.Vector, sign float64) {
		end := sign * math.Inf(1)
		c := quadratic.Coordinate{ID: len(q.Coordinates), Vector: v}
		c.Low, c.High = min(0, end), max(0, end)
		q.Measure(&c)
		q.Coordinates = append(q.Coordinates, c)
	}
	for i, label := range p.y {
		add(p.row(i), label)
	}
	for j := range p.Cols {
		term := p.Penalty.term(j)
		if kernel.Finite(term.Lower) {
			add(sparse.Unit(j), 1)
		} else if kernel.Finite(term.Upper) {
			add(sparse.Unit(j), -1)
		}
	}
	return q
}

// Saturated is told of a move that leaves the loss as it was. It reports whether the move changes
// some prediction all the same, as it can only for a row whose loss has fallen below rounding.
func (p *Problem) Saturated(move []float64) bool {
	return p.Loss.Traits().Unattained && floats.Norm(p.margins(move), math.Inf(1)) > 0.1
}
