package tex

import (
	"strings"
	"testing"
	"time"
)

func TestAMistakeIsNamed(t *testing.T) {
	for source, want := range map[string]string{
		`\frac{1`:                          "brace",
		`\bm{x`:                            "brace",
		`\nonsense`:                        `\nonsense`,
		`\tr A`:                            `\tr`,
		`x^2^3`:                            "second script",
		`\left(x`:                          `\right is missing`,
		`\begin{matrix}a\end{cases}`:       `ends with \end{cases}`,
		`\text{a_b}`:                       "_ is for maths",
		`a&b`:                              "outside a table",
		`\color{a"b}x`:                     "not a colour",
		`\begin{prooftree}\end{prooftree}`: "prooftree",
		`\require{physics}`:                "physics",
		`a\hline`:                          `\hline`,
	} {
		_, err := NewPage().Read(source, true).HTML()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error about %s", source, err, want)
		}
	}
}

func TestARunawayFormulaIsStopped(t *testing.T) {
	for _, source := range []string{
		`\def\a{\a}\a`,
		`\def\a{{\a}}\a`,
		`\def\a#1{\a{#1#1}}\a x`,
		`\def\a{x^\a}\a`,
		`\def\a{\frac\a\a}\a`,
		`\def\a{\not\a}\a`,
		`\def\a{\dots\a}\a`,
		strings.Repeat("{", 1e5),
		strings.Repeat(`\hat{`, 60) + "x" + strings.Repeat("}^2", 60),
		`\hspace{1e9em}`,
	} {
		start := time.Now()
		_, err := NewPage().Read(source, true).HTML()
		if err == nil || time.Since(start) > 20*time.Second {
			t.Errorf("%.40s gave %v after %v", source, err, time.Since(start))
		}
	}
}

func TestWhatMayDifferIsWarnedOf(t *testing.T) {
	for source, want := range map[string]string{
		`\eqref{none}`:              "???",
		`x\tag{\ref{a}}\label{a}`:   "???",
		`\bm{x}`:                    `\boldsymbol`,
		`\style{display:none}{x}`:   "display:none",
		`\ce{H2O}`:                  `\ce`,
		`\begin{CD}A@>f>>B\end{CD}`: "CD",
		`\bbox[opacity:0]{x}`:       "opacity",
	} {
		f := NewPage().Read(source, true)
		svg, err := f.HTML()
		warnings := strings.Join(f.Warnings, "")
		if err != nil || !strings.Contains(svg, "<use") || !strings.Contains(warnings, want) {
			t.Errorf("%s: got %v and the warnings %q, want one about %s",
				source, err, f.Warnings, want)
		}
	}
}

func TestAFormulasTextStaysText(t *testing.T) {
	svg, err := NewPage().Read(`\text{"><script>я</script>}`, false).HTML()
	if err != nil || strings.Contains(svg, "<script") || !strings.Contains(svg, ">я</text>") {
		t.Errorf("got %v and %s", err, svg)
	}
}

func TestAGlyphIsStoredOnce(t *testing.T) {
	page := NewPage()
	for range 3 {
		if _, err := page.Read("x+x", false).HTML(); err != nil {
			t.Fatal(err)
		}
	}
	if n := strings.Count(page.Glyphs(), "<path"); n != 2 {
		t.Errorf("%d shapes for x and +", n)
	}
}
