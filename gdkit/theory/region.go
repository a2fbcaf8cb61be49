package theory

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/reflection"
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
	return Region{
		Lower: slices.Repeat([]float64{lower}, dim),
		Upper: slices.Repeat([]float64{upper}, dim),
	}
}

// around is the region in which each coordinate is within its half-width of that of w.
func around(w []float64, halfWidthOf func(i int) float64) (r Region) {
	for i, x := range w {
		halfWidth := halfWidthOf(i)
		r.Lower = append(r.Lower, x-halfWidth)
		r.Upper = append(r.Upper, x+halfWidth)
	}
	return r
}

// invalid returns the reason why the region cannot be sampled, or "".
func (r Region) invalid() string {
	valid := len(r.Lower) > 0 && len(r.Lower) == len(r.Upper) && r.Samples >= 0
	for i := 0; valid && i < len(r.Lower); i++ {
		valid = r.Lower[i] <= r.Upper[i] && kernel.Finite(r.Upper[i]-r.Lower[i])
	}
	return reasonIf(!valid, "the region from %v to %v with %v samples is empty or not finite",
		r.Lower, r.Upper, r.Samples)
}

func (r Region) contains(w []float64) bool {
	for i, x := range w {
		if x < r.Lower[i] || x > r.Upper[i] {
			return false
		}
	}
	return true
}

// sampler draws points of a region.
type sampler struct {
	Region
	*rand.Rand
}

// point draws a point. Half the time it is on a coarse grid, which finds kinks and gives
// witnesses that can be checked by hand.
func (s sampler) point() []float64 {
	w := make([]float64, len(s.Lower))
	onGrid := s.IntN(2) == 0
	for i := range w {
		fraction := s.Float64()
		if onGrid {
			fraction = float64(s.IntN(9)) / 8
		}
		w[i] = s.Lower[i] + fraction*(s.Upper[i]-s.Lower[i])
	}
	return w
}

// secondPoint draws a point to compare with w. Half the time it is close to w, since constants
// are often attained only in the limit.
func (s sampler) secondPoint(w []float64) []float64 {
	other := s.point()
	for tries := 0; slices.Equal(other, w) && tries < 9; tries++ { // u = w proves nothing
		other = s.point()
	}
	if s.IntN(2) == 0 {
		return other
	}
	return convexCombination(other, w, math.Pow(10, -4*s.Float64()))
}

// search decides c by the worst of many trials. names are those of a trial's points.
func (c Check) search(r Region, names string, try func(s sampler) trial) Check {
	if reason := r.invalid(); reason != "" {
		return c.unless(reason)
	}
	s := sampler{r, rand.New(rand.NewPCG(r.Seed, 17))}
	var cases trials
	for range cmp.Or(r.Samples, 2000) {
		cases.add(try(s))
	}
	c.Samples = cases.count
	if c.Samples == 0 {
		return c.unless("no sample fell inside the domain")
	}
	worst := cases.deciding()
	c = worst.compare(c)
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
	if reason := cmp.Or(r.invalid(), cannotEvaluate(f, r.Lower)); reason != "" {
		return c.unless(reason)
	}
	return c.search(r, names, try)
}

// cannotEvaluate says why f cannot be evaluated at points like w.
func cannotEvaluate(f gdkit.Objective, w []float64) (reason string) {
	if reflection.IsNil(f) {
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
			reason = fmt.Sprintf("the objective panics at a point of length %d: %v", len(w), cause)
		}
	}()
	f.Value(w)
	return ""
}
