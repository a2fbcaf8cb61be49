package glm

import "github.com/gdkit-go/gdkit/internal/numeric/kernel"

// ValueGrad returns the value at w, and stores a subgradient in dst unless that
// is nil. At a zero coefficient a penalty's kink contributes 0.
func (p *Problem) ValueGrad(dst, w []float64) float64 {
	intercept, beta := p.Split(w)
	var grad []float64
	if dst != nil {
		grad = dst[p.offset():len(w)]
	}
	sum, slopeSum := p.pass(grad, beta, func(z []float64, from int) float64 {
		return p.lossAndSlopes(z, from, intercept)
	})
	return p.assemble(dst, w, sum, slopeSum)
}

// lossAndSlopes is the problem's [blockLoss], for predictions that lack their intercept.
func (p *Problem) lossAndSlopes(z []float64, from int, intercept float64) (sum float64) {
	if p.weights == nil {
		return p.Loss.SumAndSlopes(z, p.y[from:], intercept)
	}
	for i, weight := range p.weights[from:][:len(z)] {
		sum += weight * p.Loss.SumAndSlopes(z[i:i+1], p.y[from+i:], intercept)
		z[i] *= weight
	}
	return sum
}

// assemble returns the value from the sums that a pass found. Unless dst is nil it holds
// Xᵀ·slopes, and becomes the gradient.
func (p *Problem) assemble(dst, w []float64, sum, slopeSum float64) float64 {
	_, beta := p.Split(w)
	if dst != nil {
		grad := dst[p.offset():len(w)]
		p.Penalty.addGrad(grad, grad, p.Weight, 1, beta)
		if p.Intercept {
			dst[0] = p.Weight * slopeSum
		}
	}
	return p.Weight*sum + p.Penalty.value(beta)
}

func (p *Problem) predict(w []float64, i int) float64 {
	intercept, beta := p.Split(w)
	if p.sparse != nil {
		return intercept + p.sparse.Row(i).Dot(beta)
	}
	// The row comes second, since Dot prefetches beyond its first vector.
	return intercept + kernel.Dot(beta, p.denseRow(i))
}

// addRow adds c times row i, with its leading 1 if there is an intercept, to dst.
func (p *Problem) addRow(dst []float64, c float64, i int) {
	if p.Intercept {
		dst[0] += c
	}
	p.row(i).AddTo(dst[p.offset():], c)
}

// GradToward stores the subgradient at w that reaches furthest along direction.
func (p *Problem) GradToward(dst, w, direction []float64) {
	clear(dst)
	for i, y := range p.y {
		slope := p.Loss.Slope(p.predict(w, i), y, p.predict(direction, i))
		p.addRow(dst, p.Weight*p.weightOf(i)*slope, i)
	}
	grad := dst[p.offset():]
	p.Penalty.addGrad(grad, grad, 1, 1, w[p.offset():])
	for i := range w {
		if w[i] == 0 {
			dst[i] += p.termAt(i).Kink * kernel.Sign(direction[i])
		}
	}
}
