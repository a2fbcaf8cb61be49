package tex

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// A geometry is what a formula puts on the page, in ems. It is read from the finished SVG, with
// none of the package's code.
type geometry struct {
	glyphs []placedGlyph
	// strokes are bars, frames, fills, and the straight parts of tall delimiters.
	strokes []rectangle
}

type placedGlyph struct {
	name, outline, colour string
	x, y, size            float64
}

type rectangle struct{ left, bottom, right, top float64 }

// A graphicsState is what an element of SVG inherits from the groups around it.
type graphicsState struct {
	scaleX, scaleY, x, y float64
	colour               string
}

var (
	svgNumber   = regexp.MustCompile(`-?[\d.]+(e-?\d+)?`)
	svgFunction = regexp.MustCompile(`(\w+)\(([^)]*)\)`)
)

func numbersIn(text string) (numbers []float64) {
	for _, found := range svgNumber.FindAllString(text, -1) {
		number, _ := strconv.ParseFloat(found, 64)
		numbers = append(numbers, number)
	}
	return numbers
}

// transformed applies a transform attribute, but for its rotations.
func (s graphicsState) transformed(attribute string) graphicsState {
	for _, function := range svgFunction.FindAllStringSubmatch(attribute, -1) {
		n := numbersIn(function[2])
		scaleX, scaleY := 1.0, 1.0
		var dx, dy float64
		switch function[1] {
		case "translate":
			dx = n[0]
			if len(n) > 1 {
				dy = n[1]
			}
		case "scale":
			scaleX, scaleY = n[0], n[len(n)-1]
		case "matrix":
			scaleX, scaleY = n[0], n[3]
			dx, dy = n[4], n[5]
		case "rotate":
		default:
			panic("unknown transform " + function[0])
		}
		s.x, s.y = s.toPage(dx, dy)
		s.scaleX *= scaleX
		s.scaleY *= scaleY
	}
	return s
}

func (s graphicsState) toPage(x, y float64) (pageX, pageY float64) {
	return s.x + s.scaleX*x, s.y + s.scaleY*y
}

// geometryOf returns the geometry of a formula, and of its tags. Shared outlines are given by id.
func geometryOf(markup string, outlines map[string]string) (formula, tags geometry) {
	root, _ := markdown.Parse(markup)
	target := &formula
	for n := range markdown.Elements(root) {
		if !isFormulaOrTags(n) {
			continue
		}
		for child := range n.ChildNodes() {
			target.add(child, graphicsState{scaleX: 0.001, scaleY: -0.001}, outlines)
		}
		target = &tags
	}
	return formula, tags
}

// isFormulaOrTags reports whether n is an outermost svg element with a size, or one of the two
// that MathJax nests in an equation that has tags.
func isFormulaOrTags(n *html.Node) bool {
	has := func(key string) bool { return markdown.Attr(n, key) != "" }
	isOutermost := has("viewBox") && n.Parent.Namespace == ""
	return n.Data == "svg" && (isOutermost || has("data-table") || has("data-labels"))
}

// add records what a node and its descendants draw.
func (g *geometry) add(n *html.Node, s graphicsState, outlines map[string]string) {
	attr := func(key string) string { return markdown.Attr(n, key) }
	number := func(key string) float64 {
		if numbers := numbersIn(attr(key)); len(numbers) > 0 {
			return numbers[0]
		}
		return 0
	}
	s = s.transformed(attr("transform"))
	if fill := attr("fill"); fill != "currentColor" && fill != "none" {
		s.colour = cmp.Or(fill, s.colour)
	}
	stroke := func(x1, y1, x2, y2 float64) {
		x1, y1 = s.toPage(x1, y1)
		x2, y2 = s.toPage(x2, y2)
		g.strokes = append(g.strokes, rectangle{min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)})
	}
	x, y := number("x"), number("y")
	width, height := number("width"), number("height")
	size := s.scaleX * 1000
	switch outline := cmp.Or(attr("d"), outlines[attr("href")]); {
	case strings.HasPrefix(outline, "M0 248V285H499"): // the dash that is MathJax's short overline
		stroke(x, y+266, x+500, y+266)
	case n.Data == "use" || attr("data-c") != "" && outline != "":
		code, _ := strconv.ParseInt(attr("data-c"), 16, 32)
		name := strings.Trim(string(rune(code)), "\x00")
		pageX, pageY := s.toPage(x, y)
		g.glyphs = append(g.glyphs, placedGlyph{name, outline, s.colour, pageX, pageY, size})
	case n.Data == "text":
		for _, r := range strings.Trim(markdown.Text(n), "\u200b") {
			name := string(r)
			unknownX := math.NaN() // the browser places these
			g.glyphs = append(g.glyphs, placedGlyph{name, name, s.colour, unknownX, s.y, size})
		}
	case attr("data-hitbox") != "":
		// It is invisible.
	case n.Data == "rect" && attr("fill") == "none":
		stroke(x, y, x+width, y)
		stroke(x, y+height, x+width, y+height)
		stroke(x, y, x, y+height)
		stroke(x+width, y, x+width, y+height)
	case n.Data == "svg" || n.Data == "rect" && width*height > 0:
		stroke(x, y, x+width, y+height)
	case n.Data == "line":
		stroke(number("x1"), number("y1"), number("x2"), number("y2"))
	case n.Data == "polygon":
		corners := numbersIn(attr("points"))
		stroke(corners[0], corners[1], corners[2], corners[3])
	default:
		for child := range n.ChildNodes() {
			g.add(child, s, outlines)
		}
	}
}

// withinTolerance allows an error of a thin space, but not the medium one of an operator. Small
// differences add up along a line, so the tolerance grows with x. A dx of NaN passes.
func withinTolerance(x, dx, dy float64) bool {
	tooFarAcross := math.Abs(dx) > 0.2+0.02*math.Abs(x)
	return !tooFarAcross && math.Abs(dy) <= 0.2
}

// differenceFrom describes the first difference. It returns "" if the two have the same glyphs and
// strokes at about the same places.
func (g geometry) differenceFrom(want geometry) string {
	unmatched := slices.Clone(g.glyphs)
	for _, w := range want.glyphs {
		i := nearestCopy(unmatched, w)
		if i < 0 {
			return fmt.Sprintf("%s at %.2f, %.2f is missing", w.name, w.x, w.y)
		}
		got := unmatched[i]
		misplaced := !withinTolerance(w.x, got.x-w.x, got.y-w.y)
		if misplaced || math.Abs(got.size/w.size-1) > 0.02 || got.colour != w.colour {
			return fmt.Sprintf("%s is at %s, and should be at %s", w.name, got.where(), w.where())
		}
		unmatched = slices.Delete(unmatched, i, i+1)
	}
	if len(unmatched) > 0 {
		extra := unmatched[0]
		return fmt.Sprintf("there is a symbol too many at %.2f, %.2f", extra.x, extra.y)
	}
	return cmp.Or(
		firstUncovered(want.strokes, g.strokes, "is missing"),
		firstUncovered(g.strokes, want.strokes, "should not be there"),
	)
}

func (p placedGlyph) where() string {
	return fmt.Sprintf("%.2f, %.2f, size %.2f %s", p.x, p.y, p.size, p.colour)
}

// nearestCopy returns the index of the nearest glyph that has the same outline as want, or -1.
func nearestCopy(glyphs []placedGlyph, want placedGlyph) int {
	nearest := -1
	least := math.Inf(1)
	for i, got := range glyphs {
		distance := math.Hypot(got.x-want.x, got.y-want.y)
		if got.outline == want.outline && !(distance >= least) { // either may be NaN
			nearest = i
			least = distance
		}
	}
	return nearest
}

// firstUncovered describes a point of the strokes that is near none of the others, or returns "".
// It looks at the ends and the middle of each stroke, since one line may be drawn in several parts.
func firstUncovered(strokes, others []rectangle, problem string) string {
	for _, s := range strokes {
		for _, fraction := range []float64{0, 0.5, 1} {
			x := s.left + fraction*(s.right-s.left)
			y := s.bottom + fraction*(s.top-s.bottom)
			covers := func(r rectangle) bool {
				dx := max(r.left-x, x-r.right, 0)
				dy := max(r.bottom-y, y-r.top, 0)
				return withinTolerance(x, dx, dy)
			}
			if !slices.ContainsFunc(others, covers) {
				return fmt.Sprintf("a stroke at %.2f, %.2f %s", x, y, problem)
			}
		}
	}
	return ""
}
