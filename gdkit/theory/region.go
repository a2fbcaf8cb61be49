package theory

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/absent"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A Region is the box Lower ≤ w ≤ Upper in which a check draws its samples.
type Region struct {
	Lower, Upper []float64
	Samples      int    // 2,000 if left out
	Seed         uint64 // the same seed gives the same samples
}

// Cube is the region of dim coordinates that each lie between lower and upper.
func Cube(dim int, lower, upper float64) Region {
	dim = max(dim, 0)
	return Region{Lower: slices.Repeat([]float64{lower}, dim), Upper: slices.Repeat([]float64{upper}, dim)}
}

// around is the region in which each coordinate is off from w by up to this many times its size, which is at least 1.
func around(w []float64, times float64) (r Region) {
	for _, x := range w {
		reach := times * max(1, math.Abs(x))
		r.Lower, r.Upper = append(r.Lower, x-reach), append(r.Upper, x+reach)
	}
	return r
}

func (r Region) complaint() string {
	bad := len(r.Lower) == 0 || len(r.Lower) != len(r.Upper) || r.Samples < 0
	for i := 0; !bad && i < len(r.Lower); i++ {
		bad = !(r.Lower[i] <= r.Upper[i] && kernel.Finite(r.Upper[i]-r.Lower[i]))
	}
	return complainIf(bad, "the region from %v to %v with %v samples is empty or not finite", r.Lower, r.Upper, r.Samples)
}

// sampler draws points of a region.
type sampler struct {
	Region
	*rand.Rand
}

// point is on a coarse grid half the time: that finds kinks, and gives witnesses that can be checked by hand.
func (s sampler) point() []float64 {
	w, round := make([]float64, len(s.Lower)), s.IntN(2) == 0
	for i := range w {
		share := s.Float64()
		if round {
			share = float64(s.IntN(9)) / 8
		}
		w[i] = s.Lower[i] + share*(s.Upper[i]-s.Lower[i])
	}
	return w
}

// beside returns a point that is, half the time, close to w: constants are often attained only in the limit.
func (s sampler) beside(w []float64) []float64 {
	other := s.point()
	for tries := 0; slices.Equal(other, w) && tries < 9; tries++ { // u = w proves nothing
		other = s.point()
	}
	if s.IntN(2) == 0 {
		return other
	}
	return mix(other, w, math.Pow(10, -4*s.Float64()))
}

// mix returns share·a + (1 − share)·b.
func mix(a, b []float64, share float64) []float64 {
	w := make([]float64, len(a))
	for i := range w {
		w[i] = share*a[i] + (1-share)*b[i]
	}
	return w
}

// search judges c by the worst of many trials. names are those of a trial's points.
func (c Check) search(r Region, names string, try func(s sampler) trial) Check {
	if complaint := r.complaint(); complaint != "" {
		return c.unless(complaint)
	}
	s := sampler{r, rand.New(rand.NewPCG(r.Seed, 17))}
	var cases trials
	for range cmp.Or(r.Samples, 2000) {
		cases.add(try(s))
	}
	if c.Samples = cases.count; c.Samples == 0 {
		return c.unless("no sample fell inside the domain")
	}
	c, worst := cases.judge(c)
	if c.Verdict != Violated {
		return c
	}
	var where []string
	for i, name := range strings.Fields(names) {
		where = append(where, name+" = "+text.Vector(worst.points[i]))
	}
	return c.at("at "+strings.Join(where, ", "), worst.points...)
}

// searchOn is search for a statement about f.
func (c Check) searchOn(f gdkit.Objective, r Region, names string, try func(s sampler) trial) Check {
	if complaint := cmp.Or(r.complaint(), unusable(f, r.Lower)); complaint != "" {
		return c.unless(complaint)
	}
	return c.search(r, names, try)
}

// unusable says why f cannot be evaluated at points like w.
func unusable(f gdkit.Objective, w []float64) (complaint string) {
	if absent.Is(f) {
		return "the objective is nil"
	}
	if len(w) == 0 || kernel.FirstNonFinite(w) >= 0 {
		return fmt.Sprintf("the point %v is empty or not finite", w)
	}
	if v, ok := f.(gdkit.Validator); ok {
		if err := v.Validate(len(w)); err != nil {
			return err.Error()
		}
	}
	defer func() {
		if cause := recover(); cause != nil {
			complaint = fmt.Sprintf("the objective panics at a point of length %d: %v", len(w), cause)
		}
	}()
	f.Value(w)
	return ""
}

func gradient(f gdkit.Objective, w []float64) []float64 {
	grad := make([]float64, len(w))
	f.Grad(grad, w)
	return grad
}

// rise returns ⟨v, u − w⟩.
func rise(v, w, u []float64) (sum float64) {
	for i, slope := range v {
		sum += slope * (u[i] - w[i])
	}
	return sum
}
