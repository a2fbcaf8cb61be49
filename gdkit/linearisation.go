package gdkit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// linearisation is the model r + Jd of a sum of squares at the current point. One singular value
// decomposition of J serves every damping that is tried. A coordinate that a bound holds against
// the gradient is left out of it.
type linearisation struct {
	f   *known.Squares
	s   *State
	box Bounded

	at               []float64
	usable           bool
	residuals, other []float64
	scale            []float64 // of J's columns, for damping
	jacobian, scaled *mat.Dense
	left, right      mat.Dense
	singular         []float64
}

func newLinearisation(f *known.Squares, s *State, box Bounded) *linearisation {
	return &linearisation{
		f:         f,
		s:         s,
		box:       box,
		residuals: make([]float64, f.Count),
		other:     make([]float64, f.Count),
		scale:     vectorLike(s.W),
		jacobian:  mat.NewDense(f.Count, len(s.W), nil),
		scaled:    mat.NewDense(f.Count, len(s.W), nil),
	}
}

// update moves the model to the current point. It is then usable unless J is not finite.
func (l *linearisation) update() {
	if slices.Equal(l.at, l.s.W) {
		return
	}
	l.at = append(l.at[:0], l.s.W...)
	l.f.Residuals(l.residuals, l.at)
	l.f.Jacobian(l.jacobian, l.at)
	for j := range l.scale {
		// A column that fades keeps part of its damping, or its parameter would run off.
		l.scale[j] = max(mat.Norm(l.jacobian.ColView(j), 2), l.scale[j]/2, 1e-150)
	}
	l.scaled.Apply(func(_, j int, v float64) float64 { return v / l.scale[j] }, l.jacobian)
	for j := range l.at {
		if l.held(j) {
			l.scaled.ColView(j).(*mat.VecDense).Zero()
		}
	}
	var svd mat.SVD
	l.usable = kernel.FirstNonFinite(l.scaled.RawMatrix().Data) < 0 && svd.Factorize(l.scaled, mat.SVDThin)
	if l.usable {
		svd.UTo(&l.left)
		svd.VTo(&l.right)
		l.singular = svd.Values(l.singular)
	}
}

func (l *linearisation) held(j int) bool { return l.at[j] == boundAgainst(l.box, j, l.s.Grad[j]) }

// solve stores in d the minimiser of ‖r + Jd‖² + λ‖Dd‖², and returns the length
// of the part of r that an undamped step would remove.
func (l *linearisation) solve(d, r []float64, lambda float64) (removable float64) {
	clear(d)
	for k, sigma := range l.singular {
		if sigma <= 1e-14*l.singular[0] {
			break
		}
		along := mat.Dot(l.left.ColView(k), mat.NewVecDense(len(r), r))
		removable = math.Hypot(removable, along)
		for j := range d {
			d[j] -= along * sigma / (sigma*sigma + lambda) * l.right.At(j, k) / l.scale[j]
		}
	}
	for j := range d {
		if l.held(j) {
			d[j] = 0 // it is, but for rounding
		}
	}
	return removable
}

// curvature returns the second derivative of r along d, or zeros where d is so
// short that rounding would swamp it.
func (l *linearisation) curvature(d []float64) []float64 {
	const h = 0.1
	if l.length(d) < 1e-5*l.length(l.at) {
		clear(l.other)
		return l.other
	}
	l.s.Count(1, 0)
	l.f.Residuals(l.other, l.s.Trial(d, h))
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
	if !l.usable {
		return math.Inf(1)
	}
	d := vectorLike(l.at)
	removable := l.solve(d, l.residuals, 0)
	byValue := kernel.Ratio(removable, 1e-10*floats.Norm(l.residuals, 2))
	byPoint := kernel.Ratio(l.length(d), 1e-13*l.length(l.at))
	return min(byValue, byPoint)
}
