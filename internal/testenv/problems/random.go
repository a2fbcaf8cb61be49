package problems

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
)

var problemKinds = []string{"smooth", "kinked", "penalised", "box", "ball", "simplex"}

// FewVariables are the usual sizes for [Random].
var FewVariables = []int{1, 2, 2, 3, 3, 5, 8}

// Random returns the problem of a seed, with one of the sizes as its number of variables.
// Every 36 seeds in a row cover each kind, with and without derivatives, from near and far.
func Random(seed uint64, sizes []int, t Transformation) Problem {
	rng := rand.New(rand.NewPCG(seed, 12))
	n := OneOf(rng, sizes...)
	p := Problem{
		Kind:          problemKinds[seed%6],
		NoDerivatives: seed/6%3 == 0,
		link:          OneOf(rng, links...),
		answer:        Normal(rng, n),
		linear:        make(vec, n),
	}
	a := mat.NewSymDense(1, vec{1})
	if n > 1 {
		condition := OneOf(rng, 1.0, 3, 10, 1000)
		a = gdkit.Must(datasets.ConditionedMatrix(n, condition, seed))
	}
	for i := range n {
		p.rows = append(p.rows, mat.Row(nil, i, a))
		floats.Scale(1/mat.Norm(a, 1), p.rows[i])
	}
	switch p.Kind {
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
	p.start = Normal(rng, n)
	if seed/18%2 == 0 { // very steep
		floats.Scale(40/floats.Norm(p.start, math.Inf(1)), p.start)
	}
	floats.Add(p.start, p.answer)
	p.transform(t)
	return p
}

// innerSubgradient returns a subgradient of |t| at 0 that is well inside the subdifferential.
func innerSubgradient(rng *rand.Rand) float64 { return 1.8*rng.Float64() - 0.9 }

func (p *Problem) addKinks(rng *rand.Rand) {
	n := len(p.answer)
	for range 1 + rng.IntN(n+1) {
		k := Normal(rng, n)
		p.kinks = append(p.kinks, k)
		floats.AddScaled(p.linear, innerSubgradient(rng), k)
	}
}

func (p *Problem) addPenalty(rng *rand.Rand) {
	p.Lambda = math.Pow(10, -2*rng.Float64())
	for i, x := range p.answer {
		p.linear[i] = -math.Copysign(p.Lambda, x)
		if rng.IntN(2) == 0 {
			p.answer[i] = 0
			p.linear[i] = p.Lambda * innerSubgradient(rng)
		}
	}
}

func (p *Problem) addBox(rng *rand.Rand) {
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
	p.Set = box
}

func (p *Problem) addBall(rng *rand.Rand) {
	n := len(p.answer)
	radius := math.Pow(10, 2*rng.Float64()-0.5)
	outward := Normal(rng, n)
	floats.Scale(1/floats.Norm(outward, 2), outward)
	multiplier := math.Pow(10, 3*rng.Float64()-1)
	floats.ScaleTo(p.linear, -multiplier, outward)
	fromCenter := radius
	if rng.IntN(4) == 0 { // the constraint is not active
		fromCenter = radius / 2
		clear(p.linear)
	}
	center := floats.AddScaledTo(make(vec, n), p.answer, -fromCenter, outward)
	p.Set = gdkit.Ball{Center: center, Radius: radius}
}

func (p *Problem) addSimplex(rng *rand.Rand) {
	multiplier := rng.NormFloat64()
	for i, x := range p.answer {
		p.answer[i] = math.Abs(x)
		p.linear[i] = multiplier
		if i > 0 && rng.IntN(3) == 0 {
			p.answer[i] = 0
			p.linear[i] += rng.Float64()
		}
	}
	p.Set = gdkit.Simplex{Sum: floats.Sum(p.answer)}
}

// transform gives the problem its units, and states its set in them.
func (p *Problem) transform(t Transformation) {
	alike := p.Kind == "penalised" || p.Kind == "ball" || p.Kind == "simplex"
	p.Units = t.units(len(p.answer), alike)
	p.wrapped = t.wrapped
	switch set := p.Set.(type) {
	case gdkit.Box:
		p.Set = gdkit.Box{Lower: p.toSolver(set.Lower), Upper: p.toSolver(set.Upper)}
	case gdkit.Ball:
		p.Set = gdkit.Ball{Center: p.toSolver(set.Center), Radius: set.Radius * p.Scale[0]}
	case gdkit.Simplex:
		p.Set = gdkit.Simplex{Sum: set.Sum * p.Scale[0]}
		if p.shifted() {
			p.Set = ShiftedSet{p.Set, p.Origin}
		}
	case nil:
		p.Set = t.inactiveBound()
	}
}
