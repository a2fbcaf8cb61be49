package gdkit_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

var modelCount = flag.Int("models", 400, "how many random models to solve")

// listed can be read only by its entries. They come out of order, and each in two halves.
type listed struct{ x *mat.Dense }

func (l listed) Dims() (int, int)  { return l.x.Dims() }
func (l listed) T() mat.Matrix     { return mat.Transpose{Matrix: l} }
func (listed) At(_, _ int) float64 { panic("a sparse matrix was read cell by cell") }
func (l listed) DoNonZero(visit func(i, j int, v float64)) {
	rows, _ := l.Dims()
	for i := 2*rows - 1; i >= 0; i-- {
		for j, v := range l.x.RawRowView(i % rows) {
			if v != 0 {
				visit(i%rows, j, v/2)
			}
		}
	}
}

// A plainModel is a model as the textbook writes it, with no code of gdkit's.
type plainModel struct {
	loss      string
	x         *mat.Dense // with a first column of ones for an intercept
	y, shares vec        // a share multiplies a row's loss
	l1, ridge float64
	first     int // the first coefficient that is penalised
}

func (m plainModel) row(i int, w vec) (loss, slope, fromKink float64) {
	z, y := floats.Dot(m.x.RawRowView(i), w), m.y[i]
	switch m.loss {
	case "squared":
		return (z - y) * (z - y) / 2, z - y, math.Inf(1)
	case "logistic":
		return max(0, -y*z) + math.Log1p(math.Exp(-math.Abs(z))), -y / (1 + math.Exp(y*z)), math.Inf(1)
	case "absolute":
		return math.Abs(z - y), math.Copysign(1, z-y), math.Abs(z - y)
	}
	return max(0, 1-y*z), -y * max(0, math.Copysign(1, 1-y*z)), math.Abs(z - y)
}

func (m plainModel) value(w vec) float64 {
	sum := m.l1*floats.Norm(w[m.first:], 1) + m.ridge/2*floats.Dot(w[m.first:], w[m.first:])
	for i, share := range m.shares {
		loss, _, _ := m.row(i, w)
		sum += share * loss
	}
	return sum
}

// imbalance returns the worst coordinate of the least subgradient, as a share of the terms that make it up.
// Rows at their kinks get the slopes that cancel the rest. It is NaN if those are not unique.
func (m plainModel) imbalance(w vec) (worst float64) {
	grad, size, kinked := make(vec, len(w)), slices.Repeat(vec{1e-300 + math.Sqrt(m.ridge*m.value(w))}, len(w)), []int{}
	for i, share := range m.shares {
		_, slope, fromKink := m.row(i, w)
		if fromKink < 1e-5 && share > 0 {
			kinked, slope = append(kinked, i), 1
		} else {
			floats.AddScaled(grad, share*slope, m.x.RawRowView(i))
		}
		for j, x := range m.x.RawRowView(i) {
			size[j] += math.Abs(share*x) * (math.Abs(slope) + 1e-3)
		}
	}
	floats.AddScaled(grad[m.first:], m.ridge, w[m.first:])
	if len(kinked) > 0 {
		rows := mat.NewDense(len(w), len(kinked), nil)
		rows.Apply(func(j, k int, _ float64) float64 {
			return 1e-100 - m.shares[kinked[k]]*m.x.At(kinked[k], j)/size[j] // gonum's QR goes wrong on columns that end in 0
		}, rows)
		var slopes mat.VecDense
		if len(kinked) > len(w) || mat.Cond(rows, 2) > 1e9 || slopes.SolveVec(rows, mat.NewVecDense(len(w), floats.DivTo(make(vec, len(w)), grad, size))) != nil {
			return math.NaN()
		}
		for k, i := range kinked {
			low, high := -1.0, 1.0
			if m.loss == "hinge" {
				low, high = min(0, -m.y[i]), max(0, -m.y[i])
			}
			floats.AddScaled(grad, m.shares[i]*max(low, min(slopes.AtVec(k), high)), m.x.RawRowView(i))
		}
	}
	for j, g := range grad {
		if j >= m.first && w[j] == 0 {
			g = max(0, math.Abs(g)-m.l1)
		} else if j >= m.first {
			g += math.Copysign(m.l1, w[j])
		}
		worst = max(worst, math.Abs(g)/size[j])
	}
	return worst
}

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// randomModel varies all that a model has: shape, correlation, scales, offsets, repeats, zeros, weights and penalties.
func randomModel(seed uint64) (f *objective.Model, plain plainModel, recipe string) {
	rng := rand.New(rand.NewPCG(seed, 16))
	rows, cols := oneOf(rng, 4, 25, 90, 400), oneOf(rng, 1, 3, 20, 70, 300)
	common, density, scales, offset := oneOf(rng, 0, 0, 1, 5.0), oneOf(rng, 1, 1, 0.3, 0.05), oneOf(rng, 0, 0, 1.5), oneOf(rng, 0, 0, 4.0)
	x, y, truth := mat.NewDense(rows, cols, nil), make(vec, rows), normal(rng, cols)
	clear(truth[min(cols, 8):])
	units := normal(rng, cols)
	plain = plainModel{loss: oneOf(rng, "squared", "logistic", "hinge", "absolute"), y: y, first: rng.IntN(2)}
	for i := range rows {
		row, shared := x.RawRowView(i), common*rng.NormFloat64()
		for j := range row {
			if rng.Float64() < density {
				row[j] = (rng.NormFloat64() + shared) / math.Hypot(1, common)
				y[i] += row[j] * truth[j]
				row[j] = (row[j] + offset) * math.Exp(scales*units[j])
			}
		}
		if y[i] += 1 + rng.NormFloat64()/2; seed%5 == 0 {
			row[cols-1] = row[0]
		}
		if plain.loss == "logistic" || plain.loss == "hinge" {
			if y[i] = math.Copysign(1, y[i]); i < 2 {
				y[i] = float64(2*i - 1)
			}
		}
	}
	var given mat.Matrix = x
	if rng.IntN(2) == 0 {
		given = listed{x}
	}
	f = map[string]func(mat.Matrix, []float64) *objective.Model{
		"squared": objective.LeastSquares, "logistic": objective.LogisticLoss, "hinge": objective.HingeLoss, "absolute": objective.AbsoluteLoss,
	}[plain.loss](given, y)
	plain.shares = slices.Repeat(vec{1}, rows)
	weighted := rng.IntN(3) == 0
	for i := 2; i < rows && weighted; i++ {
		plain.shares[i] = oneOf(rng, 0, 0.1, 1, 7)
	}
	if weighted {
		f = f.WithWeights(plain.shares)
	}
	if plain.loss != "squared" {
		floats.Scale(1/floats.Sum(plain.shares), plain.shares)
	}
	if plain.x = x; plain.first == 1 {
		f, plain.x = f.WithIntercept(), &mat.Dense{}
		plain.x.Augment(mat.NewDense(rows, 1, slices.Repeat(vec{1}, rows)), x)
	}
	plain.ridge = oneOf(rng, 10, 0.1, 1e-3, 1e-6)
	if top := f.LambdaMax(); top > 0 && rng.IntN(4) > 0 {
		plain.l1, plain.ridge = top*oneOf(rng, 0.5, 0.05, 1e-3, 1e-6), plain.ridge*oneOf(rng, 0, 0, 1.0)
	}
	f = f.WithL1(plain.l1).WithRidge(plain.ridge)
	return f, plain, fmt.Sprintf("seed %d: %v on %d × %d %T, common %v, density %v, scales %v, offset %v, intercept %d, weighted %v",
		seed, f, rows, cols, given, common, density, scales, offset, plain.first, weighted)
}

func TestEveryModelIsSolvedToItsGap(t *testing.T) {
	certified, checked, most := 0, 0, 0
	for seed := range uint64(*modelCount) {
		f, plain, recipe := randomModel(seed)
		rng, start := rand.New(rand.NewPCG(seed, 1)), f.Zero()
		if seed%4 == 0 {
			start = normal(rng, len(start))
		}
		run := minimize(t, f, start, gdkit.CoordinateDescent{})
		w := run.Last()
		least, imbalance := plain.value(w), plain.imbalance(w)
		// The value can be far less than the rounding of a prediction, which is about 1e-12 at worst.
		if !run.Converged() || !(run.Gap() <= 1e-7*least+1e-12) || math.Abs(run.Value()-least) > 1e-9*least+1e-12 || imbalance > 2e-6 {
			t.Errorf("%s\n\t%v; the value is %v, and is said to be %v; the imbalance is %.2g", recipe, run, least, run.Value(), imbalance)
		}
		if most = max(most, run.Steps()); !strings.Contains(run.Reason(), "search") {
			certified++
		}
		if !math.IsNaN(imbalance) {
			checked++
		}
		// A gap is never less than the error, at the points of a run or anywhere else.
		early := minimize(t, f, start, gdkit.CoordinateDescent{}, gdkit.MaxSteps(int(seed%3)))
		nearby := floats.AddScaledTo(f.Zero(), w, oneOf(rng, 1, 1e-3), normal(rng, len(w)))
		for gap, point := range map[float64]vec{early.Gap(): early.Last(), f.Gap(nearby): nearby} {
			if excess := plain.value(point) - least; !(gap >= excess*(1-1e-9)-1e-10*least) {
				t.Errorf("%s\n\ta gap is %v where the error is %v", recipe, gap, excess)
			}
		}
	}
	t.Logf("of %d models, %d end on a gap of 1e-12 and %d have their conditions checked; the most steps are %d", *modelCount, certified, checked, most)
	if min(certified, checked) < *modelCount*85/100 {
		t.Error("too few")
	}
}

var _ = datasets.Diabetes
