package constraint

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

type vec = []float64

// cube is the set of the points whose coordinates all lie between two bounds.
type cube struct{ lower, upper float64 }

func (c cube) Bounds(int) (lower, upper float64) { return c.lower, c.upper }

func (c cube) Project(w vec) {
	for i, x := range w {
		w[i] = min(max(x, c.lower), c.upper)
	}
}

type unitBall struct{}

func (unitBall) Project(w vec) { floats.Scale(1/max(1, floats.Norm(w, 2)), w) }

// narrowed embeds a box but projects on less, so its Bounds are not the whole truth.
type narrowed struct{ cube }

func (n narrowed) Project(w vec) { unitBall{}.Project(w) }

func softThreshold(w vec, step float64) {
	for i, x := range w {
		w[i] = math.Copysign(max(0, math.Abs(x)-step), x)
	}
}

// For a cone, and for a norm, following its projection or prox by the projection on a ball around
// the origin gives that of the two together. The other order, and plain alternation, do not.
func TestIntersectionsAndProxesAgreeWithClosedForms(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	orthant := cube{0, math.Inf(1)}
	for range 200 {
		w := make(vec, 1+rng.IntN(6))
		for i := range w {
			w[i] = 2 * rng.NormFloat64()
		}
		check := func(name string, apply, first func(vec)) {
			got := slices.Clone(w)
			apply(got)
			want := slices.Clone(w)
			first(want)
			unitBall{}.Project(want)
			if !floats.EqualApprox(got, want, 1e-12) {
				t.Errorf("%s of %v is %v, want %v", name, w, got, want)
			}
		}
		check("the projection", Intersect(unitBall{}, orthant).Project, orthant.Project)
		prox := ProxWithin(unitBall{}, softThreshold, true)
		check("the prox", func(u vec) { prox(u, 0.5) }, func(u vec) { softThreshold(u, 0.5) })
	}
}

func TestOnlyABoxHasBounds(t *testing.T) {
	both := Intersect(cube{0, 5}, Embed(cube{-1, 2}, []int{1}))
	for i, want := range []cube{{0, 5}, {0, 2}} {
		if lower, upper := AsBox(both).Bounds(i); (cube{lower, upper}) != want {
			t.Errorf("coordinate %d lies between %v and %v, want %v", i, lower, upper, want)
		}
	}
	for _, set := range []Set{
		unitBall{},
		Intersect(cube{0, 1}, unitBall{}),
		Embed(unitBall{}, []int{0}),
		narrowed{cube{-1, 1}},
	} {
		if AsBox(set) != nil {
			t.Errorf("%+v was taken for a box", set)
		}
	}
}

func TestSetsThatDoNotMeetAreInvalid(t *testing.T) {
	for _, c := range []struct {
		first, second Set
		meet          bool
	}{
		{cube{0, 1}, cube{1, 2}, true},
		{cube{0, 1}, cube{1.5, 2}, false},
		{unitBall{}, cube{0.7, 2}, true},
		{unitBall{}, cube{0.71, 2}, false},
	} {
		if err := Validate(Intersect(c.first, c.second), 2); (err == nil) != c.meet {
			t.Errorf("%+v and %+v give %v", c.first, c.second, err)
		}
	}
}

func TestMembershipAllowsOnlyForRounding(t *testing.T) {
	for _, unit := range []float64{1e-12, 1, 1e12} {
		set := cube{0, unit}
		if !Contains(set, vec{math.Nextafter(unit, 2*unit)}) || Contains(set, vec{unit * (1 + 1e-10)}) {
			t.Errorf("the edge of %v is misplaced", set)
		}
	}
}
