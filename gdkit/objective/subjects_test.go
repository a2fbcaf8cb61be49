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

// A reference is an objective with what the mathematics says of it, worked out without the library.
type reference struct {
	f           gdkit.Objective
	description string
	value       scalarFunc
	variables   []string
	l, rho      float64 // the constants that must be known, or +Inf
	prox        func(w vec, step float64)
	penalty     scalarFunc // the h whose prox that is; nil where there is none
	boxed       []int      // the coordinates that are constrained to lie between −4 and 4

	convex, solved, hessian, squares, terms, samples bool
}

// clip projects w on the reference's box.
func (r reference) clip(w vec) {
	for _, i := range r.boxed {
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

func l1Norm(w vec) float64      { return floats.Norm(w, 1) }
func squaredNorm(w vec) float64 { return floats.Dot(w, w) }

func softThreshold(w vec, by float64) {
	for i, x := range w {
		w[i] = math.Copysign(max(0, math.Abs(x)-by), x)
	}
}

// elasticNet is a user's type, convex and with a prox: ‖w‖²/2 + ‖w‖₁.
type elasticNet struct{}

func (elasticNet) Value(w vec) float64      { return squaredNorm(w)/2 + l1Norm(w) }
func (elasticNet) Convex() bool             { return true }
func (elasticNet) Prox(w vec, step float64) { softThreshold(w, step) }

func (elasticNet) Grad(dst, w vec) {
	for i, x := range w {
		dst[i] = x + math.Copysign(1, x)
	}
}

func (elasticNet) SmoothPart() gdkit.Objective {
	return gdkit.Func(
		func(w vec) float64 { return squaredNorm(w) / 2 },
		func(dst, w vec) { copy(dst, w) },
	)
}

// raised embeds a model but changes its value, so none of the model's shortcuts may be taken.
type raised struct{ *objective.Model }

func (r raised) Value(w vec) float64       { return r.Model.Value(w) + 7 }
func (raised) SmoothPart() gdkit.Objective { return nil }
func (raised) NumResiduals() int           { return 0 }

// A generator makes random objectives, each with its reference.
type generator struct{ *rand.Rand }

func (g generator) vector(n int, size float64) vec {
	w := make(vec, n)
	for i := range w {
		w[i] = size * (2*g.Float64() - 1)
	}
	return w
}

func (g generator) formula(letters []string) reference {
	shifts := g.vector(len(letters), 1)
	var terms []string
	for i, letter := range letters {
		terms = append(terms, fmt.Sprintf("%d cosh(%s + %v)", i+1, letter, shifts[i]))
	}
	source := strings.Join(terms, " + ")
	term := func(i int, x float64) float64 { return float64(i+1) * math.Cosh(x+shifts[i]) }
	return reference{
		f:           objective.Formula(source),
		description: source,
		value:       func(w vec) float64 { return sumOver(w, term) },
		variables:   letters,
		l:           inf,
		rho:         inf,
		hessian:     true,
	}
}

// A referenceLoss is a model with no penalty, with the loss of one row and the model's constants.
type referenceLoss struct {
	f      *objective.Model
	ofRow  func(z, y float64) float64
	l, rho float64
}

// referenceLosses returns each loss on the data. The design is x, with any column for an intercept.
func referenceLosses(design *mat.Dense, x mat.Matrix, y vec) []referenceLoss {
	n := float64(len(y))
	var svd mat.SVD
	svd.Factorize(design, mat.SVDNone)
	spectralNorm := svd.Values(nil)[0]
	l := spectralNorm * spectralNorm
	meanRowNorm := 0.0
	for i := range y {
		meanRowNorm += floats.Norm(design.RawRowView(i), 2) / n
	}
	halfSquare := func(z, y float64) float64 { return (z - y) * (z - y) / 2 }
	square := func(z, y float64) float64 { return (z - y) * (z - y) / n }
	logistic := func(z, y float64) float64 { return math.Log(1+math.Exp(-y*z)) / n }
	hinge := func(z, y float64) float64 { return max(0, 1-y*z) / n }
	absolute := func(z, y float64) float64 { return math.Abs(z-y) / n }
	return []referenceLoss{
		{objective.LeastSquares(x, y), halfSquare, l, inf},
		{objective.SquaredLoss(x, y), square, 2 * l / n, inf},
		{objective.LogisticLoss(x, y), logistic, l / 4 / n, meanRowNorm},
		{objective.HingeLoss(x, y), hinge, inf, meanRowNorm},
		{objective.AbsoluteLoss(x, y), absolute, inf, meanRowNorm},
	}
}

func (g generator) model(dim int) reference {
	rows := 4 + g.IntN(2)
	intercept := dim > 1 && g.IntN(2) == 0
	design := mat.NewDense(rows, dim, g.vector(rows*dim, 1))
	first := 0 // the first coefficient that is penalised
	if intercept {
		design.SetCol(0, slices.Repeat(vec{1}, rows))
		first = 1
	}
	y := make(vec, rows)
	for i := range y {
		y[i] = float64(2*g.IntN(2) - 1)
	}
	loss := referenceLosses(design, design.Slice(0, rows, first, dim), y)[g.IntN(5)]
	l1 := 0.3 * float64(g.IntN(2))
	ridge := 0.7 * float64(g.IntN(2))

	f := loss.f.WithL1(l1).WithRidge(ridge)
	var variables []string
	if intercept {
		f = f.WithIntercept()
	} else if g.IntN(2) == 0 {
		variables = []string{"age", "dose", "mass"}[:dim]
		f = f.WithNames(variables)
	}

	smooth := loss.l < inf
	quadratic := loss.rho == inf
	penalty := func(w vec) float64 { return l1 * l1Norm(w[first:]) }
	r := reference{
		f:           f,
		description: f.String(),
		variables:   variables,
		l:           loss.l + ridge,
		rho:         loss.rho + l1*math.Sqrt(float64(dim-first)),
		convex:      true,
		solved:      quadratic && ridge > 0,
		hessian:     smooth && l1 == 0,
		squares:     quadratic && l1 == 0,
		terms:       true,
	}
	r.value = func(w vec) float64 {
		total := sumOver(y, func(i int, y float64) float64 {
			return loss.ofRow(floats.Dot(design.RawRowView(i), w), y)
		})
		return total + penalty(w) + ridge/2*squaredNorm(w[first:])
	}
	if ridge > 0 {
		r.rho = inf
	}
	if l1 > 0 {
		r.l = inf
	}
	if l1 > 0 && smooth {
		r.penalty = penalty
		r.prox = func(w vec, step float64) { softThreshold(w[first:], l1*step) }
	}
	return r
}

// leaf makes an unwrapped objective. It takes one coordinate for each letter, by position.
func (g generator) leaf(letters []string) reference {
	dim := len(letters)
	slope := g.vector(dim, 2)
	choices := slices.Concat(
		[]reference{g.formula(letters), g.model(dim), g.model(dim), g.model(dim)},
		builtInReferences(slope),
		userReferences(slope),
		fixedSizeReferences(letters),
	)
	r := choices[g.IntN(len(choices))]
	if r.description == "" {
		r.description = fmt.Sprint(r.f)
	}
	return r
}

// builtInReferences returns the library's functions of as many variables as the slope has.
func builtInReferences(slope vec) []reference {
	dim := len(slope)
	diagonal := vec{1, 3, 2}[:dim]
	quadraticTerm := func(i int, x float64) float64 { return diagonal[i]*x*x/2 - slope[i]*x }
	return []reference{{
		f:     objective.SquaredNorm(dim),
		value: squaredNorm,
		l:     2, rho: inf, convex: true, solved: true, hessian: true,
	}, {
		f:     objective.SmoothNorm(dim, 0.25),
		value: func(w vec) float64 { return math.Sqrt(squaredNorm(w) + 0.25) },
		l:     2, rho: 1, convex: true, solved: true, hessian: true,
	}, {
		f:       objective.L1Norm(dim),
		value:   l1Norm,
		penalty: l1Norm,
		prox:    softThreshold,
		l:       inf, rho: math.Sqrt(float64(dim)), convex: true, solved: true,
	}, {
		f:     objective.Linear(slope, 3),
		value: func(w vec) float64 { return floats.Dot(slope, w) + 3 },
		l:     0, rho: floats.Norm(slope, 2), convex: true, hessian: true,
	}, {
		f:     objective.Quadratic(mat.NewDiagDense(dim, diagonal), slope),
		value: func(w vec) float64 { return sumOver(w, quadraticTerm) },
		l:     floats.Max(diagonal), rho: inf, convex: true, solved: true, hessian: true,
	}, {
		f:     objective.Indicator(gdkit.Box{Lower: vec{-4}, Upper: vec{4}}),
		value: func(vec) float64 { return 0 }, // points are drawn well inside the box
		boxed: []int{0, 1, 2}[:dim],
		l:     inf, rho: inf, convex: true,
	}}
}

// userReferences returns an objective for each way in which a user can write one.
func userReferences(slope vec) []reference {
	wave := func(w vec) float64 { return math.Sin(floats.Dot(slope, w)) }
	residuals := func(w vec) vec { return vec{wave(w), w[0] - 1} }
	return []reference{{
		f:           gdkit.Func(wave, nil),
		description: "a Func with differences",
		value:       wave,
		l:           inf, rho: inf,
	}, {
		f:           elasticNet{},
		description: "a user's type",
		value:       elasticNet{}.Value,
		penalty:     l1Norm,
		prox:        softThreshold,
		l:           inf, rho: inf, convex: true,
	}, {
		f:     objective.Residuals(2, func(dst, w vec) { copy(dst, residuals(w)) }),
		value: func(w vec) float64 { return squaredNorm(residuals(w)) / 2 },
		l:     inf, rho: inf, squares: true,
	}, {
		f:           raised{objective.LeastSquares(mat.NewDense(1, len(slope), slope), vec{0})},
		description: "a type that embeds a model",
		value:       func(w vec) float64 { return math.Pow(floats.Dot(slope, w), 2)/2 + 7 },
		l:           squaredNorm(slope), rho: inf, convex: true, hessian: true, terms: true,
	}}
}

// fixedSizeReferences returns the library's functions that name their variables, if any fit.
func fixedSizeReferences(letters []string) []reference {
	switch {
	case len(letters) == 1:
		return []reference{{
			f:         objective.Abs(),
			value:     l1Norm,
			variables: []string{"w"},
			l:         inf, rho: 1, convex: true, solved: true,
		}, {
			f:         objective.Bell(),
			value:     func(w vec) float64 { return math.Exp(-squaredNorm(w)) },
			variables: []string{"x"},
			l:         2, rho: math.Sqrt(2 / math.E), hessian: true,
		}}
	case slices.Equal(letters, []string{"x", "y"}):
		return []reference{{
			f:         objective.Rosenbrock(),
			value:     func(w vec) float64 { return squaredNorm(vec{10 * (w[1] - w[0]*w[0]), 1 - w[0]}) },
			variables: letters,
			l:         inf, rho: inf, solved: true, hessian: true,
		}}
	}
	return nil
}

// wrapped makes an objective of the letters, wrapped depth times. If withFormula is set, it holds
// a formula in them.
func (g generator) wrapped(depth int, letters []string, withFormula bool) reference {
	switch {
	case depth == 0 && withFormula:
		return g.formula(letters)
	case depth == 0:
		return g.leaf(letters)
	}
	way := g.IntN(9)
	if way < 4 {
		a, b := g.pair(depth-1, letters, withFormula)
		if way == 0 {
			return maxOf(a, b)
		}
		return sumOf(a, b)
	}
	r := g.wrapped(depth-1, letters, withFormula)
	switch way {
	case 4, 5:
		return scaled([]float64{2, 0.25, 1, 3.7, -1.5}[g.IntN(5)], r)
	case 6:
		r.f = objective.From(r.f).WithName("renamed")
		r.description = "From(" + r.description + ")"
	case 7:
		r.f = objective.Max(objective.Sum(r.f))
		r.description = "Max(Sum(" + r.description + "))"
	case 8:
		exact := r.f
		r.f = objective.Sampled(exact, func(dst, w vec, _ *rand.Rand) { exact.Grad(dst, w) })
		r.description = "Sampled(" + r.description + ")"
		r.samples = true
		r.terms = false
	}
	return r
}

// pair makes two objectives to combine. Often they are in different letters, and then each is seen
// as a function of all.
func (g generator) pair(depth int, letters []string, withFormula bool) (a, b reference) {
	if len(letters) == 1 || g.IntN(2) == 0 {
		a = g.wrapped(depth, letters, withFormula)
		b = g.wrapped(g.IntN(depth+1), letters, false)
	} else {
		order := g.Perm(len(letters))
		cut := 1 + g.IntN(len(letters)-1)
		a = g.ofSome(depth, letters, order[:cut])
		otherDepth := g.IntN(depth + 1)
		overlap := g.IntN(2)
		b = g.ofSome(otherDepth, letters, order[cut-overlap:])
	}
	if g.IntN(2) == 0 {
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

// ofSome makes an objective of the letters at those places, and a reference that takes them all.
func (g generator) ofSome(depth int, letters []string, places []int) reference {
	places = slices.Sorted(slices.Values(places))
	inner := g.wrapped(depth, pick(letters, places), true)
	if len(places) == len(letters) {
		return inner
	}
	r := inner
	r.boxed = pick(places, inner.boxed)
	r.variables = letters
	r.value = func(w vec) float64 { return inner.value(pick(w, places)) }
	if inner.penalty != nil {
		r.penalty = func(w vec) float64 { return inner.penalty(pick(w, places)) }
		r.prox = func(w vec, step float64) {
			some := pick(w, places)
			inner.prox(some, step)
			for i, place := range places {
				w[place] = some[i]
			}
		}
	}
	return r
}

func scaled(c float64, inner reference) reference {
	r := inner
	r.f = objective.Scale(c, inner.f)
	r.description = fmt.Sprintf("Scale(%v, %s)", c, inner.description)
	r.value = func(w vec) float64 { return c * inner.value(w) }
	r.l = math.Abs(c) * inner.l
	r.rho = math.Abs(c) * inner.rho
	if c < 0 {
		r.convex = false
		r.solved = false
		r.squares = false
		r.penalty = nil
	} else if inner.penalty != nil {
		r.penalty = func(w vec) float64 { return c * inner.penalty(w) }
		r.prox = func(w vec, step float64) { inner.prox(w, c*step) }
	}
	return r
}

func firstNames(a, b reference) []string {
	if a.variables != nil {
		return a.variables
	}
	return b.variables
}

func sumOf(a, b reference) reference {
	r := reference{
		f:           objective.Sum(a.f, b.f),
		description: "Sum(" + a.description + ", " + b.description + ")",
		value:       func(w vec) float64 { return a.value(w) + b.value(w) },
		variables:   firstNames(a, b),
		l:           a.l + b.l,
		rho:         a.rho + b.rho,
		boxed:       slices.Concat(a.boxed, b.boxed),
		convex:      a.convex && b.convex,
		hessian:     a.hessian && b.hessian,
		squares:     a.squares && b.squares,
		terms:       a.terms || b.terms,
		samples:     a.samples || b.samples,
	}
	if a.penalty != nil && b.penalty == nil {
		r.penalty, r.prox = a.penalty, a.prox
	} else if a.penalty == nil {
		r.penalty, r.prox = b.penalty, b.prox
	}
	return r
}

func maxOf(a, b reference) reference {
	return reference{
		f:           objective.Max(a.f, b.f),
		description: "Max(" + a.description + ", " + b.description + ")",
		value:       func(w vec) float64 { return max(a.value(w), b.value(w)) },
		variables:   firstNames(a, b),
		l:           inf,
		rho:         max(a.rho, b.rho),
		boxed:       slices.Concat(a.boxed, b.boxed),
		convex:      a.convex && b.convex,
	}
}
