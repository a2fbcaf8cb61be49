package glm

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestOnlyAColumnThatItsKinkHoldsAtZeroIsLeftOut(t *testing.T) {
	inf := math.Inf(1)
	for name, test := range map[string]struct {
		term           Term
		b, correlation float64
		listed         bool
	}{
		"held":              {unbounded(1, 0), 0, -0.4, false},
		"held, with ridge":  {unbounded(1, 5), 0, 0.4, false},
		"held at a bound":   {Term{Kink: 1, Upper: inf}, 0, 0.4, false},
		"too steep":         {unbounded(1, 0), 0, -0.6, true},
		"in use":            {unbounded(1, 0), 1e-300, 0, true},
		"no kink":           {unbounded(0, 1), 0, 0, true},
		"0 is out of range": {Term{Kink: 1, Lower: 1, Upper: inf}, 0, 0, true},
		"a slope of NaN":    {unbounded(1, 0), 0, math.NaN(), true},
	} {
		// The second column has a term of its own, or shares the first one's.
		for _, terms := range [][]Term{{unbounded(1, 0), test.term}, {test.term}} {
			p := Problem{Weight: 2, Penalty: fromTerms(terms, nil)}
			columns := p.notHeldAtZero([]float64{0, test.b}, []float64{0, test.correlation}, 1)
			if slices.Contains(columns, 1) != test.listed {
				t.Errorf("%s, with %d terms: the columns are %v", name, len(terms), columns)
			}
			if gap := test.term.fenchelYoungGap(test.b, 2*test.correlation); !test.listed && gap != 0 {
				t.Errorf("%s: a column that is left out has the gap %v", name, gap)
			}
		}
	}
}

func TestAFewColumnsAmongManyAreSolvedInOneStep(t *testing.T) {
	const rows, cols = 200, 1000
	x := mat.NewDense(rows, cols, normals(rows*cols))
	y := normals(rows)
	for i := range y {
		y[i] += 5*x.At(i, 7) - 4*x.At(i, 300) + 4*x.At(i, 999)
	}
	p := &Problem{Data: NewData(sparseView{x}, y), Loss: Squared{}, Weight: 1}
	p.Penalty = NewRegulariser(cols, L1(p.LambdaMax()/2))

	w := make([]float64, cols)
	solver := p.NewSolver(1e-12, func() {})
	solver.Step(w)
	if gap, value := solver.Gap(w), p.ValueGrad(nil, w); !(gap <= 1e-12*value) {
		t.Errorf("after one step the gap is %v of the value %v", gap, value)
	}
	if w[7] <= 0 || w[300] >= 0 || w[999] <= 0 {
		t.Errorf("the true columns have the coefficients %v, %v and %v", w[7], w[300], w[999])
	}
}

func TestANearPenaltyIsTriedDirectlyAndMayStillBeApproachedLater(t *testing.T) {
	const cols = 2000
	for _, test := range []struct {
		rows              int
		slope             float64 // of every column, as a multiple of its kink
		atZero, afterward float64
	}{
		{rows: 1000, slope: 10, atZero: 1, afterward: 2.5},
		{rows: 1000, slope: 100, atZero: 25, afterward: 25}, // the penalty is far
		{rows: 500, slope: 10, atZero: 2.5, afterward: 2.5}, // the first working set is not easy
		{rows: 5000, slope: 100, atZero: 1, afterward: 1},   // the rows far outnumber the columns
	} {
		p := &Problem{Data: &Data{Matrix: newMatrix(test.rows, cols)}, Weight: 1}
		p.Penalty = NewRegulariser(cols, L1(1))
		beta, correlations := make([]float64, cols), slices.Repeat([]float64{test.slope}, cols)
		state := primalState{kinkFactor: math.Inf(1)}
		atZero, _ := state.nextKinkFactor(p.newCandidates(beta, correlations))
		beta[0] = 1
		afterward, _ := state.nextKinkFactor(p.newCandidates(beta, correlations))
		if atZero != test.atZero || afterward != test.afterward {
			t.Errorf("%+v: the factors are %v and %v", test, atZero, afterward)
		}
	}
}
