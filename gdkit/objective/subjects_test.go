package objective_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

type scalarFunc = func(w vec) float64

// A subject is an objective beside what the mathematics says of it, worked out without the library.
type subject struct {
	f         gdkit.Objective
	recipe    string
	value     scalarFunc
	variables []string
	l, rho    float64 // the constants that must be known, or +Inf
	prox      func(w vec, step float64)
	penalty   scalarFunc // the h whose prox that is; nil where there is none
	boxed     []int      // the coordinates that are constrained to lie between −4 and 4

	convex, solved, hessian, squares, terms, samples bool
}

// clip projects w on the subject's box.
func (s subject) clip(w vec) {
	for _, i := range s.boxed {
		w[i] = min(max(w[i], -4), 4)
	}
}

var inf = math.Inf(1)

func sumOver(w vec, term func(i int, x float64) float64) (sum float64) {
	for i, x := range w {
		sum += term(i, x)
	}
	return sum
}

func shrink(w vec, by float64) {
	for i, x := range w {
		w[i] = math.Copysign(max(0, math.Abs(x)-by), x)
	}
}

// own is a user's type, convex and with a prox: (w₁² + …)/2 + ‖w‖₁.
type own struct{}

func (own) Value(w vec) float64 { return floats.Dot(w, w)/2 + floats.Norm(w, 1) }
func (own) Grad(dst, w vec) {
	for i, x := range w {
		dst[i] = x + math.Copysign(1, x)
	}
}
func (own) Convex() bool { return true }
func (own) SmoothPart() gdkit.Objective {
	return gdkit.Func(func(w vec) float64 { return floats.Dot(w, w) / 2 }, func(dst, w vec) { copy(dst, w) })
}
func (own) Prox(w vec, step float64) { shrink(w, step) }

// raised embeds a model but changes its value, so none of the model's shortcuts may be taken.
type raised struct{ *objective.Model }

func (r raised) Value(w vec) float64       { return r.Model.Value(w) + 7 }
func (raised) SmoothPart() gdkit.Objective { return nil }
func (raised) NumResiduals() int           { return 0 }

type maker struct{ *rand.Rand }

func (m maker) vector(n int, size float64) vec {
	w := make(vec, n)
	for i := range w {
		w[i] = size * (2*m.Float64() - 1)
	}
	return w
}

func (m maker) formula(letters []string) subject {
	shifts, pieces := m.vector(len(letters), 1), []string{}
	for i, letter := range letters {
		pieces = append(pieces, fmt.Sprintf("%d cosh(%s + %v)", i+1, letter, shifts[i]))
	}
	source := strings.Join(pieces, " + ")
	return subject{f: objective.Formula(source), recipe: source, variables: letters, l: inf, rho: inf, hessian: true, value: func(w vec) float64 {
		return sumOver(w, func(i int, x float64) float64 { return float64(i+1) * math.Cosh(x+shifts[i]) })
	}}
}

func (m maker) model(dim int) subject {
	rows, intercept := 4+m.IntN(2), dim > 1 && m.IntN(2) == 0
	design, y, first := mat.NewDense(rows, dim, m.vector(rows*dim, 1)), make(vec, rows), 0
	for i := range y {
		if y[i] = float64(2*m.IntN(2) - 1); intercept {
			design.Set(i, 0, 1)
			first = 1
		}
	}
	x, norm, n := design.Slice(0, rows, first, dim), 0.0, float64(rows)
	var svd mat.SVD
	svd.Factorize(design, mat.SVDNone)
	top := svd.Values(nil)[0] * svd.Values(nil)[0]
	for i := range rows {
		norm += floats.Norm(design.RawRowView(i), 2) / n
	}
	kind := []struct {
		f      *objective.Model
		loss   func(z, y float64) float64
		l, rho float64
	}{
		{objective.LeastSquares(x, y), func(z, y float64) float64 { return (z - y) * (z - y) / 2 }, top, inf},
		{objective.SquaredLoss(x, y), func(z, y float64) float64 { return (z - y) * (z - y) / n }, 2 * top / n, inf},
		{objective.LogisticLoss(x, y), func(z, y float64) float64 { return math.Log(1+math.Exp(-y*z)) / n }, top / 4 / n, norm},
		{objective.HingeLoss(x, y), func(z, y float64) float64 { return max(0, 1-y*z) / n }, inf, norm},
		{objective.AbsoluteLoss(x, y), func(z, y float64) float64 { return math.Abs(z-y) / n }, inf, norm},
	}[m.IntN(5)]
	l1, ridge, smooth := 0.3*float64(m.IntN(2)), 0.7*float64(m.IntN(2)), kind.l < inf
	f := kind.f.WithL1(l1).WithRidge(ridge)
	s := subject{l: kind.l + ridge, rho: kind.rho + l1*math.Sqrt(float64(dim-first)), convex: true, terms: true}
	if intercept {
		f = f.WithIntercept()
	} else if m.IntN(2) == 0 {
		s.variables = []string{"age", "dose", "mass"}[:dim]
		f = f.WithNames(s.variables)
	}
	s.f, s.recipe, s.hessian, s.squares = f, f.String(), smooth && l1 == 0, kind.rho == inf && l1 == 0
	s.solved = kind.rho == inf && ridge > 0
	s.value = func(w vec) float64 {
		loss := sumOver(y, func(i int, y float64) float64 { return kind.loss(floats.Dot(design.RawRowView(i), w), y) })
		return loss + l1*floats.Norm(w[first:], 1) + ridge/2*floats.Dot(w[first:], w[first:])
	}
	if ridge > 0 {
		s.rho = inf
	}
	if l1 > 0 {
		if s.l = inf; smooth {
			s.penalty, s.prox = func(w vec) float64 { return l1 * floats.Norm(w[first:], 1) }, func(w vec, step float64) { shrink(w[first:], l1*step) }
		}
	}
	return s
}

// leaf makes an unwrapped objective. It takes as many coordinates as there are letters, by position.
func (m maker) leaf(letters []string) subject {
	dim, slope := len(letters), m.vector(len(letters), 2)
	l1Norm, square := func(w vec) float64 { return floats.Norm(w, 1) }, func(w vec) float64 { return floats.Dot(w, w) }
	wave := func(w vec) float64 { return math.Sin(floats.Dot(slope, w)) }
	flat := func(vec) float64 { return 0 } // points are drawn well inside the box
	kinds := []subject{
		m.formula(letters), m.model(dim), m.model(dim), m.model(dim),
		{f: objective.SquaredNorm(dim), value: square, l: 2, rho: inf, convex: true, solved: true, hessian: true},
		{f: objective.SmoothNorm(dim, 0.25), value: func(w vec) float64 { return math.Sqrt(square(w) + 0.25) }, l: 2, rho: 1, convex: true, solved: true, hessian: true},
		{f: objective.L1Norm(dim), value: l1Norm, l: inf, rho: math.Sqrt(float64(dim)), convex: true, solved: true, penalty: l1Norm, prox: shrink},
		{f: objective.Linear(slope, 3), value: func(w vec) float64 { return floats.Dot(slope, w) + 3 }, rho: floats.Norm(slope, 2), convex: true, hessian: true},
		{f: objective.Quadratic(mat.NewDiagDense(dim, vec{1, 3, 2}[:dim]), slope), l: floats.Max(vec{1, 3, 2}[:dim]), rho: inf, convex: true, solved: true, hessian: true,
			value: func(w vec) float64 {
				return sumOver(w, func(i int, x float64) float64 { return vec{1, 3, 2}[i]*x*x/2 - slope[i]*x })
			}},
		{f: objective.Indicator(gdkit.Box{Lower: vec{-4}, Upper: vec{4}}), value: flat, l: inf, rho: inf, convex: true, boxed: []int{0, 1, 2}[:dim]},
		{f: gdkit.Func(wave, nil), recipe: "a Func with differences", value: wave, l: inf, rho: inf},
		{f: own{}, recipe: "a user's type", value: own{}.Value, l: inf, rho: inf, convex: true, penalty: l1Norm, prox: shrink},
		{f: objective.Residuals(2, func(dst, w vec) { dst[0], dst[1] = wave(w), w[0]-1 }), l: inf, rho: inf, squares: true,
			value: func(w vec) float64 { return (wave(w)*wave(w) + (w[0]-1)*(w[0]-1)) / 2 }},
		{f: raised{objective.LeastSquares(mat.NewDense(1, dim, slope), vec{0})}, recipe: "a type that embeds a model", l: square(slope), rho: inf, convex: true, hessian: true, terms: true,
			value: func(w vec) float64 { return math.Pow(floats.Dot(slope, w), 2)/2 + 7 }},
	}
	if dim == 1 {
		kinds = append(kinds,
			subject{f: objective.Abs(), value: l1Norm, variables: []string{"w"}, l: inf, rho: 1, convex: true, solved: true},
			subject{f: objective.Bell(), value: func(w vec) float64 { return math.Exp(-square(w)) }, variables: []string{"x"}, l: 2, rho: math.Sqrt(2 / math.E), hessian: true})
	}
	if slices.Equal(letters, []string{"x", "y"}) {
		kinds = append(kinds, subject{f: objective.Rosenbrock(), variables: letters, l: inf, rho: inf, solved: true, hessian: true,
			value: func(w vec) float64 { return 100*square(vec{w[1] - w[0]*w[0]}) + (1-w[0])*(1-w[0]) }})
	}
	s := kinds[m.IntN(len(kinds))]
	if s.recipe == "" {
		s.recipe = fmt.Sprint(s.f)
	}
	return s
}

// wrapped makes an objective of the letters, wrapped depth times. If typed, it holds a formula in them.
func (m maker) wrapped(depth int, letters []string, typed bool) subject {
	switch {
	case depth == 0 && typed:
		return m.formula(letters)
	case depth == 0:
		return m.leaf(letters)
	}
	way := m.IntN(9)
	if way < 4 {
		a, b := m.pair(depth-1, letters, typed)
		if way == 0 {
			return highest(a, b)
		}
		return added(a, b)
	}
	s := m.wrapped(depth-1, letters, typed)
	switch way {
	case 4, 5:
		return scaled([]float64{2, 0.25, 1, 3.7, -1.5}[m.IntN(5)], s)
	case 6:
		s.f, s.recipe = objective.From(s.f).WithName("renamed"), "From("+s.recipe+")"
	case 7:
		s.f, s.recipe = objective.Max(objective.Sum(s.f)), "Max(Sum("+s.recipe+"))"
	case 8:
		exact := s.f
		s.f = objective.Sampled(exact, func(dst, w vec, _ *rand.Rand) { exact.Grad(dst, w) })
		s.recipe, s.samples, s.terms = "Sampled("+s.recipe+")", true, false
	}
	return s
}

// pair makes two objectives to combine. Often they are in different letters, and then each is seen as a function of all.
func (m maker) pair(depth int, letters []string, typed bool) (a, b subject) {
	if len(letters) == 1 || m.IntN(2) == 0 {
		a, b = m.wrapped(depth, letters, typed), m.wrapped(m.IntN(depth+1), letters, false)
	} else {
		order, cut := m.Perm(len(letters)), 1+m.IntN(len(letters)-1)
		a, b = m.ofSome(depth, letters, order[:cut]), m.ofSome(m.IntN(depth+1), letters, order[cut-m.IntN(2):])
	}
	if m.IntN(2) == 0 {
		return b, a
	}
	return a, b
}

func pick[T any](all []T, places []int) (some []T) {
	for _, place := range places {
		some = append(some, all[place])
	}
	return some
}

func (m maker) ofSome(depth int, letters []string, places []int) subject {
	places = slices.Sorted(slices.Values(places))
	inner := m.wrapped(depth, pick(letters, places), true)
	if len(places) == len(letters) {
		return inner
	}
	s := inner
	s.boxed = pick(places, inner.boxed)
	s.variables, s.value = letters, func(w vec) float64 { return inner.value(pick(w, places)) }
	if inner.penalty != nil {
		s.penalty = func(w vec) float64 { return inner.penalty(pick(w, places)) }
		s.prox = func(w vec, step float64) {
			some := pick(w, places)
			inner.prox(some, step)
			for i, place := range places {
				w[place] = some[i]
			}
		}
	}
	return s
}

func scaled(c float64, inner subject) subject {
	s := inner
	s.f, s.recipe = objective.Scale(c, inner.f), fmt.Sprintf("Scale(%v, %s)", c, inner.recipe)
	s.value, s.l, s.rho = func(w vec) float64 { return c * inner.value(w) }, math.Abs(c)*inner.l, math.Abs(c)*inner.rho
	if c < 0 {
		s.convex, s.solved, s.squares, s.penalty = false, false, false, nil
	} else if inner.penalty != nil {
		s.penalty, s.prox = func(w vec) float64 { return c * inner.penalty(w) }, func(w vec, step float64) { inner.prox(w, c*step) }
	}
	return s
}

func firstNames(a, b subject) []string {
	if a.variables != nil {
		return a.variables
	}
	return b.variables
}

func added(a, b subject) subject {
	s := subject{
		f: objective.Sum(a.f, b.f), recipe: "Sum(" + a.recipe + ", " + b.recipe + ")", variables: firstNames(a, b),
		value: func(w vec) float64 { return a.value(w) + b.value(w) }, l: a.l + b.l, rho: a.rho + b.rho,
		convex: a.convex && b.convex, hessian: a.hessian && b.hessian, squares: a.squares && b.squares,
		samples: a.samples || b.samples, terms: a.terms || b.terms, boxed: slices.Concat(a.boxed, b.boxed),
	}
	if a.penalty != nil && b.penalty == nil {
		s.penalty, s.prox = a.penalty, a.prox
	} else if a.penalty == nil {
		s.penalty, s.prox = b.penalty, b.prox
	}
	return s
}

func highest(a, b subject) subject {
	return subject{
		f: objective.Max(a.f, b.f), recipe: "Max(" + a.recipe + ", " + b.recipe + ")", variables: firstNames(a, b),
		value: func(w vec) float64 { return max(a.value(w), b.value(w)) }, l: inf, rho: max(a.rho, b.rho), convex: a.convex && b.convex,
		boxed: slices.Concat(a.boxed, b.boxed),
	}
}
