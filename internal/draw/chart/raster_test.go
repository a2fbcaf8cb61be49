package chart

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// noise returns a jagged line within a square of side 100.
func noise(n int) []vg.Point {
	rng := rand.New(rand.NewPCG(1, 1))
	line := make([]vg.Point, n)
	for i := range line {
		line[i] = vg.Point{X: 100 * vg.Length(i) / vg.Length(n), Y: vg.Length(100 * rng.Float64())}
	}
	return line
}

func TestNoPieceOfALongLineCrossesARowOften(t *testing.T) {
	for _, n := range []int{200, 20_000} {
		vertices := 0
		for _, piece := range pieces(noise(n)) {
			vertices += len(piece.points)
			// A segment rises or falls by 100/3 on average.
			if len(piece.points) > 2*int(maxTravel)*3/100 {
				t.Fatalf("a piece has %d of the %d points", len(piece.points), n)
			}
		}
		if vertices < n || vertices > n+n/10 {
			t.Errorf("%d points make pieces of %d in all", n, vertices)
		}
	}
}

// differingPixels returns how many pixels of two pictures differ by more than a quarter in red.
func differingPixels(paintA, paintB func(painter)) (count int) {
	picture := func(paint func(painter)) *image.RGBA {
		canvas := vgimg.NewWith(vgimg.UseWH(100, 100), vgimg.UseDPI(dotsPerInch))
		paint(painter{Canvas: draw.New(canvas)})
		return canvas.Image().(*image.RGBA)
	}
	a, b := picture(paintA).Pix, picture(paintB).Pix
	for i := 0; i < len(a); i += 4 {
		if math.Abs(float64(a[i])-float64(b[i])) > 64 {
			count++
		}
	}
	return count
}

func TestPiecesLookLikeTheWholeAsGonumDrawsIt(t *testing.T) {
	line := noise(200)
	// Of 160,000 pixels, a few may differ at the ends of dashes.
	for _, style := range []Style{{}, {Thick: true}, {Dashed: true}, {Dotted: true}} {
		inPieces := func(p painter) { p.stroke(style.line(), [][]vg.Point{line}) }
		whole := func(p painter) { p.StrokeLines(style.line(), line) }
		if n := differingPixels(inPieces, whole); n > 160 {
			t.Errorf("%+v: %d pixels differ", style, n)
		}
	}
	inStrips := func(p painter) { p.fill(black, line) }
	whole := func(p painter) { p.FillPolygon(black, line) }
	if n := differingPixels(inStrips, whole); n > 0 {
		t.Errorf("%d pixels of an area differ", n)
	}
}
