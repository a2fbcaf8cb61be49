package converge

import (
	"math"
	"testing"

	"github.com/gdkit-go/gdkit/internal/constraint"
	"github.com/gdkit-go/gdkit/internal/known"
	"github.com/gdkit-go/gdkit/internal/numeric/formula"
)

type vec = []float64

type projection func(vec)

func (p projection) Project(w vec) { p(w) }

func TestFindings(t *testing.T) {
	var positive projection = func(w vec) {
		for i, x := range w {
			w[i] = max(x, 0)
		}
	}
	for _, c := range []struct {
		source string
		at     vec
		set    constraint.Set
		want   Finding
	}{
		{"(x-1)^2 + 1e12(y-2)^2", vec{1, 2}, nil, NoLowerPoint},
		{"|x-y| + |x+y-2| + x/2", vec{1, 1}, nil, NoLowerPoint},
		{"exp(x) - 2x", vec{math.Ln2}, nil, NoLowerPoint},
		{"x + (y-1)^2", vec{0, 1}, positive, NoLowerPoint},
		{"(x-y)^2 + 3", vec{1, 1}, nil, NoLowerPoint},
		{"x y", vec{0, 0}, nil, Saddle},
		{"1e12 + (x-1)^2", vec{1.001}, nil, Lower},
		{"1e-30(x-1)^2", vec{1.001}, nil, Lower},
		{"(1e12x - 1)^2", vec{1.001e-12}, nil, Lower},
		{"-exp(-(x-1.7e9)^2)", vec{1.7e9 + 1}, nil, Lower},
		{"x^2 + 2y^2 + 1e14(x+y-1)^2", vec{0.5, 0.5}, nil, Lower},  // only along the valley
		{"1e6|x-2y| + (x+y)^2", vec{2, 1}, nil, Lower},             // only along the ridge
		{"9|x-y+z| + (x-1)^2 + 5z", vec{0, 0, 0}, positive, Lower}, // only along a ridge on a face
		{"-exp(-x^2)", vec{30}, nil, Plateau},
		{"exp(-x)", vec{40}, nil, KeepsFalling},
		{"exp(-x)", vec{40}, projection(func(w vec) { w[0] = min(w[0], 99) }), Lower},
	} {
		f, err := formula.Parse(c.source)
		if err != nil {
			t.Fatal(err)
		}
		candidate := Candidate{
			Problem:  Problem{F: &known.Properties{Value: f.Value, Grad: f.Grad, Set: c.set}},
			W:        c.at,
			Value:    f.Value(c.at),
			Grad:     make(vec, len(c.at)),
			Thorough: true,
		}
		f.Grad(candidate.Grad, c.at)
		got := candidate.Examine()
		if got.Finding != c.want {
			t.Errorf("%s at %v: got %+v, want the finding %d", c.source, c.at, got, c.want)
		}
		if got.FoundLower() && !(f.Value(got.Point) == got.Value && got.Value <= candidate.Value) {
			t.Errorf("%s at %v: %+v shows no lower point", c.source, c.at, got)
		}
	}
}
