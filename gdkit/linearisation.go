package gdkit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/svd"
)

// linearisation is the model r + Jd of a sum of squares at the current point. One singular value
// decomposition of J serves every damping that is tried. A coordinate that a bound holds against
// the gradient is left out of it.
type linearisation struct {
	f   *known.Properties
	s   *State
	box Bounded

	tangent           // at the current point
	latest  tangent   // at the last point whose gradient was asked for
	scale   []float64 // the diagonal of D
	typical []float64 // the recent size of each parameter
	scaled  *mat.Dense
	factors *svd.Factors // of the scaled J; nil if that is not finite
	other   []float64    // room for more residuals

	tried      []float64 // the last point whose value was asked for
	triedValue float64
}

// A tangent is the residuals and their Jacobian at a point.
type tangent struct {
	at, residuals []float64
	jacobian      *mat.Dense
}

func newTangent(rows, cols int) tangent {
	return tangent{residuals: make([]float64, rows), jacobian: mat.NewDense(rows, cols, nil)}
}

func (t *tangent) moveTo(w []float64, f *known.Squares) {
	if slices.Equal(t.at, w) {
		return
	}
	t.at = append(t.at[:0], w...)
	f.Residuals(t.residuals, t.at)
	f.Jacobian(t.jacobian, t.at)
}

func newLinearisation(f *known.Properties, s *State, box Bounded) *linearisation {
	rows, cols := f.Squares.Count, len(s.W)
	return &linearisation{
		f:       f,
		s:       s,
		box:     box,
		tangent: newTangent(rows, cols),
		latest:  newTangent(rows, cols),
		typical: vectorLike(s.W),
		scale:   vectorLike(s.W),
		scaled:  mat.NewDense(rows, cols, nil),
		other:   make([]float64, rows),
	}
}

// valueGrad evaluates the run's points. The gradient is Jᵀr, so one Jacobian serves it and the model.
func (l *linearisation) valueGrad(dst, w []float64) float64 {
	l.latest.moveTo(w, l.f.Squares)
	clear(dst)
	for i, r := range l.latest.residuals {
		kernel.Axpy(dst, r, l.latest.jacobian.RawRowView(i))
	}
	if slices.Equal(w, l.tried) {
		return l.triedValue
	}
	return l.f.Value(w)
}

// update moves the model to the current point.
func (l *linearisation) update() {
	if slices.Equal(l.at, l.s.W) {
		return
	}
	l.latest.moveTo(l.s.W, l.f.Squares)
	l.tangent, l.latest = l.latest, l.tangent
	l.latest.at = l.latest.at[:0] // its held columns were cleared
	misfit := floats.Norm(l.residuals, 2)
	for j := range l.scale {
		column := l.jacobian.ColView(j).(*mat.VecDense)
		if l.held(j) {
			column.Zero()
		}
		l.updateScale(j, column.Norm(2), misfit)
	}
	l.scaled.Apply(func(_, j int, v float64) float64 { return kernel.Ratio(v, l.scale[j]) }, l.jacobian)
	l.factors = svd.Of(l.scaled)
}

// updateScale sets Dⱼ, which is usually the length of column j. A parameter whose column is short
// would then run off on to a plateau. So Dⱼ falls only slowly, and is large enough to damp a move
// of the parameter's own size, unless that would stop it altogether.
func (l *linearisation) updateScale(j int, column, misfit float64) {
	memory := 0.8
	if l.s.Size < 1 { // the last step needed heavy damping, so none can be spared
		memory = 1
	}
	l.typical[j] = max(math.Abs(l.at[j]), memory*l.typical[j])
	l.scale[j] = max(column, memory*l.scale[j])
	if l.typical[j] > 0 {
		bySize := min(3*misfit/l.typical[j], 1e6*column)
		l.scale[j] = max(l.scale[j], bySize)
	}
}

func (l *linearisation) held(j int) bool { return l.at[j] == boundAgainst(l.box, j, l.s.Grad[j]) }

// solve stores in d the minimiser of ‖r + Jd‖² + λ‖Dd‖², and returns by how much that step
// lowers ½‖r + Jd‖².
func (l *linearisation) solve(d, r []float64, lambda float64) (decrease float64) {
	weights := l.factors.MulUT(r)
	for k, sigma := range l.factors.Values {
		along := weights[k]
		weights[k] = 0
		if sigma > 1e-14*l.factors.Values[0] {
			weights[k] = -along * sigma / (sigma*sigma + lambda)
		}
		change := sigma * weights[k]
		decrease -= change * (along + change/2)
	}
	l.factors.MulV(d, weights)
	for j := range d {
		d[j] /= l.scale[j]
		if l.scale[j] == 0 || l.held(j) {
			d[j] = 0
		}
	}
	return decrease
}

// change returns f(trial) − f(w). Where rounding hides that, it comes from the slopes at both ends,
// unless they are themselves differences of values.
func (l *linearisation) change(trial []float64, predicted float64) float64 {
	s := l.s
	l.tried = append(l.tried[:0], trial...)
	l.triedValue = s.ValueAt(trial)
	change := l.triedValue - s.Value
	hidden := max(predicted, math.Abs(change)) <= valueRounding*s.Value
	if !hidden || l.f.Differenced {
		return change
	}
	grad := vectorLike(trial)
	s.ValueGradAt(grad, trial)
	return (slopeToward(s.Grad, s.W, trial) + slopeToward(grad, s.W, trial)) / 2
}

// leastVisibleChange is the smallest decrease that change could tell from rounding.
func (l *linearisation) leastVisibleChange() float64 {
	if l.f.Differenced {
		return kernel.Epsilon * l.s.Value
	}
	return kernel.Epsilon * kernel.Epsilon * l.s.Value
}

// bend adds to the step d half its geodesic acceleration. It reports false if that is so large that
// the model cannot be trusted so far.
func (l *linearisation) bend(d []float64, lambda float64) bool {
	acceleration := vectorLike(d)
	l.solve(acceleration, l.curvature(d), lambda)
	trusted := l.length(acceleration) <= 0.375*l.length(d)
	floats.AddScaled(d, 0.5, acceleration)
	return trusted
}

// curvature returns the second derivative of r along d, or zeros where d is so
// short that rounding would swamp it.
func (l *linearisation) curvature(d []float64) []float64 {
	const h = 0.1
	if l.length(d) < 1e-9*l.length(l.at) {
		clear(l.other)
		return l.other
	}
	l.s.Count(1, 0)
	l.f.Squares.Residuals(l.other, l.s.Trial(d, h))
	for i, r := range l.residuals {
		l.other[i] = 2 / h * ((l.other[i]-r)/h - kernel.Dot(l.jacobian.RawRowView(i), d))
	}
	return l.other
}

func (l *linearisation) length(d []float64) (length float64) {
	for j, x := range d {
		length = math.Hypot(length, x*l.scale[j])
	}
	return length
}

// remaining is small once the full Gauss-Newton step would neither lower the value nor move the point.
func (l *linearisation) remaining() float64 {
	l.update()
	if l.factors == nil {
		return math.Inf(1)
	}
	d := vectorLike(l.at)
	removable := math.Sqrt(2 * l.solve(d, l.residuals, 0))
	byValue := kernel.Ratio(removable, 1e-10*floats.Norm(l.residuals, 2))
	byPoint := kernel.Ratio(l.length(d), 4*kernel.Epsilon*l.length(l.at))
	return min(byValue, byPoint)
}
