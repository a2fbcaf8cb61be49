package known

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/glm"
)

type vec = []float64

// full is x²/2, with something in every field that a sound form can have.
func full() *Form {
	p := &glm.Problem{Data: glm.NewData(mat.NewDense(1, 1, vec{1}), vec{0}), Weight: 1}
	grad := func(dst, w vec) { dst[0] = w[0] }
	return &Form{
		Name: "f", Dim: 1, Variables: []string{"x"}, Letters: []string{"x"}, Check: p.Validate,
		Value: func(w vec) float64 { return w[0] * w[0] / 2 }, Grad: grad, Both: p.ValueGrad, Toward: p.GradToward,
		Hessian: func(dst *mat.SymDense, w vec) bool { p.Hess(dst, w); return true }, Differenced: true,
		Convex: true, L: Always(1.0), Rho: Always(1.0), Least: Always(vec{0}), Solves: true,
		Split: &Split{}, Squares: &Squares{Count: 1}, Terms: &Terms{Count: 1}, Sample: func(dst, w vec, _ *rand.Rand) { grad(dst, w) },
		Model: p, Fits: []Fit{{Problem: p}},
	}
}

func missing(f *Form) (names []string) {
	for field, value := range reflect.ValueOf(*f).Fields() {
		if value.IsZero() && field.Name != "Err" && field.Name != "Owner" {
			names = append(names, field.Name)
		}
	}
	return names
}

// A new field fails here until each way of wrapping has been told what becomes of it.
func TestEachWrapperLosesOnlyWhatItMust(t *testing.T) {
	for name, c := range map[string]struct {
		f    *Form
		lost string
	}{
		"no wrapper":       {full(), ""},
		"a sum of one":     {Sum(full()), ""},
		"a maximum of one": {Max(full()), ""},
		"a multiple":       {Scale(2, full()), ""},
		"a zero multiple":  {Scale(0, full()), "Model"},
		"a negative":       {Scale(-1, full()), "Convex Least Solves Split Squares Model"},
		"a sum":            {Sum(full(), full()), "Least Solves Model"},
		"a maximum":        {Max(full(), full()), "Hessian L Least Solves Split Squares Terms Sample Model"},
		"more variables":   {full().within([]string{"x", "y"}, places{0}), "Letters Least Solves Model"},
	} {
		if got := missing(c.f); !slices.Equal(got, strings.Fields(c.lost)) {
			t.Errorf("%s lacks %v, want [%s]", name, got, c.lost)
		}
	}
}

func TestAGradientOfACombinationAllocatesNothing(t *testing.T) {
	other := full()
	other.Letters, other.Variables = []string{"y"}, []string{"y"}
	f, w, grad := Scale(2, Sum(full(), Max(other, full()))), vec{1, 3}, vec{0, 0}
	if n := testing.AllocsPerRun(100, func() { f.Grad(grad, w) }); n > 0 || !slices.Equal(grad, vec{2, 6}) {
		t.Errorf("the gradient is %v, for %v allocations", grad, n)
	}
}

func TestTheStepOfDataFollowsThemIntoMoreVariables(t *testing.T) {
	// The two rows lie on the line y = x − 1e9, and the point fits only their mean.
	p := &glm.Problem{Data: glm.NewData(mat.NewDense(2, 1, vec{1e9, 1e9 + 1}), vec{0, 1}), Weight: 1, Intercept: true}
	line := &Form{Dim: 2, Value: func(w vec) float64 { return p.ValueGrad(nil, w) }, Both: p.ValueGrad, Fits: []Fit{{Problem: p}}}
	f := line.within([]string{"slope", "unused", "intercept"}, places{2, 0})
	w, grad := vec{0, 5, 0.5}, make(vec, 3)
	f.ValueGrad(grad, w)
	if steps := f.StepsOfData(w, grad); len(steps) != 1 || !floats.EqualApprox(steps[0], vec{1, 0, -1e9}, 1e-5) {
		t.Errorf("the steps are %v", steps)
	}
	exact := vec{1, 5, -1e9}
	f.ValueGrad(grad, exact)
	if step := f.StepsOfData(exact, grad)[0]; floats.Norm(step, 1) != 0 {
		t.Errorf("from the exact line the step is %v", step)
	}
}
