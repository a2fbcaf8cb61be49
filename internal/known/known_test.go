package known

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/glm"
)

type vec = []float64

func squaredLoss(x, y vec) *glm.Problem {
	data := glm.NewData(mat.NewDense(len(x), 1, x), y)
	return &glm.Problem{Data: data, Loss: glm.Squared{}, Weight: 1}
}

type wholeSpace struct{}

func (wholeSpace) Project(vec) {}

// full is x²/2, with something in every field that such a function can have.
func full() *Properties {
	p := squaredLoss(vec{1}, vec{0})
	grad := func(dst, w vec) { dst[0] = w[0] }
	f := &Properties{
		Name:           "f",
		Dim:            1,
		Variables:      []string{"x"},
		Letters:        []string{"x"},
		Check:          p.Validate,
		Set:            wholeSpace{},
		Value:          func(w vec) float64 { return w[0] * w[0] / 2 },
		Grad:           grad,
		FusedValueGrad: p.ValueGrad,
		OneSidedGrad:   p.GradToward,
		Hessian: func(dst *mat.SymDense, w vec) bool {
			p.Hess(dst, w)
			return true
		},
		Differenced:     true,
		Convex:          true,
		L:               Always(1.0),
		Rho:             Always(1.0),
		Minimizer:       Always(vec{0}),
		MinimizerSolves: true,
		Split:           &Split{},
		Squares:         &Squares{Count: 1},
		Terms:           &Terms{Count: 1},
		Sample:          func(dst, w vec, _ *rand.Rand) { grad(dst, w) },
		Model:           p,
		Penalty:         &Penalty{Curvature: 1},
		Data:            []DataLoss{NewDataLoss(p)},
	}
	f.DifferencesIn = func(constraint.Set) *Properties { return f }
	return f
}

func missing(f *Properties) (names []string) {
	usuallyZero := []string{"Err", "Owner", "IsIndicator"}
	for field, value := range reflect.ValueOf(*f).Fields() {
		if value.IsZero() && !slices.Contains(usuallyZero, field.Name) {
			names = append(names, field.Name)
		}
	}
	return names
}

// A new field fails here until each way of wrapping has been told what becomes of it.
func TestEachWrapperLosesOnlyWhatItMust(t *testing.T) {
	const solution = "Minimizer MinimizerSolves "
	indicator := &Properties{IsIndicator: true, Set: wholeSpace{}}
	for name, c := range map[string]struct {
		f    *Properties
		lost string
	}{
		"no wrapper":       {full(), ""},
		"a sum of one":     {Sum(full()), ""},
		"a maximum of one": {Max(full()), ""},
		"a constraint":     {Sum(full(), indicator), ""},
		"a multiple":       {Scale(2, full()), ""},
		"a zero multiple":  {Scale(0, full()), "Model"},
		"a negative":       {Scale(-1, full()), "Convex " + solution + "Split Squares Model Penalty"},
		"a sum":            {Sum(full(), full()), solution + "Model"},
		"a maximum": {
			Max(full(), full()),
			"Hessian L " + solution + "Split Squares Terms Sample Model Penalty",
		},
		"more variables": {
			full().embed([]string{"x", "y"}, indices{0}),
			"Letters " + solution + "Model Penalty",
		},
	} {
		if got := missing(c.f); !slices.Equal(got, strings.Fields(c.lost)) {
			t.Errorf("%s lacks %v, want [%s]", name, got, c.lost)
		}
	}
}

func TestAGradientOfACombinationAllocatesNothing(t *testing.T) {
	inX, inY := full(), full()
	inX.DifferencesIn, inY.DifferencesIn = nil, nil
	inY.Letters, inY.Variables = []string{"y"}, []string{"y"}
	f := Scale(2, Sum(inX, Max(inY, inX)))
	w, grad := vec{1, 3}, vec{0, 0}
	allocations := testing.AllocsPerRun(100, func() { f.Grad(grad, w) })
	if allocations > 0 || !slices.Equal(grad, vec{2, 6}) {
		t.Errorf("the gradient is %v, for %v allocations", grad, allocations)
	}
}
