package tex

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

type sample struct {
	TeX     string
	Display bool
}

// runMathJax returns the SVG that the real MathJax makes of each formula of each page.
func runMathJax(t *testing.T, pages ...[]sample) (svgs [][]string) {
	t.Helper()
	testenv.Long(t)
	modules := filepath.Join(testenv.Root(), ".ci", "node_modules")
	if _, err := os.Stat(filepath.Join(modules, "mathjax-full")); err != nil {
		testenv.Lack(t, "MathJax is not installed; .ci/run installs it")
	}
	request, _ := json.Marshal(pages)
	node := exec.Command(testenv.Tool(t, "node"), filepath.Join("testdata", "mathjax.cjs"))
	node.Env = append(os.Environ(), "NODE_PATH="+modules)
	node.Stdin = bytes.NewReader(request)
	node.Stderr = os.Stderr
	reply, err := node.Output()
	if err == nil {
		err = json.Unmarshal(reply, &svgs)
	}
	if err != nil {
		t.Fatal(err)
	}
	return svgs
}

var (
	// MathJax shows an unknown command as red text.
	mathJaxError = regexp.MustCompile(`data-mjx-error="[^"]*"|` +
		`<g data-mml-node="mtext" fill="red" stroke="red"[^>]*><path data-c="5C"`)
	sharedOutline = regexp.MustCompile(`<path id="(\w+)" stroke="none" d="([^"]*)"`)
)

// differences says for each formula of a page how ours differs from MathJax's, or "".
func differences(samples []sample, svgs []string) (found []string) {
	page := NewPage()
	var formulas []*Formula
	for _, s := range samples {
		formulas = append(formulas, page.Read(s.TeX, s.Display))
	}
	outlines := map[string]string{}
	scanned := 0 // bytes of the shared outlines
	for i, f := range formulas {
		ours, err := f.HTML()
		glyphs := page.glyphs.paths.String()
		for _, shared := range sharedOutline.FindAllStringSubmatch(glyphs[scanned:], -1) {
			outlines["#"+shared[1]] = shared[2]
		}
		scanned = len(glyphs)
		got, gotTags := geometryOf(ours, outlines)
		want, wantTags := geometryOf(svgs[i], nil)
		switch refusal := mathJaxError.FindString(svgs[i]); {
		case err != nil && refusal == "":
			found = append(found, "refused: "+err.Error())
		case err == nil && refusal != "":
			found = append(found, "accepted, but MathJax has "+refusal)
		case err != nil:
			found = append(found, "")
		default:
			difference := cmp.Or(got.differenceFrom(want), gotTags.differenceFrom(wantTags))
			found = append(found, difference)
		}
	}
	return found
}

func agreeWithMathJax(t *testing.T, pages ...[]sample) {
	t.Helper()
	count, refused := 0, 0
	for i, svgs := range runMathJax(t, pages...) {
		for j, difference := range differences(pages[i], svgs) {
			count++
			if mathJaxError.MatchString(svgs[j]) {
				refused++
			}
			if difference != "" {
				t.Errorf("%s (display: %v)\n\t%s", pages[i][j].TeX, pages[i][j].Display, difference)
			}
		}
	}
	t.Logf("%d formulas, of which MathJax refuses %d", count, refused)
	if count == refused {
		t.Error("nothing was compared")
	}
}

func formulasOf(t *testing.T, text string) (samples []sample) {
	root, err := markdown.Render(text)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range markdown.Formulas(root) {
		samples = append(samples, sample{f.TeX, f.Display})
	}
	return samples
}

func glob(t *testing.T, pattern string) []string {
	paths, err := filepath.Glob(pattern)
	if err != nil || paths == nil {
		t.Fatal("no file is like", pattern)
	}
	return paths
}

func contentOf(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// GDKIT_TEX_NOTEBOOKS can name a folder of other notebooks to compare.
func TestTheCourseAgreesWithMathJax(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	var pages [][]sample
	dir := cmp.Or(os.Getenv("GDKIT_TEX_NOTEBOOKS"), filepath.Join(testenv.Root(), "notebooks"))
	for _, path := range glob(t, filepath.Join(dir, "*.ipynb")) {
		n, err := nbformat.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		page := []sample{}
		for _, cell := range n.Cells {
			if cell.Type == "markdown" {
				page = append(page, formulasOf(t, string(cell.Source))...)
			}
		}
		pages = append(pages, page)
	}
	agreeWithMathJax(t, pages...)
}

func TestTheLecturesAgreeWithMathJax(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	var pages [][]sample
	for _, path := range glob(t, testenv.ReferenceData(t, "..", "lectures", "*.txt")) {
		pages = append(pages, formulasOf(t, contentOf(t, path)))
	}
	agreeWithMathJax(t, pages...)
}

func TestReportedFormulasAgreeWithMathJax(t *testing.T) {
	t.Parallel()
	var page []sample
	path := testenv.ReferenceData(t, "..", "faults", "notebooks", "tex.json")
	if err := json.Unmarshal([]byte(contentOf(t, path)), &page); err != nil {
		t.Fatal(err)
	}
	agreeWithMathJax(t, page)
}

func TestEachConstructionAgreesWithMathJax(t *testing.T) {
	t.Parallel()
	var pages [][]sample
	formulas := contentOf(t, filepath.Join("testdata", "formulas.txt"))
	for _, display := range []bool{true, false} {
		for group := range strings.SplitSeq(formulas, "\n\n") {
			var page []sample
			for line := range strings.Lines(group) {
				if !strings.HasPrefix(line, "# ") && (display || !strings.Contains(line, `\tag`)) {
					source := strings.ReplaceAll(strings.TrimSpace(line), "⏎", "\n")
					page = append(page, sample{source, display})
				}
			}
			if page != nil {
				pages = append(pages, page)
			}
		}
	}
	agreeWithMathJax(t, pages...)
}

func TestEverySymbolAgreesWithMathJax(t *testing.T) {
	t.Parallel()
	var page []sample
	for name := range symbols() {
		if name[0] < utf8.RuneSelf && name != `\textasciitilde` { // see the next test
			page = append(page, sample{fmt.Sprintf(`a %s b`, name), true})
		}
	}
	agreeWithMathJax(t, page)
}

// Each of ours is not quite MathJax's, but is what MathJax makes of the formula beside it.
func TestKnownDifferences(t *testing.T) {
	t.Parallel()
	ours, theirs := splitPairs([][2]string{
		{`a × b ÷ c`, `a \times b \div c`},
		{`\textasciitilde`, `\text{∼}`},
		{`\mathit{ab}`, `ab`},
		{`\textit{ab}`, `ab`},
		{`\text{a\emph{b}}`, `\text{a}b`},
		{`\mathbf{\hat x}`, `\hat{\mathbf x}`},
		{`\bm{x}`, `\boldsymbol{x}`},
		{`\require{cancel}x`, `x`},
		{`\href{a.html}{x}`, `x`},
	})
	for i, difference := range differences(ours, runMathJax(t, theirs)[0]) {
		if difference != "" {
			t.Errorf("%s is not like %s: %s", ours[i].TeX, theirs[i].TeX, difference)
		}
	}
}

func splitPairs(pairs [][2]string) (ours, theirs []sample) {
	for _, pair := range pairs {
		ours = append(ours, sample{pair[0], true})
		theirs = append(theirs, sample{pair[1], true})
	}
	return ours, theirs
}

func TestTheComparisonSeesEachKindOfDifference(t *testing.T) {
	t.Parallel()
	ours, theirs := splitPairs([][2]string{
		{`\binom nk`, `\left(\frac nk\right)`},
		{`\frac ab`, `{a\atop b}`},
		{`{a\atop b}`, `\frac ab`},
		{`x^2`, `x_2`},
		{`ab`, `ba`},
		{`x`, `\mathbf x`},
		{`x`, `xx`},
		{`xx`, `x`},
		{`x`, `\color{blue}x`},
		{`x`, `\small x`},
		{`\overline{a}b`, `\overline{ab}`},
		{`x\tag1`, `x\tag2`},
		{`x`, `\unknown`},
		{`\unknown`, `x`},
		{`a\ b`, `ab`},
		{`\begin{array}{cc}1&2\end{array}`, `\begin{array}{c|c}1&2\end{array}`},
	})
	for i, difference := range differences(ours, runMathJax(t, theirs)[0]) {
		if difference == "" {
			t.Errorf("%s passes for %s", ours[i].TeX, theirs[i].TeX)
		}
	}
}
