package glm

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// ValueGrad returns the value at w, and stores a subgradient in dst unless that
// is nil. At a zero coefficient the L1 penalty contributes 0.
func (p *Problem) ValueGrad(dst, w []float64) float64 {
	intercept, beta := p.Split(w)
	var grad []float64
	if dst != nil {
		grad = dst[p.offset():len(w)]
	}
	sum, slopeSum := p.pass(grad, beta, func(z []float64, from int) float64 { return p.price(z, from, intercept) })
	return p.assemble(dst, w, sum, slopeSum)
}

// price is the problem's [pricing], for predictions that lack their intercept.
func (p *Problem) price(z []float64, from int, intercept float64) (sum float64) {
	if p.weights == nil {
		return p.Loss.Apply(z, p.y[from:], intercept)
	}
	for i, weight := range p.weights[from:][:len(z)] {
		sum += weight * p.Loss.Apply(z[i:i+1], p.y[from+i:], intercept)
		z[i] *= weight
	}
	return sum
}

// assemble returns the value from what a pass found, and makes dst the gradient if it has the pass's own.
func (p *Problem) assemble(dst, w []float64, sum, slopeSum float64) float64 {
	_, beta := p.Split(w)
	if dst != nil {
		grad := dst[p.offset():len(w)]
		kernel.Scale(grad, p.Weight, grad)
		if p.Intercept {
			dst[0] = p.Weight * slopeSum
		}
		p.addPenaltyGrad(grad, beta)
	}
	return p.Weight*sum + p.penalty(beta)
}

func (p *Problem) penalty(beta []float64) (sum float64) {
	if p.L1 != 0 {
		sum += p.L1 * floats.Norm(beta, 1)
	}
	if p.Ridge != 0 {
		sum += p.Ridge / 2 * kernel.Dot(beta, beta)
	}
	return sum
}

func (p *Problem) addPenaltyGrad(grad, beta []float64) {
	if p.Ridge != 0 {
		kernel.Axpy(grad, p.Ridge, beta)
	}
	p.addL1Grad(grad, beta, 1)
}

func (p *Problem) addL1Grad(grad, beta []float64, factor float64) {
	if p.L1 != 0 {
		for j, b := range beta {
			if b != 0 {
				grad[j] += factor * p.L1 * kernel.Sign(b)
			}
		}
	}
}

func (p *Problem) predict(w []float64, i int) float64 {
	intercept, beta := p.Split(w)
	return intercept + p.row(i).Dot(beta)
}

// addRow adds c times row i, with its leading 1 if there is an intercept, to dst.
func (p *Problem) addRow(dst []float64, c float64, i int) {
	if p.Intercept {
		dst[0] += c
	}
	p.row(i).AddTo(dst[p.offset():], c)
}

// TermGrad stores factor times the gradient of term i, where the problem is the mean of its terms.
func (p *Problem) TermGrad(dst, w []float64, i int, factor float64) {
	c := factor * p.Weight * p.weightOf(i) * float64(p.Rows) * p.Loss.slope(p.predict(w, i), p.y[i], 0)
	if p.Intercept {
		dst[0], dst, w = c, dst[1:], w[1:]
	}
	if row := p.row(i); row.At == nil {
		kernel.Mix(dst, c, row.Values, factor*p.Ridge, w)
	} else {
		kernel.Scale(dst, factor*p.Ridge, w)
		row.AddTo(dst, c)
	}
	p.addL1Grad(dst, w, factor)
}

// Prefetch asks the processor to start loading the rows that follow order[turn]. It waits
// for a page that it has not seen lately, but for many as long as for one, so it looks those up in batches.
func (p *Problem) Prefetch(order []int, turn int) {
	const batch, ahead = 32, 4
	if turn%batch == 0 && p.sparse == nil {
		rows := order[min(turn+batch, len(order)):min(turn+2*batch, len(order))]
		kernel.PrefetchAt(p.x, p.stride, rows)
		kernel.PrefetchAt(p.x[p.Cols-1:], p.stride, rows)
		kernel.PrefetchAt(p.y, 1, rows)
	}
	if turn+ahead < len(order) {
		p.row(order[turn+ahead]).Prefetch()
	}
}

// GradToward stores the subgradient at w that reaches furthest along direction.
func (p *Problem) GradToward(dst, w, direction []float64) {
	clear(dst)
	for i, y := range p.y {
		p.addRow(dst, p.Weight*p.weightOf(i)*p.Loss.slope(p.predict(w, i), y, p.predict(direction, i)), i)
	}
	p.addPenaltyGrad(dst[p.offset():], w[p.offset():])
	for j := p.offset(); j < len(w); j++ {
		if w[j] == 0 {
			dst[j] += p.L1 * kernel.Sign(direction[j])
		}
	}
}

// CurvedRow adds to dst row i of the J for which the Hessian of the loss at w is Weight·JᵀJ.
func (p *Problem) CurvedRow(dst, w []float64, i int) {
	root := math.Sqrt(p.weightOf(i))
	if p.Loss == Logistic {
		root *= 0.5 / math.Cosh(p.predict(w, i)/2)
	}
	p.addRow(dst, root, i)
}

// Hess stores the Hessian of a problem that has no kinks.
func (p *Problem) Hess(dst *mat.SymDense, w []float64) {
	dst.Zero()
	block := mat.NewDense(blockRows, p.Dim(), nil)
	for from := 0; from < p.Rows; from += blockRows {
		block.Zero()
		for i := from; i < min(from+blockRows, p.Rows); i++ {
			p.CurvedRow(block.RawRowView(i-from), w, i)
		}
		dst.SymRankK(dst, p.Weight, block.T())
	}
	for j := p.offset(); j < p.Dim(); j++ {
		dst.SetSym(j, j, dst.At(j, j)+p.Ridge)
	}
}

// NumResiduals returns the length of r where the problem is ½‖r‖², and otherwise 0.
func (p *Problem) NumResiduals() int {
	switch {
	case p.Loss != Squared || p.L1 != 0 || !p.Fits(p.Dim()):
		return 0
	case p.Ridge != 0:
		return p.Rows + p.Cols
	}
	return p.Rows
}

// Residuals stores the r for which the gradient of a problem without L1 is Jᵀr.
// For the squared loss the value is ½‖r‖² too.
func (p *Problem) Residuals(dst, w []float64) {
	for i, y := range p.y {
		dst[i] = math.Sqrt(p.Weight*p.weightOf(i)) * p.Loss.slope(p.predict(w, i), y, 0)
	}
	if p.Ridge != 0 {
		kernel.Scale(dst[p.Rows:], math.Sqrt(p.Ridge), w[p.offset():])
	}
}

// Jacobian stores the J that goes with [Problem.Residuals].
func (p *Problem) Jacobian(dst *mat.Dense) {
	dst.Zero()
	for i := range p.Rows {
		p.addRow(dst.RawRowView(i), math.Sqrt(p.Weight*p.weightOf(i)), i)
	}
	for j := 0; p.Ridge != 0 && j < p.Cols; j++ {
		dst.Set(p.Rows+j, p.offset()+j, math.Sqrt(p.Ridge))
	}
}
