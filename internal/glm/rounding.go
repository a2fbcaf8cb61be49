package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// valueRounding estimates how much the value at w can change when y and the terms of each
// prediction are rounded. No method can be held to less.
func (p *Problem) valueRounding(w []float64) float64 {
	intercept, beta := p.Split(w)
	z := p.Times(intercept, beta)
	terms := p.squaredTerms(beta)
	// A point whose terms are far larger than its predictions need is not as good as can be.
	const mostCancellation = 1e12
	largestTerms := mostCancellation * p.targetSpread()

	var ofSlopes, ofCurvature float64
	for i, y := range p.y {
		ofPrediction := math.Abs(intercept) + math.Sqrt(terms[i])
		ofPrediction = min(ofPrediction, max(largestTerms, math.Abs(y)))
		err := 2 * kernel.Epsilon * (math.Abs(y) + ofPrediction)
		slope := p.Loss.Slope(z[i], y, 0)
		above := max( // the loss, above its tangent
			p.Loss.FenchelYoungGap(z[i]-err, y, slope),
			p.Loss.FenchelYoungGap(z[i]+err, y, slope))
		ofSlopes = math.Hypot(ofSlopes, p.weightOf(i)*slope*err) // these have either sign
		ofCurvature += p.weightOf(i) * above
	}
	return p.Weight * (ofSlopes + ofCurvature)
}

// squaredTerms returns Σⱼ (xᵢⱼβⱼ)² for each row i.
func (m *Matrix) squaredTerms(beta []float64) []float64 {
	sums := make([]float64, m.Rows)
	if m.sparse != nil {
		m.sparse.Each(func(i, j int, x float64) { sums[i] += (x * beta[j]) * (x * beta[j]) })
		return sums
	}
	squares := floats.MulTo(make([]float64, m.Cols), beta, beta)
	for i := range sums {
		sums[i] = kernel.Squares(m.denseRow(i), squares)
	}
	return sums
}

// targetSpread returns the mean distance of y from its median. Labels have a spread of 1.
func (p *Problem) targetSpread() (spread float64) {
	if p.Loss.Traits().Labelled {
		return 1
	}
	centre, _ := p.typicalTarget()
	for i, y := range p.y {
		spread += p.weightOf(i) / p.total * math.Abs(y-centre)
	}
	return spread
}

// valueIfOffBy returns the loss when every prediction is so far from its target. It is 0 unless
// the loss depends on that alone.
func (p *Problem) valueIfOffBy(distance float64) float64 {
	if !p.Loss.Traits().OfResidual {
		return 0
	}
	return p.Weight * p.total * p.Loss.SumAndSlopes([]float64{distance}, []float64{0}, 0)
}

// roundedDualPoint makes a dual point of slopes that a solver found to be optimal along with w.
//
// Optimality fixes a column's correlation with the slopes: it is 0 for a coefficient with no
// penalty, and the gap is infinite unless that holds exactly. So each correlation is moved toward
// its optimal value by as much as its own rounding error. The dual point is then exact for
// a column that differs from the given one by rounding.
func (s *descent) roundedDualPoint(slopes, w []float64) *dualPoint {
	intercept, beta := s.Split(w)
	d := s.dualPointNear(slopes, nil, intercept)
	errors := s.correlationRounding(d.slopes)
	for j, correlation := range d.correlations {
		low, high := s.Penalty.term(j).slopes(beta[j])
		optimal := kernel.Clamp(correlation, -high/s.Weight, -low/s.Weight)
		d.correlations[j] = kernel.Clamp(optimal, correlation-errors[j], correlation+errors[j])
	}
	return d
}

// correlationRounding estimates the error in each entry of Xᵀ·slopes. One part comes from adding up
// the rows, and the other from the last digits of the data, which have either sign.
func (s *descent) correlationRounding(slopes []float64) []float64 {
	scaled := slices.Clone(slopes)
	for i := range scaled {
		scaled[i] /= math.Sqrt(s.weightOf(i))
	}
	unit := kernel.Epsilon * floats.Norm(scaled, 2) * math.Sqrt(s.total) // for a column of size 1
	root := math.Sqrt(float64(s.Rows))
	centred, given := s.columns(), s.uncentred.columns()
	errors := make([]float64, s.Cols)
	for j := range errors {
		errors[j] = unit * (max(16, root)*centred.size(j) + 4*given.size(j)/root)
	}
	return errors
}
