package chart

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

// polyline takes the coordinates x, y, x, y, …
func polyline(coordinates ...vg.Length) (line []vg.Point) {
	for pair := range slices.Chunk(coordinates, 2) {
		line = append(line, vg.Point{X: pair[0], Y: pair[1]})
	}
	return line
}

func distance(a, b vg.Point) float64 { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) }

func TestClip(t *testing.T) {
	type lines = [][]vg.Point
	box := vg.Rectangle{Max: vg.Point{X: 10, Y: 10}}
	sameLine := func(a, b []vg.Point) bool {
		return slices.EqualFunc(a, b, func(p, q vg.Point) bool { return distance(p, q) < 0.02 })
	}
	for name, c := range map[string]struct {
		line []vg.Point
		want lines
	}{
		"inside":        {polyline(1, 1, 5, 9, 9, 1), lines{polyline(1, 1, 5, 9, 9, 1)}},
		"both ends out": {polyline(-1e9, 5, 1e9, 5), lines{polyline(0, 5, 10, 5)}},
		"along an edge": {polyline(0, 2, 0, 8), lines{polyline(0, 2, 0, 8)}},
		"beside":        {polyline(-1, 2, -1, 8), nil},
		"past a corner": {polyline(-5, 4, 4, -5), nil},
		"out and back": {
			polyline(0, 0, 4, 20, 8, 0),
			lines{polyline(0, 0, 2, 10), polyline(6, 10, 8, 0)},
		},
	} {
		if got := clip(lines{c.line}, box); !slices.EqualFunc(got, c.want, sameLine) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestSimplifyKeepsOnlyCorners(t *testing.T) {
	for name, c := range map[string]struct{ line, want []vg.Point }{
		"straight":       {polyline(0, 0, 1, 1, 2, 2, 3, 3), polyline(0, 0, 3, 3)},
		"a small bump":   {polyline(0, 0, 1, 0.4, 2, 0), polyline(0, 0, 2, 0)},
		"a large bump":   {polyline(0, 0, 1, 0.6, 2, 0), polyline(0, 0, 1, 0.6, 2, 0)},
		"a corner":       {polyline(0, 0, 2, 0, 4, 0, 4, 2, 4, 4), polyline(0, 0, 4, 0, 4, 4)},
		"an overshoot":   {polyline(0, 0, 9, 0, 5, 0), polyline(0, 0, 9, 0, 5, 0)},
		"there and back": {polyline(0, 0, 9, 0, 0, 0), polyline(0, 0, 9, 0, 0, 0)},
	} {
		before := slices.Clone(c.line)
		if got := simplify(c.line, 0.5); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
		if !slices.Equal(c.line, before) {
			t.Errorf("%s: the argument has become %v", name, c.line)
		}
	}
}

func TestDecimatingNoiseKeepsItsEndsAndSpikes(t *testing.T) {
	const n, budget = 20_000, 300
	rng := rand.New(rand.NewPCG(1, 1))
	line := make([]vg.Point, n)
	for i := range line {
		line[i] = vg.Point{X: 400 * vg.Length(i) / n, Y: vg.Length(10 * rng.Float64())}
	}
	line[5432].Y = 100
	line[12345].Y = -100
	kept := slices.Concat(decimate([][]vg.Point{line}, budget)...)
	if len(kept) > budget {
		t.Errorf("%d vertices are left", len(kept))
	}
	for _, i := range []int{0, 5432, 12345, n - 1} {
		if !slices.Contains(kept, line[i]) {
			t.Errorf("point %d was lost", i)
		}
	}
}

func TestNoiseThatIsCutIntoManyPartsStillFillsItsBand(t *testing.T) {
	const budget = 1100
	line := noise(50_000)
	box := vg.Rectangle{Min: vg.Point{Y: 25}, Max: vg.Point{X: 100, Y: 75}}
	for name, parts := range map[string][][]vg.Point{
		"by the axes":  clip([][]vg.Point{line}, box),
		"by many gaps": slices.Collect(slices.Chunk(line, 10)),
		"by some gaps": slices.Collect(slices.Chunk(line, 500)),
	} {
		kept := slices.Concat(decimate(parts, budget)...)
		if len(kept) > budget {
			t.Errorf("%s: %d vertices are left", name, len(kept))
		}
		for x := vg.Length(0); x < 100; x += 2 {
			isHigh := func(at vg.Point) bool { return at.X >= x && at.X < x+2 && at.Y > 74 }
			if !slices.ContainsFunc(kept, isHigh) {
				t.Fatalf("%s: nothing is drawn near x = %v", name, x)
			}
		}
	}
}

func TestALongCycleIsDrawnOnce(t *testing.T) {
	cycle := slices.Repeat(polyline(0, 0, 100, 0, 50, 80), 1000)
	got := slices.Concat(decimate([][]vg.Point{cycle}, 100)...)
	if want := polyline(0, 0, 100, 0, 50, 80, 0, 0); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEveryDroppedDotIsNearOneThatStays(t *testing.T) {
	const budget = 150
	rng := rand.New(rand.NewPCG(1, 1))
	var dots []vg.Point
	for range 3000 {
		dots = append(dots, vg.Point{X: vg.Length(20 * rng.Float64()), Y: vg.Length(20 * rng.Float64())})
	}
	dots = append(dots, vg.Point{X: 300, Y: 200}) // an outlier
	kept := decimateDots(dots, budget)
	if len(kept) > budget {
		t.Errorf("%d dots are left", len(kept))
	}
	// 100 squares of side 2 cover the cloud, and their diagonal is less than 4.
	for _, dot := range dots {
		if !slices.ContainsFunc(kept, func(k vg.Point) bool { return distance(k, dot) < 4 }) {
			t.Fatalf("no dot is near %v", dot)
		}
	}
}
