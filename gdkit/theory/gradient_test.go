package theory_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
)

var (
	firstSeed = flag.Uint64("first-seed", 0, "the first seed of the random functions")
	seedCount = flag.Uint64("seeds", 15, "the number of random functions in each family")
)

// forEachSeed calls try with a generator for each seed.
func forEachSeed(try func(seed uint64, rng *rand.Rand)) {
	for k := range *seedCount {
		try(*firstSeed+k, rand.New(rand.NewPCG(*firstSeed+k, 11)))
	}
}

func normalVector(rng *rand.Rand, n int) vec {
	v := make(vec, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// A valueGrad returns a value, and stores the gradient in dst unless that is nil.
type valueGrad func(dst, w vec) float64

// units multiply a function by a factor, and replace its coordinate j by (x − offset)/unit.
type units struct {
	factor, unit, offset float64
	j                    int
}

// unitsFor goes through the units as the seed grows.
func unitsFor(seed uint64, j int) units {
	variable := [][2]float64{{1, 0}, {1e-12, 0}, {1e12, 0}, {1, 1.7e9}, {1e3, 1.7e12}}[seed%5]
	return units{factor: vec{1, 1e-12, 1e12}[seed%3], unit: variable[0], offset: variable[1], j: j}
}

// point returns w in these units.
func (u units) point(w vec) vec {
	x := slices.Clone(w)
	x[u.j] = u.offset + u.unit*w[u.j]
	return x
}

// of returns f in these units.
func (u units) of(f valueGrad) gdkit.Objective {
	plain := func(x vec) vec {
		w := slices.Clone(x)
		w[u.j] = (x[u.j] - u.offset) / u.unit
		return w
	}
	value := func(x vec) float64 { return u.factor * f(nil, plain(x)) }
	return gdkit.Func(value, func(dst, x vec) {
		f(dst, plain(x))
		floats.Scale(u.factor, dst)
		dst[u.j] /= u.unit
	})
}

// A network has one hidden layer of ReLUs and a mean squared error. Each unit has its input weights,
// a bias and an output weight, in that order.
type network struct {
	rows []vec
	y    vec
}

func randomNetwork(rng *rand.Rand) (net network, w vec) {
	inputs, hidden := 1+rng.IntN(3), 2+rng.IntN(5)
	net.y = normalVector(rng, []int{5, 40, 300}[rng.IntN(3)])
	for range net.y {
		net.rows = append(net.rows, append(normalVector(rng, inputs), 1))
	}
	w = normalVector(rng, hidden*(inputs+2))
	w[len(w)-2] -= 10 * float64(rng.IntN(2)) // half the networks have a unit that is never active
	return net, w
}

func (net network) loss(dst, w vec) (mean float64) {
	clear(dst)
	n, rows := len(net.rows[0]), float64(len(net.rows))
	for i, row := range net.rows {
		residual := -net.y[i]
		for k := 0; k < len(w); k += n + 1 {
			residual += w[k+n] * max(0, floats.Dot(w[k:k+n], row))
		}
		mean += residual * residual / 2 / rows
		for k := 0; k < len(dst); k += n + 1 {
			if input := floats.Dot(w[k:k+n], row); input > 0 {
				floats.AddScaled(dst[k:k+n], residual*w[k+n]/rows, row)
				dst[k+n] += residual * input / rows
			}
		}
	}
	return mean
}

func TestTheRightGradientOfAReLUNetworkHolds(t *testing.T) {
	t.Parallel()
	forEachSeed(func(seed uint64, rng *rand.Rand) {
		net, w := randomNetwork(rng)
		u := unitsFor(seed, rng.IntN(len(w)))
		if c := theory.Gradient(u.of(net.loss), u.point(w)); !c.Holds() {
			t.Errorf("seed %d, %+v: %v: %s", seed, u, c.Verdict, c.Note)
		}
	})
}

func TestAWrongGradientOfAReLUNetworkIsViolated(t *testing.T) {
	t.Parallel()
	mistakes := map[string]func(dst, w vec, j int){
		"a sign":           func(dst, _ vec, j int) { dst[j] *= -1 },
		"a factor":         func(dst, _ vec, _ int) { floats.Scale(2, dst) },
		"a coordinate":     func(dst, _ vec, j int) { dst[j] = 0 },
		"an extra term":    func(dst, w vec, _ int) { dst[len(w)-2] += 0.01 * w[len(w)-2] },
		"a missed term":    func(dst, w vec, j int) { dst[j] -= 0.1 * math.Cos(w[j]) },
		"an error of 1e-3": func(dst, _ vec, j int) { dst[j] *= 1.001 },
	}
	forEachSeed(func(seed uint64, rng *rand.Rand) {
		net, w := randomNetwork(rng)
		j := rng.IntN(len(w))
		u := unitsFor(seed, []int{j, rng.IntN(len(w))}[seed%2])
		for name, mistake := range mistakes {
			wrong := func(dst, w vec) float64 {
				value := net.loss(dst, w) + 0.1*math.Sin(w[j])
				if dst != nil {
					dst[j] += 0.1 * math.Cos(w[j])
					mistake(dst, w, j)
				}
				return value
			}
			if c := theory.Gradient(u.of(wrong), u.point(w)); c.Verdict != theory.Violated {
				t.Errorf("seed %d, %+v, %s in w[%d]: %v: %s", seed, u, name, j, c.Verdict, c.Note)
			}
		}
	})
}

func TestOnlyAKinkAtThePointPutsTheGradientCheckOff(t *testing.T) {
	for seed := range uint64(15) {
		u := unitsFor(seed, 0)
		for _, distance := range (vec{0, 1e-5, 0.003, -0.003, 2}) {
			hinge := func(dst, w vec) float64 {
				if dst != nil {
					dst[0], dst[1] = max(0, math.Copysign(1, w[0]-distance)), math.Cos(w[1])
				}
				return 2 + max(0, w[0]-distance) + math.Sin(w[1])
			}
			want := theory.Holds
			if distance == 0 {
				want = theory.Unmet
			}
			expect(t, want, theory.Gradient(u.of(hinge), u.point(vec{0, 0})))
		}
	}
}

// These functions are far noisier than the size of their values suggests.
func TestRoundingNeverRefutesARightGradient(t *testing.T) {
	functions := map[string]valueGrad{
		"a term beside a Unix time": func(dst, w vec) float64 {
			residual := (1.7e9 + 1e-2*w[0]) - 1.7e9 - 1
			copy(dst, vec{1e-2*residual + w[0], w[1]})
			return (residual*residual + w[0]*w[0] + w[1]*w[1]) / 2
		},
		"single precision": func(dst, w vec) float64 {
			copy(dst, vec{math.Cos(w[0]), math.Exp(w[1])})
			return float64(float32(math.Sin(w[0])) + float32(math.Exp(w[1])))
		},
		"terms that cancel": func(dst, w vec) float64 {
			copy(dst, vec{math.Sin(w[0]), 2 * w[1]})
			return 1 - math.Cos(w[0]) + (w[1]+1)*(w[1]+1) - 2*(w[1]+1) + 1
		},
		"a term below the last digit": func(dst, w vec) float64 {
			copy(dst, vec{1e-20 * math.Cos(w[0]), 1})
			return 5 + 1e-20*math.Sin(w[0]) + w[1]
		},
		"a large constant": func(dst, w vec) float64 {
			copy(dst, vec{math.Cos(w[0]) + 1, math.Cos(w[1])})
			return 1e16 + math.Sin(w[0]) + w[0] + math.Sin(w[1])
		},
	}
	forEachSeed(func(seed uint64, rng *rand.Rand) {
		w := normalVector(rng, 2)
		floats.Scale(math.Pow(10, -float64(seed%2)*15*rng.Float64()), w)
		for name, f := range functions {
			if c := theory.Gradient(units{factor: 1, unit: 1}.of(f), w); c.Verdict == theory.Violated {
				t.Errorf("seed %d, %s: %v", seed, name, c)
			}
		}
	})
}

func TestGradientDecidesAtAStationaryPointOfAPeriodicFunction(t *testing.T) {
	cos := objective.Formula("cos(x)")
	wrong := gdkit.Func(cos.Value, func(dst, w vec) { dst[0] = 1e-6 - math.Sin(w[0]) })
	expect(t, theory.Holds, theory.Gradient(cos, vec{math.Pi}))
	expect(t, theory.Violated, theory.Gradient(wrong, vec{math.Pi}))
}
