package numdiff

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A feasibleSet is a convex set, with the point in it at which differences are taken.
type feasibleSet struct {
	project func(w []float64)
	centre  []float64
	nearest []float64 // scratch
}

// newFeasibleSet takes the feasible point nearest to w, since a method with momentum asks
// for gradients a little outside the set.
func newFeasibleSet(project func([]float64), w []float64) *feasibleSet {
	set := &feasibleSet{project: project, centre: slices.Clone(w), nearest: slices.Clone(w)}
	project(set.centre)
	return set
}

func (s *feasibleSet) contains(x []float64) bool {
	copy(s.nearest, x)
	s.project(s.nearest)
	return slices.Equal(x, s.nearest) || slices.Equal(x, s.centre)
}

// completeAlongChords finds the columns of the Jacobian that are not finite, because their axes
// leave the set on both sides, as every axis leaves a simplex. It projects a step along each such
// axis on the set, takes the derivative along the chord to that point, and fits the columns to
// those derivatives. Across a set that is flat the derivative cannot be seen, and is taken as 0.
func (s *feasibleSet) completeAlongChords(jacobian *mat.Dense, r func(dst, w []float64)) {
	rows, _ := jacobian.Dims()
	var missing []int
	column := make([]float64, rows)
	for j := range s.centre {
		if kernel.FirstNonFinite(mat.Col(column, j, jacobian)) >= 0 {
			missing = append(missing, j)
			jacobian.SetCol(j, make([]float64, rows))
		}
	}
	if missing == nil {
		return
	}

	chords := mat.NewDense(2*len(missing), len(missing), nil)
	derivatives := mat.NewDense(2*len(missing), rows, nil)
	here := make([]float64, rows)
	r(here, s.centre)
	// The projection mixes these coordinates, so they share one step. Otherwise the fit would
	// take no notice of the short chords.
	step := relativeStep
	for _, j := range missing {
		step = max(step, relativeStep*math.Abs(s.centre[j]))
	}
	for k := range 2 * len(missing) {
		chord, derivative := s.alongChord(r, here, missing[k/2], step*float64(1-k%2*2))
		for i, change := range derivative {
			explained := kernel.Dot(jacobian.RawRowView(i), chord) // by the columns that are known
			derivatives.Set(k, i, change-explained)
		}
		for place, j := range missing {
			chords.Set(k, place, chord[j])
		}
	}
	solution := leastSquares(chords, derivatives)
	for place, j := range missing {
		jacobian.SetCol(j, solution.RawRowView(place))
	}
}

// alongChord returns the chord from the centre to the projection of a step along axis j, and the
// derivative of r along it. The set is convex, so it holds the chord's middle too.
func (s *feasibleSet) alongChord(
	r func(dst, w []float64), here []float64, j int, step float64,
) (chord, derivative []float64) {
	end := slices.Clone(s.centre)
	end[j] += step
	s.project(end)
	chord = floats.SubTo(make([]float64, len(end)), end, s.centre)
	middle := floats.AddScaledTo(make([]float64, len(end)), s.centre, 0.5, chord)

	atMiddle := make([]float64, len(here))
	atEnd := make([]float64, len(here))
	r(atMiddle, middle)
	r(atEnd, end)
	derivative = make([]float64, len(here))
	for i := range derivative {
		derivative[i] = oneSided(here[i], atMiddle[i], atEnd[i])
	}
	return chord, derivative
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
