package gdkit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// A problem is built around its answer, so that the conditions of optimality hold there:
//
//	f(w) = factor·(Σ link(aᵢᵀd) + linearᵀd + Σ|kᵢᵀd| + λ‖w‖₁) + constant,  d = w − answer
//
// The linear term cancels a subgradient of the kinks, the penalty or the set.
type problem struct {
	kind          string
	answer, start vec
	rows, kinks   []vec // the aᵢ and the kᵢ
	link          link
	linear        vec
	lambda        float64
	set           gdkit.Set
	noDerivatives bool

	factor, constant float64
	units            vec // the solver's variable i is w[i]·units[i]
	wrapped          bool
}

// A link is a convex function of one variable, whose minimiser is 0.
type link struct {
	name string
	at   func(t float64) (value, slope, curvature float64)
}

var links = []link{
	{"square", func(t float64) (value, slope, curvature float64) {
		return t * t / 2, t, 1
	}},
	{"exp", func(t float64) (value, slope, curvature float64) {
		return math.Exp(t) - t - 1, math.Expm1(t), math.Exp(t)
	}},
	{"cosh", func(t float64) (value, slope, curvature float64) {
		return math.Cosh(t), math.Sinh(t), math.Cosh(t)
	}},
	{"root", func(t float64) (value, slope, curvature float64) {
		r := math.Hypot(1, t)
		return r - 1, t / r, 1 / (r * r * r)
	}},
	{"quartic", func(t float64) (value, slope, curvature float64) {
		return t*t*t*t + t*t, 4*t*t*t + 2*t, 12*t*t + 2
	}},
}

var problemKinds = []string{"smooth", "kinked", "penalised", "box", "ball", "simplex"}

func normal(rng *rand.Rand, n int) vec {
	v := make(vec, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

var fewVariables = []int{1, 2, 2, 3, 3, 5, 8}

func randomProblem(seed uint64, sizes []int) problem {
	rng := rand.New(rand.NewPCG(seed, 12))
	n := oneOf(rng, sizes...)
	p := problem{
		kind:          problemKinds[seed%6],
		noDerivatives: seed/6%3 == 0,
		link:          oneOf(rng, links...),
		answer:        normal(rng, n),
		linear:        make(vec, n),
		factor:        1,
		units:         slices.Repeat(vec{1}, n),
	}
	a := mat.NewSymDense(1, vec{1})
	if n > 1 {
		condition := oneOf(rng, 1.0, 3, 10, 1000)
		a = gdkit.Must(datasets.ConditionedMatrix(n, condition, seed))
	}
	for i := range n {
		p.rows = append(p.rows, mat.Row(nil, i, a))
		floats.Scale(1/mat.Norm(a, 1), p.rows[i])
	}
	switch p.kind {
	case "kinked":
		p.addKinks(rng)
	case "penalised":
		p.addPenalty(rng)
	case "box":
		p.addBox(rng)
	case "ball":
		p.addBall(rng)
	case "simplex":
		p.addSimplex(rng)
	}
	p.start = normal(rng, n)
	if seed/18%2 == 0 { // very steep
		floats.Scale(40/floats.Norm(p.start, math.Inf(1)), p.start)
	}
	floats.Add(p.start, p.answer)
	return p
}

// innerSubgradient returns a subgradient of |t| at 0 that is well inside the subdifferential.
func innerSubgradient(rng *rand.Rand) float64 { return 1.8*rng.Float64() - 0.9 }

func (p *problem) addKinks(rng *rand.Rand) {
	n := len(p.answer)
	for range 1 + rng.IntN(n+1) {
		k := normal(rng, n)
		p.kinks = append(p.kinks, k)
		floats.AddScaled(p.linear, innerSubgradient(rng), k)
	}
}

func (p *problem) addPenalty(rng *rand.Rand) {
	p.lambda = math.Pow(10, -2*rng.Float64())
	for i, x := range p.answer {
		p.linear[i] = -math.Copysign(p.lambda, x)
		if rng.IntN(2) == 0 {
			p.answer[i] = 0
			p.linear[i] = p.lambda * innerSubgradient(rng)
		}
	}
}

func (p *problem) addBox(rng *rand.Rand) {
	n := len(p.answer)
	box := gdkit.Box{Lower: slices.Repeat(vec{-100}, n), Upper: slices.Repeat(vec{100}, n)}
	for i, x := range p.answer {
		switch rng.IntN(4) {
		case 0:
			box.Lower[i] = x
			p.linear[i] = rng.Float64()
		case 1:
			box.Upper[i] = x
			p.linear[i] = -rng.Float64()
		}
	}
	p.set = box
}

func (p *problem) addBall(rng *rand.Rand) {
	n := len(p.answer)
	radius := math.Pow(10, 2*rng.Float64()-0.5)
	outward := normal(rng, n)
	floats.Scale(1/floats.Norm(outward, 2), outward)
	multiplier := math.Pow(10, 3*rng.Float64()-1)
	floats.ScaleTo(p.linear, -multiplier, outward)
	fromCenter := radius
	if rng.IntN(4) == 0 { // the constraint is not active
		fromCenter = radius / 2
		clear(p.linear)
	}
	center := floats.AddScaledTo(make(vec, n), p.answer, -fromCenter, outward)
	p.set = gdkit.Ball{Center: center, Radius: radius}
}

func (p *problem) addSimplex(rng *rand.Rand) {
	multiplier := rng.NormFloat64()
	for i, x := range p.answer {
		p.answer[i] = math.Abs(x)
		p.linear[i] = multiplier
		if i > 0 && rng.IntN(3) == 0 {
			p.answer[i] = 0
			p.linear[i] += rng.Float64()
		}
	}
	p.set = gdkit.Simplex{Sum: floats.Sum(p.answer)}
}

func (p problem) String() string {
	return fmt.Sprintf("%s, %s, %d variables, derivatives %v",
		p.kind, p.link.name, len(p.answer), !p.noDerivatives)
}

// offset returns d at the solver's point x.
func (p problem) offset(x vec) vec {
	d := floats.DivTo(make(vec, len(x)), x, p.units)
	floats.Sub(d, p.answer)
	return d
}

func (p problem) Value(x vec) float64 {
	d := p.offset(x)
	sum := floats.Dot(p.linear, d)
	for _, row := range p.rows {
		value, _, _ := p.link.at(floats.Dot(row, d))
		sum += value
	}
	for _, k := range p.kinks {
		sum += math.Abs(floats.Dot(k, d))
	}
	return p.factor*sum + p.constant
}

func (p problem) Grad(dst, x vec) {
	d := p.offset(x)
	copy(dst, p.linear)
	for _, row := range p.rows {
		_, slope, _ := p.link.at(floats.Dot(row, d))
		floats.AddScaled(dst, slope, row)
	}
	for _, k := range p.kinks {
		floats.AddScaled(dst, math.Copysign(1, floats.Dot(k, d)), k)
	}
	floats.Scale(p.factor, dst)
	floats.Div(dst, p.units)
}

func (p problem) Hess(dst *mat.SymDense, x vec) bool {
	dst.Zero()
	for _, row := range p.rows {
		_, _, curvature := p.link.at(floats.Dot(row, p.offset(x)))
		scaledRow := floats.DivTo(make(vec, len(x)), row, p.units)
		dst.SymRankOne(dst, p.factor*curvature, mat.NewVecDense(len(x), scaledRow))
	}
	return true
}

func (p problem) objective() gdkit.Objective {
	n := len(p.answer)
	var f gdkit.Objective = p
	if p.noDerivatives {
		f = gdkit.Func(p.Value, nil)
	}
	if p.lambda > 0 {
		penalty := objective.Scale(p.factor*p.lambda/p.units[0], objective.L1Norm(n))
		f = objective.Sum(f, penalty)
	}
	if p.wrapped {
		renamed := objective.From(f).WithName("wrapped")
		f = objective.Sum(objective.Scale(1, renamed), objective.Linear(make(vec, n), 0))
	}
	return f
}

// methods returns those that apply, with a step that is safe near the answer.
func (p problem) methods() []gdkit.Method {
	step := gdkit.Constant(0.3 * math.Pow(floats.Min(p.units), 2) / p.factor)
	methods := []gdkit.Method{
		gdkit.Descent{Within: p.set},
		gdkit.Descent{Step: step, Within: p.set},
		gdkit.Descent{Step: gdkit.Polyak{Minimum: p.minimum()}, Within: p.set},
		gdkit.Descent{Step: gdkit.Decay{C: float64(step), Power: 1, Hold: 1}, Within: p.set},
	}
	if p.set != nil {
		return methods
	}
	if p.lambda > 0 {
		methods = append(methods,
			gdkit.ProximalGradient{Step: step},
			gdkit.FISTA{Step: step},
			gdkit.FISTA{Step: step, Restart: true})
	}
	methods = append(methods,
		gdkit.Descent{Step: gdkit.Exact{}},
		gdkit.ConjugateGradient{},
		gdkit.CoordinateDescent{},
		gdkit.HeavyBall{Step: step, Momentum: 0.8},
		gdkit.Nesterov{Step: step, Restart: true},
		gdkit.Adam{Step: gdkit.Constant(0.05)},
		gdkit.Gonum{},
		gdkit.Gonum{Method: &optimize.NelderMead{}})
	if !p.noDerivatives && p.lambda == 0 {
		methods = append(methods, gdkit.Newton{}, gdkit.Newton{Pure: true})
	}
	return methods
}

// steps is fewer for an exact search at a kink, which takes a thousand gradients to stall.
func (p problem) steps(m gdkit.Method) int {
	switch fmt.Sprint(m) {
	case "coordinate descent", "conjugate gradient", "descent, exact search":
		if p.kinks != nil || p.lambda > 0 {
			return 12
		}
		return 60
	}
	return 400
}

func (p problem) inUnits(w vec) vec { return floats.MulTo(make(vec, len(w)), w, p.units) }

func (p problem) minimum() float64 { return p.objective().Value(p.inUnits(p.answer)) }

// distance returns how far the solver's point is from the answer, in the problem's own units.
func (p problem) distance(x vec) float64 {
	return floats.Norm(p.offset(x), math.Inf(1)) / max(1, floats.Norm(p.answer, math.Inf(1)))
}

// transformations change a problem's units or its wrapping, and not its answer.
// The order of their names decides which seeds each is given.
var transformations = map[string]func(p *problem){
	"times 1e9":  func(p *problem) { p.factor = 1e9 },
	"times 1e-9": func(p *problem) { p.factor = 1e-9 },
	"plus 1e4":   func(p *problem) { p.constant = 1e4 },
	"minus 1e9":  func(p *problem) { p.constant = -1e9 },
	"wrapped":    func(p *problem) { p.wrapped = true },
	"a bound": func(p *problem) {
		if p.set == nil {
			p.set = gdkit.Box{Lower: vec{-1e3}}
		}
	},
	"in millionths": func(p *problem) { p.rescale(1e6) },
	"in billions":   func(p *problem) { p.rescale(1e-9) },
}

// rescale changes the unit of one variable, or of all if the set or the penalty treats them alike.
func (p *problem) rescale(unit float64) {
	p.units = slices.Repeat(vec{unit}, len(p.answer))
	switch set := p.set.(type) {
	case gdkit.Ball:
		p.set = gdkit.Ball{Center: p.inUnits(set.Center), Radius: set.Radius * unit}
	case gdkit.Simplex:
		p.set = gdkit.Simplex{Sum: set.Sum * unit}
	default:
		if p.lambda == 0 {
			copy(p.units[1:], slices.Repeat(vec{1}, len(p.units)))
		}
		if box, ok := set.(gdkit.Box); ok {
			p.set = gdkit.Box{Lower: p.inUnits(box.Lower), Upper: p.inUnits(box.Upper)}
		}
	}
}
