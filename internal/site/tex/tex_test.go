package tex

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	mathjax "github.com/d2lang/mathjax-go"
)

func TestFind(t *testing.T) {
	for text, want := range map[string][]string{
		"a $x_1 * y_2$ b $$z$$":              {"x_1 * y_2", "z"},
		"from $5 to $10":                     nil,
		`an escaped \$ and $x$`:              {"x"},
		"`$HOME` and `$PATH`":                nil,
		"```\n$a$\n\n$b$\n```\n$c$":          {"c"},
		"one $ here\n\nand one $ there":      nil,
		"$$\na\n= b\n$$":                     {"\na\n= b\n"},
		"> $$a\n> + b$$":                     {"a\n+ b"},
		`\begin{align}a\\b\end{align} and $`: {`\begin{align}a\\b\end{align}`},
	} {
		var got []string
		for _, f := range Find(text) {
			got = append(got, f.TeX)
		}
		if !slices.Equal(got, want) {
			t.Errorf("Find(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestWhatJupyterTypesetsIsTypeset(t *testing.T) {
	var page Typesetter
	for _, source := range []string{
		`1, \dots, n`, `\bar x^2 - \overline{x}^2`, `\underbrace{a+b}_{\text{loss}} \overbrace{c}^d`, `\bm{x} \pmod 2`,
		`\begin{aligned}a&=\begin{cases}1&2\\3&4\end{cases}\end{aligned}`,
		`\newcommand{\R}{\mathbb{R}}\def\pair#1#2{(#1,#2)}\DeclareMathOperator*{\argmin}{arg\,min} x`,
		`\argmin_{x\in\R} \pair a{b}`,
	} {
		if svg, err := page.HTML(Formula{TeX: source}); err != nil || !strings.Contains(svg, "<use") {
			t.Errorf("%s: %v, %.80s", source, err, svg)
		}
	}
}

// Each pair is the same in TeX, and the second is one that the typesetter gets right by itself.
func TestNumbersEndWhereTeXEndsThem(t *testing.T) {
	for source, same := range map[string]string{
		`x^2, y`: `x^{2},y`, `f_1.`: `f_{1}.`, `x^23`: `x^{2}3`, `a+\dots+b`: `a+\cdots+b`, `(0, 1)`: `({0},{1})`, `(a,1.5)`: `(a,{1.5})`,
		`\frac12+x`: `{\frac{1}{2}}+x`, `\text{1, 2}`: `\text{1, 2}`,
	} {
		got, _ := new(Typesetter).HTML(Formula{TeX: source})
		want, _ := mathjax.RenderWithOptions(same, mathjax.Options{Em: 16, Ex: 8})
		if box := regexp.MustCompile(`viewBox="[^"]*"`); box.FindString(got) != box.FindString(want) {
			t.Errorf("%s has %s, and %s has %s", source, box.FindString(got), same, box.FindString(want))
		}
	}
}

func TestBadTeXIsAnError(t *testing.T) {
	for source, want := range map[string]string{`\frac{1`: "brace", `\nonsense`: `\nonsense`, `\def\a{\a}\a`: "without end", `\bm{x`: "brace"} {
		if _, err := new(Typesetter).HTML(Formula{TeX: source}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error about %s", source, err, want)
		}
	}
}

func TestAGlyphIsStoredOnce(t *testing.T) {
	var page Typesetter
	for range 3 {
		if _, err := page.HTML(Formula{TeX: "x+x"}); err != nil {
			t.Fatal(err)
		}
	}
	if n := strings.Count(page.Glyphs(), "<path"); n != 2 {
		t.Errorf("%d shapes for x and +", n)
	}
}
