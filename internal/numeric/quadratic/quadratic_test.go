package quadratic

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the first seed of the random problems")
	seedCount = flag.Uint64("seeds", 200, "how many random problems each test takes")
)

var inf = math.Inf(1)

func forEachSeed(test func(seed uint64, rng *rand.Rand)) {
	for seed := *firstSeed; seed < *firstSeed+*seedCount; seed++ {
		test(seed, rand.New(rand.NewPCG(seed, 0)))
	}
}

// A reference is a problem, with its smooth part written out as ½uᵀHu + gᵀu.
type reference struct {
	*Problem
	hessian *mat.SymDense
	linear  []float64
}

// newReference draws a problem with no kinks or bounds. It may have weights, sparse vectors, and
// either kind of extra entry.
func newReference(rng *rand.Rand, length, count int) *reference {
	p := &Problem{Factor: &Factor{}, CheckContext: func() {}, ExtraSign: float64(rng.IntN(3) - 1)}
	weights := slices.Repeat([]float64{1}, length)
	if rng.IntN(2) == 0 {
		for i := range weights {
			weights[i] = 0.1 + 3*rng.Float64()
		}
		p.Weights = weights
	}
	if rng.IntN(2) == 0 {
		p.Shuffle = rng
	}

	// The last vector is the residual at u = 0.
	isSparse := rng.IntN(2) == 0
	var vectors, written [][]float64
	var extras []float64
	for range count + 1 {
		vector := make([]float64, length)
		for i := range vector {
			if !isSparse || rng.IntN(3) > 0 {
				vector[i] = 0.5 + rng.NormFloat64()
			}
		}
		extra, full := writeOut(rng, vector, weights, p.ExtraSign)
		vectors = append(vectors, vector)
		extras = append(extras, extra)
		written = append(written, full)
	}
	p.Residual = Residual{Values: vectors[count], Extra: extras[count]}
	floats.Mul(p.Residual.Values, weights)

	r := &reference{Problem: p, hessian: mat.NewSymDense(count, nil)}
	for k := range count {
		c := Coordinate{ID: 7 * k, Extra: extras[k], Low: -inf, High: inf}
		c.Vector = vectorOf(vectors[k], isSparse)
		c.Curvature = float64(rng.IntN(2)) * rng.Float64()
		p.Measure(&c)
		p.Coordinates = append(p.Coordinates, c)
		for l := range k + 1 {
			r.hessian.SetSym(k, l, floats.Dot(written[k], written[l]))
		}
		r.hessian.SetSym(k, k, r.hessian.At(k, k)+c.Curvature)
		r.linear = append(r.linear, floats.Dot(written[k], written[count]))
	}
	return r
}

// writeOut returns a vector's extra entry, and the plain vector that the two stand for.
func writeOut(rng *rand.Rand, vector, weights []float64, sign float64) (float64, []float64) {
	full := slices.Clone(vector)
	extra := 0.0
	if sign < 0 {
		mean := floats.Dot(weights, vector) / floats.Sum(weights)
		floats.AddConst(-mean, full)
		extra = mean * math.Sqrt(floats.Sum(weights))
	}
	for i, weight := range weights {
		full[i] *= math.Sqrt(weight)
	}
	if sign > 0 {
		extra = rng.NormFloat64()
		full = append(full, extra)
	}
	return extra, full
}

func vectorOf(values []float64, isSparse bool) sparse.Vector {
	if !isSparse {
		return sparse.Vector{Values: values}
	}
	v := sparse.Vector{At: []int32{}}
	for i, value := range values {
		if value != 0 {
			v.At = append(v.At, int32(i))
			v.Values = append(v.Values, value)
		}
	}
	return v
}

// constrain draws kinks, bounds and linear terms, and moves to a point within the bounds.
func (r *reference) constrain(rng *rand.Rand) {
	kinds := [][2]float64{{-inf, inf}, {0, inf}, {-inf, -0.1}, {-0.2, 0.3}, {0.1, 2}, {0.4, 0.4}}
	for k := range r.Coordinates {
		c := &r.Coordinates[k]
		bounds := kinds[rng.IntN(len(kinds))]
		c.Low, c.High = bounds[0], bounds[1]
		c.Kink = []float64{0, 0.1, 3}[rng.IntN(3)]
		if c.High-c.Low < inf { // so that there is a minimum
			c.Linear = rng.NormFloat64()
		}
		c.U = min(max(rng.NormFloat64(), c.Low), c.High)
		r.addWeighted(&r.Residual, c, c.U)
	}
}

func (r *reference) point() (u []float64) {
	for _, c := range r.Coordinates {
		u = append(u, c.U)
	}
	return u
}

// evaluate returns the value, and the gradient of all but the kinks. It does not read the residual.
func (r *reference) evaluate() (value float64, grad []float64) {
	u := r.point()
	for k, c := range r.Coordinates {
		product := floats.Dot(mat.Row(nil, k, r.hessian), u)
		value += (product/2+r.linear[k]+c.Linear)*c.U + c.Kink*math.Abs(c.U)
		grad = append(grad, product+r.linear[k]+c.Linear)
	}
	return value, grad
}

// kktViolation returns the steepest slope down which one coordinate could move.
func (r *reference) kktViolation() (largest float64) {
	_, grad := r.evaluate()
	for k, c := range r.Coordinates {
		if !(c.Low <= c.U && c.U <= c.High) {
			return inf
		}
		rightward, leftward := grad[k]+c.Kink, -grad[k]+c.Kink
		if c.U < 0 {
			rightward = grad[k] - c.Kink
		}
		if c.U > 0 {
			leftward = -grad[k] - c.Kink
		}
		if c.U < c.High {
			largest = max(largest, -rightward)
		}
		if c.U > c.Low {
			largest = max(largest, -leftward)
		}
	}
	return largest
}

// rounds are the ways of solving. Each but the first needs sweeps to change the face.
var rounds = map[string]func(p *Problem){
	"sweeps": func(p *Problem) { p.Sweep() },
	"conjugate gradients": func(p *Problem) {
		p.Factor.workWithout = math.MinInt / 2 // so that the factor is never affordable
		p.conjugate(p.face(), 1e-12)
	},
	"factorisation": func(p *Problem) { p.newton(p.factorise(p.face(), false)) },
	"Gram-Schmidt": func(p *Problem) {
		f := p.face()
		p.orthogonalise(f)
		p.newton(f)
	},
	"Solve": func(p *Problem) { p.Solve(p.Sweep(), 0) },
}

func TestOneRoundSolvesTheNormalEquations(t *testing.T) {
	for _, name := range []string{"conjugate gradients", "factorisation", "Solve"} {
		forEachSeed(func(seed uint64, rng *rand.Rand) {
			count := 1 + rng.IntN(40) // the factor grows by 16 rows at a time
			r := newReference(rng, 3*count+10, count)
			var want mat.VecDense
			if err := want.SolveVec(r.hessian, mat.NewVecDense(count, r.linear)); err != nil {
				t.Fatal(err)
			}
			want.ScaleVec(-1, &want)
			rounds[name](r.Problem)
			if !floats.EqualApprox(r.point(), want.RawVector().Data, 1e-7) {
				t.Errorf("%s, seed %d: got %v, want %v", name, seed, r.point(), want.RawVector().Data)
			}
		})
	}
}

func TestEachWayDescendsToTheKKTConditions(t *testing.T) {
	for name, round := range rounds {
		forEachSeed(func(seed uint64, rng *rand.Rand) {
			r := newReference(rng, 30, 1+rng.IntN(12))
			r.constrain(rng)
			for range 2000 {
				before, _ := r.evaluate()
				round(r.Problem)
				after, _ := r.evaluate()
				if !(after <= before+1e-10) {
					t.Fatalf("%s, seed %d: the value rises from %v to %v", name, seed, before, after)
				}
				if r.kktViolation() <= 1e-9 {
					return
				}
				r.Sweep()
			}
			t.Errorf("%s, seed %d: KKT fails by %g", name, seed, r.kktViolation())
		})
	}
}

func TestSolveCopesWithMoreVectorsThanEntries(t *testing.T) {
	forEachSeed(func(seed uint64, rng *rand.Rand) {
		r := newReference(rng, 3+rng.IntN(8), 40)
		r.constrain(rng)
		r.Solve(r.Sweep(), 0)
		size := 1 + floats.Norm(r.point(), inf) // dependent vectors can have huge multiples
		if violation := r.kktViolation(); !(violation <= 1e-10*size) {
			t.Errorf("seed %d: KKT fails by %g", seed, violation)
		}
	})
}

func TestAFactorServesTheNextProblemOfAPath(t *testing.T) {
	forEachSeed(func(seed uint64, rng *rand.Rand) {
		r := newReference(rng, 40, 20)
		for range 4 {
			for k := range r.Coordinates {
				r.Coordinates[k].Kink = 10 * rng.Float64()
			}
			r.Solve(r.Sweep(), 1e-3)
			r.newton(r.factorise(r.face(), false))

			// Newton's step is exact on its face only if the factor followed the changes.
			_, grad := r.evaluate()
			for k, c := range r.Coordinates {
				slope := grad[k] + math.Copysign(c.Kink, c.U)
				if c.U != 0 && !(math.Abs(slope) <= 1e-9) {
					t.Fatalf("seed %d: a free coordinate has the slope %g", seed, slope)
				}
			}
		}
	})
}

func TestASweepOfOneCoordinateIsTheClippedSoftThreshold(t *testing.T) {
	// With the vector (2), the problem is ½(2u − 6)² plus the coordinate's own terms.
	for _, test := range []struct {
		c    Coordinate
		want float64
	}{
		{Coordinate{Low: -inf, High: inf}, 3},
		{Coordinate{Low: -inf, High: inf, Kink: 4}, 2},
		{Coordinate{Low: -inf, High: inf, Kink: 12}, 0},
		{Coordinate{Low: -inf, High: inf, Kink: 4, Curvature: 4}, 1},
		{Coordinate{Low: -inf, High: inf, Kink: 4, Linear: 20}, -1},
		{Coordinate{Low: -inf, High: 0.5, Kink: 4}, 0.5},
		{Coordinate{Low: 0.25, High: 9, Kink: 99}, 0.25},
	} {
		p := Problem{
			Coordinates:  []Coordinate{test.c},
			Residual:     Residual{Values: []float64{2*0.375 - 6}},
			Factor:       &Factor{},
			CheckContext: func() {},
		}
		c := &p.Coordinates[0]
		c.Values = []float64{2}
		c.U = 0.375
		p.Measure(c)
		moved := p.Sweep()
		wantMoved := math.Sqrt(4+c.Curvature) * math.Abs(test.want-0.375)
		got := []float64{c.U, p.Residual.Values[0], moved}
		want := []float64{test.want, 2*test.want - 6, wantMoved}
		if !floats.EqualApprox(got, want, 1e-14) {
			t.Errorf("%+v: u, the residual and the move are %v, want %v", test.c, got, want)
		}
	}
}

func TestAVectorOfZerosLeavesOnlyItsOwnTerms(t *testing.T) {
	p := Problem{
		Coordinates: []Coordinate{
			{U: 1, Low: -2, High: 3, Linear: 1},
			{U: 1, Low: -2, High: 3, Linear: -2, Kink: 1},
			{U: 1, Low: -2, High: 3, Linear: 1, Kink: 2},
			{U: 1, Low: -inf, High: inf, Linear: -1, Curvature: 4},
		},
		Residual:     Residual{Values: []float64{1}},
		Factor:       &Factor{},
		CheckContext: func() {},
	}
	for k := range p.Coordinates {
		p.Coordinates[k].Values = []float64{0}
	}
	p.Solve(p.Sweep(), 0)
	for k, want := range []float64{-2, 3, 0, 0.25} {
		if got := p.Coordinates[k].U; got != want {
			t.Errorf("coordinate %d is %v, want %v", k, got, want)
		}
	}
}
