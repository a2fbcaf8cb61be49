package converge

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// Limits on the work, where there are many variables.
const (
	axesTried   = 32 // with more, none is, unless each gradient takes differences along them anyway
	bendSamples = 40 // directions in which curvature is measured
	bendsTried  = 3
)

// knownMinimizer returns that of a convex function, if it is feasible. It does
// not ask one that may start a run to find it, since that run would come back here.
func (h *hearing) knownMinimizer() []float64 {
	if !h.F.Convex || h.F.Least == nil || h.F.Solves {
		return nil
	}
	least := h.F.Least()
	if len(least) != len(h.W) || !slices.Equal(h.inside(slices.Clone(least)), least) {
		return nil
	}
	return least
}

func (h *hearing) tryTheWayItCame() {
	for _, earlier := range h.Earlier {
		if !h.closed() {
			h.try(h.from(earlier))
		}
	}
}

func (h *hearing) tryStepsOfData() {
	for _, step := range h.F.StepsOfData(h.W, h.Grad) {
		h.try(step)
	}
}

// firstUnits guesses at the units: a share of each coordinate, or on data, the same share of each prediction.
func (h *hearing) firstUnits() []float64 {
	units := h.vector()
	for i, x := range h.W {
		units[i] = nearness * size(x)
	}
	if h.F.Model != nil {
		columns, prediction := h.F.Model.ColumnSizes(), 1.0
		for i, x := range h.W {
			prediction = max(prediction, math.Abs(x)*columns[i])
		}
		for i, column := range columns {
			units[i] = nearness * prediction / cmp.Or(column, 1)
		}
	}
	return units
}

// tryAxes needs no gradient, and so is not misled by a wrong one. It also measures the units.
func (h *hearing) tryAxes() {
	if len(h.W) > axesTried && !h.F.Differenced || !h.mayLackMinimum() {
		return
	}
	for i := 0; i < len(h.W) && !h.closed(); i++ {
		axis, unit := h.vector(), 0.0
		axis[i] = 1
		for _, seen := range h.try(axis) {
			if seen.trend != level && seen.distance < 1 {
				unit = max(unit, math.Abs(seen.point[i]-h.W[i]))
			}
		}
		h.units[i] = cmp.Or(unit, h.units[i])
	}
}

// tryBends tries the directions that curve least, or downward, which no gradient need
// point along. They come from the Lanczos iteration, on differences of the gradient.
func (h *hearing) tryBends() {
	if !h.mayLackMinimum() {
		return
	}
	dim, count := len(h.W), min(len(h.W), bendSamples)
	basis, bent := mat.NewDense(count, dim, nil), mat.NewDense(count, dim, nil)
	for k := range count {
		v := basis.RawRowView(k)
		for i := range v {
			v[i] = h.rng.NormFloat64()
		}
		if k > 0 && usable(bent.RawRowView(k-1)) { // the random part carries on where the iteration would end
			floats.AddScaled(v, 1e6/floats.Norm(bent.RawRowView(k-1), 2), bent.RawRowView(k-1))
		}
		for j := range 2 * k { // twice over, since the first pass cancels most of v
			floats.AddScaled(v, -kernel.Dot(v, basis.RawRowView(j%k)), basis.RawRowView(j%k))
		}
		floats.Scale(1/floats.Norm(v, 2), v)
		bent.SetRow(k, h.bend(v))
	}
	var product, directions mat.Dense
	product.Mul(basis, bent.T())
	product.Add(&product, product.T())
	var eigen mat.EigenSym
	entries := product.RawMatrix().Data
	if kernel.FirstNonFinite(entries) >= 0 || !eigen.Factorize(mat.NewSymDense(count, entries), true) {
		return
	}
	eigen.VectorsTo(&directions)
	for k := 0; k < min(count, bendsTried) && !h.closed(); k++ {
		var direction mat.VecDense
		direction.MulVec(basis.T(), directions.ColView(k))
		h.try(h.times(h.units, direction.RawVector().Data))
	}
}

// bend returns a multiple of the Hessian times v, with both measured in units.
func (h *hearing) bend(v []float64) []float64 {
	const reach = 10 // units
	at := func(t float64) []float64 {
		return h.reducedGradient(h.inside(floats.AddScaledTo(h.vector(), h.W, t, h.times(h.units, v))))
	}
	ahead := at(reach)
	floats.Sub(ahead, at(-reach))
	return h.times(h.units, ahead)
}
