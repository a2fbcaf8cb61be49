package numdiff

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/rounding"
)

// completeAlongChords finds the columns of the Jacobian whose axes leave the set on both sides, as
// every axis leaves a simplex. It projects a step along each such axis on the set, takes the
// derivative along the chord to that point, and fits the columns to those derivatives. Across a set
// that is flat the derivative cannot be seen, and is taken as 0.
func (p *point) completeAlongChords(jacobian *mat.Dense, blocked []int) {
	rows := len(p.here)
	size := 0.0
	for _, j := range blocked {
		jacobian.SetCol(j, make([]float64, rows))
		size = max(size, math.Abs(p.centre[j]))
	}
	// The projection mixes these coordinates, so they share one step. Otherwise the fit would
	// take no notice of the short chords.
	step := firstStep(size)

	chords := mat.NewDense(2*len(blocked), len(blocked), nil)
	derivatives := mat.NewDense(2*len(blocked), rows, nil)
	for k := range 2 * len(blocked) {
		chord, derivative := p.alongChord(blocked[k/2], float64(1-k%2*2), step)
		for i, slope := range derivative {
			explained := kernel.Dot(jacobian.RawRowView(i), chord) // by the columns that are known
			derivatives.Set(k, i, slope-explained)
		}
		for place, j := range blocked {
			chords.Set(k, place, chord[j])
		}
	}
	solution := leastSquares(chords, derivatives)
	for place, j := range blocked {
		jacobian.SetCol(j, solution.RawRowView(place))
	}
}

// alongChord returns the chord from the centre to the projection of a step to one side along axis j,
// and the derivative of r along it. Both are divided by the length of that step, so that a chord
// that had to be lengthened weighs no more in the fit.
func (p *point) alongChord(j int, side, step float64) (chord, derivative []float64) {
	if p.isRounding(p.chord(j, side*step)) { // the step leads straight out of the set
		return make([]float64, len(p.centre)), make([]float64, len(p.here))
	}
	acrossChord := func(reach float64) difference {
		return p.within(p.chord(j, side*reach), reach)(reach)
	}
	d := lengthen(acrossChord, acrossChord(step), 0)
	chord = p.chord(j, side*d.step)
	best, _ := shorten(p.within(chord, d.step), d, 0)
	floats.Scale(1/d.step, chord)
	return chord, best.slope
}

// chord leads from the centre to the projection of a step along axis j.
func (p *point) chord(j int, step float64) []float64 {
	end := slices.Clone(p.centre)
	end[j] += step
	p.project(end)
	floats.Sub(end, p.centre)
	return end
}

// isRounding reports whether a chord changes only the last digits of the coordinates.
func (p *point) isRounding(chord []float64) bool {
	size := 0.0
	for i, change := range chord {
		if change != 0 {
			size = max(size, math.Abs(p.centre[i]))
		}
	}
	return floats.Norm(chord, math.Inf(1)) <= rounding.OfSum(size, size)
}

// within returns the line on which the chord runs from 0 to reach. The set is convex, so it holds the
// whole chord, and nothing is known to lie beyond it.
func (p *point) within(chord []float64, reach float64) line {
	moved := make([]float64, len(chord))
	move := func(t float64) (float64, bool) {
		floats.AddScaledTo(p.x, p.centre, t/reach, chord)
		floats.SubTo(moved, p.x, p.centre)
		actual := reach * (kernel.Dot(moved, chord) / kernel.Dot(chord, chord))
		return actual, actual > 0
	}
	return func(step float64) difference { return p.difference(move, step) }
}

// leastSquares returns a short X that minimises ‖AX − B‖, where the columns of A may be dependent.
// It damps the normal equations, and removes the bias of that by a second solve.
func leastSquares(a, b *mat.Dense) *mat.Dense {
	const damping = 1e-8
	_, unknowns := a.Dims()
	_, sides := b.Dims()
	var normal mat.SymDense
	normal.SymOuterK(1, a.T())
	for j := range unknowns {
		diagonal := normal.At(j, j)
		if diagonal == 0 { // the coordinate cannot move
			diagonal = 1
		}
		normal.SetSym(j, j, diagonal*(1+damping))
	}
	var factor mat.Cholesky
	solution := mat.NewDense(unknowns, sides, nil)
	if !factor.Factorize(&normal) {
		floats.AddConst(math.NaN(), solution.RawMatrix().Data)
		return solution
	}
	for range 2 {
		var residual, projected, correction mat.Dense
		residual.Mul(a, solution)
		residual.Sub(b, &residual)
		projected.Mul(a.T(), &residual)
		_ = factor.SolveTo(&correction, &projected) // it only warns of the columns' unlike scales
		solution.Add(solution, &correction)
	}
	return solution
}
