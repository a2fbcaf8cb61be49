package tex

import (
	"flag"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

var (
	seed  = flag.Uint64("tex.seed", 20261225, "of the random formulas")
	count = flag.Int("tex.count", 1500, "how many random formulas")
)

// In a rule of the grammar, <name> stands for any choice of that rule. Taking the first choice of
// each rule always terminates.
//
// Some constructions appear only as a whole line, or hold only a plain formula. Elsewhere MathJax
// departs from TeX, and we do not: it overlooks the height of \big inside \left, puts no space
// before a bare table, and sets nested decorations too close together.
var grammar = map[string][]string{
	"line": {
		`<formula>`, `<formula>`, `<formula>`, `<formula>`, `<term>\bigl(<formula>\bigr)`,
		`\underbrace{<plain>}_{<plain>} <operator> <term>`, `<table>`, `<term>=<fenced>`,
	},
	"plain": {
		`<symbol>`, `<symbol>^2`, `<symbol><operator> <plain>`, `\frac{<symbol>}{<number>}`,
	},
	"formula": {
		`<term>`, `<term> <operator> <term>`, `<term><relation><formula>`, `-<term>`,
		`<term>, <term>`, `<term> <term>`, `<term><space><term>`, `<large> <term>`,
	},
	"term": {
		`<symbol>`, `<symbol>`, `<symbol>`, `<symbol><scripts>`, `<symbol><scripts>`, `<number>`,
		`<function> <symbol>`, `<function>(<formula>)`, `<function>[<formula>]`,
		`<fraction>{<formula>}{<formula>}`, `{<formula> \over <term>}`, `\sqrt{<formula>}`,
		`\sqrt[<number>]{<term>}`, `(<formula>)<scripts>`, `\{<formula>\}`, `\|<term>\|<scripts>`,
		`|<term>|`, `\left(<formula>\right)`, `\left[<formula>\right]<scripts>`,
		`\left\|<formula>\right\|`, `\langle <term>,<term>\rangle`, `<accent>{<symbol>}`,
		`\vec{<letter>}`, `<accent>{<symbol>}<scripts>`, `\overline{<plain>}`,
		`\underline{<plain>}`, `\underset{<term>}{<function>}`, `<font>{<letter>}`,
		`<font>{<letter>}<scripts>`, `\mathbf{<plain>}`, `\boldsymbol{<symbol>}`,
		`\text{ if $<term>$ and }`, `{\color{blue}<formula>}`, `\boxed{<formula>}`,
		`\norm{<formula>}`, `\pair{<term>}`, `\pair[<symbol>]<symbol> `, `\half <symbol>`,
		"<symbol> % <term>\n",
	},
	"fenced": {
		`\begin{pmatrix}<term>&<term>\\ <term>&<term>\end{pmatrix}`,
		`\begin{bmatrix}<term>\\ <term>\\\end{bmatrix}`,
		`\begin{cases}<term>&<formula>\\ <term>&\text{else}\end{cases}`,
	},
	"table": {
		`\begin{matrix}<fenced>&<term>\end{matrix}`,
		`\begin{array}{r|l}<term>&<term>\\\hline <term>&<term>\end{array}`,
		`\begin{aligned}<term>&<relation><formula>\\[3pt]&<operator> <term>\end{aligned}`,
	},
	"scripts": {
		`^2`, `_i`, `'`, `^{<formula>}`, `_{<term>}`, `_<letter>^{<term>}`, `^{<term>}_<letter>`,
		`'_<letter>`, `^\top `, `^*`, `^{-1}`, `_{k+1}`,
	},
	"large": {
		`\sum`, `\sum_{<term>}^{<term>}`, `\prod_<letter>`, `\int_0^{<term>}`,
		`\lim_{<symbol>\to <number>}`, `\max\limits_{<term>}`, `\argmin_{<term>}`,
	},
	"symbol": {
		`x`, `<letter>`, `<letter>`, `\alpha `, `\lambda `, `\eta `, `\Sigma `, `\nabla `,
		`\partial `, `\ell `, `\infty `, `\varepsilon `,
	},
	"letter":   strings.Fields(`A f x y k n B L Q`),
	"number":   strings.Fields(`1 2 10 0.5 3.14`),
	"operator": strings.Fields(`+ - \cdot \times \pm \cup \circ /`),
	"relation": {
		`=`, `<`, `\le `, `\ge `, `\in `, `\approx `, `:=`, `\to `, `\succeq `, `\ne `, `\not\in `,
		`\overset{<symbol>}{=}`,
	},
	"function": strings.Fields(`\log \exp \sin \det \min \operatorname{tr} \Pr`),
	"fraction": strings.Fields(`\frac \frac \tfrac \dfrac \binom`),
	"accent":   strings.Fields(`\hat \bar \tilde \dot \widehat`),
	"font":     strings.Fields(`\mathbf \mathrm \mathcal \mathbb \mathsf \boldsymbol`),
	"space":    {`\,`, `\;`, `\quad `, `~`, `\ `, `\!`},
}

const randomMacros = `\newcommand{\norm}[1]{\lVert#1\rVert} \newcommand\pair[2][0]{(#1,#2)} ` +
	`\def\half{\frac12} \DeclareMathOperator*{\argmin}{arg\,min}`

var ruleName = regexp.MustCompile(`<[a-z]+>`)

func randomFormula(r *rand.Rand, pattern string, depth int) string {
	return ruleName.ReplaceAllStringFunc(pattern, func(name string) string {
		choices := grammar[strings.Trim(name, "<>")]
		if depth <= 0 {
			return randomFormula(r, choices[0], 0)
		}
		return randomFormula(r, choices[r.IntN(len(choices))], depth-1)
	})
}

func TestRandomFormulasAgreeWithMathJax(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(*seed, 0))
	page := []sample{{TeX: randomMacros}}
	for range *count {
		depth := 4 + r.IntN(3)
		source := randomFormula(r, "<line>", depth)
		page = append(page, sample{TeX: source, Display: r.IntN(2) == 0})
	}
	agreeWithMathJax(t, page)
}

func TestDamagedFormulasDoNotCrash(t *testing.T) {
	t.Parallel()
	checkDamagedFormulas(t, 200)
}

func TestManyDamagedFormulasDoNotCrash(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	checkDamagedFormulas(t, *count)
}

// checkDamagedFormulas checks that a typing mistake gives SVG or an error, and never a panic.
func checkDamagedFormulas(t *testing.T, n int) {
	r := rand.New(rand.NewPCG(*seed, 1))
	lines := strings.Split(contentOf(t, "testdata/formulas.txt"), "\n")
	refused := 0
	for range n {
		source := damage(r, lines[r.IntN(len(lines))]+"x")
		if _, err := NewPage().Read(source, true).HTML(); err != nil {
			refused++
		}
	}
	if refused == 0 || refused == n {
		t.Errorf("%d of %d are refused", refused, n)
	}
}

var anyToken = regexp.MustCompile(`\\[a-zA-Z]+ ?|\\?.`)

// damage deletes or replaces one or two tokens, and drops the start of the formula.
func damage(r *rand.Rand, source string) string {
	tokens := anyToken.FindAllString(source, -1)
	for range 1 + r.IntN(2) {
		i := r.IntN(len(tokens))
		replacement := tokens[r.IntN(len(tokens))]
		if r.IntN(2) == 0 {
			replacement = ""
		}
		tokens[i] = replacement
	}
	start := r.IntN(len(tokens))
	return strings.Join(tokens[start:], "")
}
