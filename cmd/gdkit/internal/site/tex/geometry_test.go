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

// ink is what a formula puts on the page, in ems. It is read from the finished SVG, with none of the package's code.
type ink struct {
	symbols []inkSymbol
	strokes []inkStroke // bars, frames, fills, and the straight parts of tall delimiters
}

type inkSymbol struct {
	name, outline, colour string
	x, y, size            float64
}

type inkStroke struct{ left, bottom, right, top float64 }

type pen struct {
	across, up, x, y float64
	colour           string
}

var (
	svgNumber = regexp.MustCompile(`-?[\d.]+(e-?\d+)?`)
	svgStep   = regexp.MustCompile(`(\w+)\(([^)]*)\)`)
)

func numbersIn(text string) (numbers []float64) {
	for _, found := range svgNumber.FindAllString(text, -1) {
		number, _ := strconv.ParseFloat(found, 64)
		numbers = append(numbers, number)
	}
	return numbers
}

func (p pen) moved(by string) pen {
	for _, step := range svgStep.FindAllStringSubmatch(by, -1) {
		n := numbersIn(step[2])
		m := map[string]func() []float64{
			"translate": func() []float64 { return []float64{1, 1, n[0], append(n, 0)[1]} },
			"scale":     func() []float64 { return []float64{n[0], n[len(n)-1], 0, 0} },
			"matrix":    func() []float64 { return []float64{n[0], n[3], n[4], n[5]} },
			"rotate":    func() []float64 { return []float64{1, 1, 0, 0} },
		}[step[1]]()
		p = pen{p.across * m[0], p.up * m[1], p.x + p.across*m[2], p.y + p.up*m[3], p.colour}
	}
	return p
}

// inkOf returns that of the formula, and of its tags. Outlines are known by their ids, if they are shared.
func inkOf(markup string, outlines map[string]string) (formula, tags ink) {
	root, _ := markdown.Parse(markup)
	var pictures []*html.Node
	for n := range markdown.Elements(root) {
		if n.Data == "svg" && (markdown.Attr(n, "viewBox") != "" && n.Parent.Namespace == "" || markdown.Attr(n, "data-table")+markdown.Attr(n, "data-labels") != "") {
			pictures = append(pictures, n)
		}
	}
	for i, picture := range pictures {
		for n := range picture.ChildNodes() {
			[]*ink{&formula, &tags}[min(i, 1)].trace(n, pen{across: 0.001, up: -0.001}, outlines)
		}
	}
	return formula, tags
}

func (k *ink) trace(n *html.Node, p pen, outlines map[string]string) {
	at := func(key string) float64 { return append(numbersIn(markdown.Attr(n, key)), 0)[0] }
	p = p.moved(markdown.Attr(n, "transform"))
	if fill := markdown.Attr(n, "fill"); fill != "currentColor" && fill != "none" {
		p.colour = cmp.Or(fill, p.colour)
	}
	stroke := func(x1, y1, x2, y2 float64) {
		x1, y1, x2, y2 = p.x+p.across*x1, p.y+p.up*y1, p.x+p.across*x2, p.y+p.up*y2
		k.strokes = append(k.strokes, inkStroke{min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)})
	}
	x, y, width, height := at("x"), at("y"), at("width"), at("height")
	switch outline := cmp.Or(markdown.Attr(n, "d"), outlines[markdown.Attr(n, "href")]); {
	case strings.HasPrefix(outline, "M0 248V285H499"): // the dash of which MathJax makes a short overline
		stroke(x, y+266, x+500, y+266)
	case n.Data == "use" || markdown.Attr(n, "data-c") != "" && outline != "":
		code, _ := strconv.ParseInt(markdown.Attr(n, "data-c"), 16, 32)
		k.symbols = append(k.symbols, inkSymbol{strings.Trim(string(rune(code)), "\x00"), outline, p.colour, p.x + p.across*x, p.y + p.up*y, p.across * 1000})
	case n.Data == "text":
		for _, r := range strings.Trim(markdown.Text(n), "\u200b") { // the browser places these
			k.symbols = append(k.symbols, inkSymbol{string(r), string(r), p.colour, math.NaN(), p.y, p.across * 1000})
		}
	case markdown.Attr(n, "data-hitbox") != "":
	case n.Data == "rect" && markdown.Attr(n, "fill") == "none":
		stroke(x, y, x+width, y)
		stroke(x, y+height, x+width, y+height)
		stroke(x, y, x, y+height)
		stroke(x+width, y, x+width, y+height)
	case n.Data == "svg" || n.Data == "rect" && width*height > 0:
		stroke(x, y, x+width, y+height)
	case n.Data == "line":
		stroke(at("x1"), at("y1"), at("x2"), at("y2"))
	case n.Data == "polygon":
		corners := numbersIn(markdown.Attr(n, "points"))
		stroke(corners[0], corners[1], corners[2], corners[3])
	default:
		for child := range n.ChildNodes() {
			k.trace(child, p, outlines)
		}
	}
}

// A symbol may be a thin space from MathJax's, but not the medium one of an operator. Small differences add up along a line.
func nearEnough(x, dx, dy float64) bool {
	return !(math.Abs(dx) > 0.2+0.02*math.Abs(x)) && math.Abs(dy) <= 0.2
}

// differenceFrom says how the ink is not the same symbols and strokes at about the same places, or nothing.
func (k ink) differenceFrom(want ink) string {
	left := slices.Clone(k.symbols)
	for _, w := range want.symbols {
		best, distance := -1, math.Inf(1)
		for i, got := range left {
			if d := math.Hypot(got.x-w.x, got.y-w.y); got.outline == w.outline && !(d >= distance) {
				best, distance = i, d
			}
		}
		if best < 0 {
			return fmt.Sprintf("%s at %.2f, %.2f is missing", w.name, w.x, w.y)
		}
		if got := left[best]; !nearEnough(w.x, got.x-w.x, got.y-w.y) || math.Abs(got.size/w.size-1) > 0.02 || got.colour != w.colour {
			return fmt.Sprintf("%s is at %.2f, %.2f, size %.2f %s, and should be at %.2f, %.2f, size %.2f %s", w.name, got.x, got.y, got.size, got.colour, w.x, w.y, w.size, w.colour)
		}
		left = slices.Delete(left, best, best+1)
	}
	if len(left) > 0 {
		return fmt.Sprintf("there is a symbol too many at %.2f, %.2f", left[0].x, left[0].y)
	}
	return cmp.Or(uncovered(want.strokes, k.strokes, "is missing"), uncovered(k.strokes, want.strokes, "should not be there"))
}

// uncovered looks at the ends and the middle of each stroke, since one line may be drawn in several parts.
func uncovered(strokes, by []inkStroke, verdict string) string {
	for _, s := range strokes {
		for _, share := range []float64{0, 0.5, 1} {
			x, y := s.left+share*(s.right-s.left), s.bottom+share*(s.top-s.bottom)
			if !slices.ContainsFunc(by, func(b inkStroke) bool { return nearEnough(x, max(b.left-x, x-b.right, 0), max(b.bottom-y, y-b.top, 0)) }) {
				return fmt.Sprintf("a stroke at %.2f, %.2f %s", x, y, verdict)
			}
		}
	}
	return ""
}
