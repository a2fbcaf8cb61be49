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

// byMathJax returns the SVG that the real MathJax makes of each formula of each page.
func byMathJax(t *testing.T, pages ...[]sample) (pictures [][]string) {
	t.Helper()
	testenv.Slow(t)
	modules := filepath.Join(testenv.Root(), ".ci", "node_modules")
	if _, err := os.Stat(filepath.Join(modules, "mathjax-full")); err != nil {
		testenv.Lack(t, "MathJax is not installed; .ci/run installs it")
	}
	request, _ := json.Marshal(pages)
	node := exec.Command(testenv.Tool(t, "node"), filepath.Join("testdata", "mathjax.cjs"))
	node.Env, node.Stdin, node.Stderr = append(os.Environ(), "NODE_PATH="+modules), bytes.NewReader(request), os.Stderr
	reply, err := node.Output()
	if err == nil {
		err = json.Unmarshal(reply, &pictures)
	}
	if err != nil {
		t.Fatal(err)
	}
	return pictures
}

var (
	// MathJax shows an unknown command as red text.
	redInJupyter  = regexp.MustCompile(`data-mjx-error="[^"]*"|<g data-mml-node="mtext" fill="red" stroke="red"[^>]*><path data-c="5C"`)
	sharedOutline = regexp.MustCompile(`<path id="(\w+)" stroke="none" d="([^"]*)"`)
)

// differences says for each formula of a page how ours is not MathJax's, or nothing.
func differences(samples []sample, pictures []string) (found []string) {
	page := NewPage()
	var formulas []*Formula
	for _, s := range samples {
		formulas = append(formulas, page.Read(s.TeX, s.Display))
	}
	outlines, known := map[string]string{}, 0
	for i, f := range formulas {
		ours, err := f.HTML()
		glyphs := page.glyphs.shapes.String()
		for _, shared := range sharedOutline.FindAllStringSubmatch(glyphs[known:], -1) {
			outlines["#"+shared[1]] = shared[2]
		}
		known = len(glyphs)
		got, gotTags := inkOf(ours, outlines)
		want, wantTags := inkOf(pictures[i], nil)
		switch refusal := redInJupyter.FindString(pictures[i]); {
		case err != nil && refusal == "":
			found = append(found, "refused: "+err.Error())
		case err == nil && refusal != "":
			found = append(found, "accepted, but MathJax has "+refusal)
		case err != nil:
			found = append(found, "")
		default:
			found = append(found, cmp.Or(got.differenceFrom(want), gotTags.differenceFrom(wantTags)))
		}
	}
	return found
}

func agreeWithMathJax(t *testing.T, pages ...[]sample) {
	t.Helper()
	count, refused := 0, 0
	for i, pictures := range byMathJax(t, pages...) {
		for j, difference := range differences(pages[i], pictures) {
			if count++; redInJupyter.MatchString(pictures[j]) {
				refused++
			}
			if difference != "" {
				t.Errorf("%s (display: %v)\n\t%s", pages[i][j].TeX, pages[i][j].Display, difference)
			}
		}
	}
	if t.Logf("%d formulas, of which MathJax refuses %d", count, refused); count == refused {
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

func filesLike(t *testing.T, pattern string) []string {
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
	t.Parallel()
	var pages [][]sample
	for _, path := range filesLike(t, filepath.Join(cmp.Or(os.Getenv("GDKIT_TEX_NOTEBOOKS"), filepath.Join(testenv.Root(), "notebooks")), "*.ipynb")) {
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
	t.Parallel()
	var pages [][]sample
	for _, path := range filesLike(t, testenv.ReferenceData(t, "..", "lectures", "*.txt")) {
		pages = append(pages, formulasOf(t, contentOf(t, path)))
	}
	agreeWithMathJax(t, pages...)
}

func TestReportedFormulasAgreeWithMathJax(t *testing.T) {
	t.Parallel()
	var page []sample
	if err := json.Unmarshal([]byte(contentOf(t, testenv.ReferenceData(t, "..", "faults", "notebooks", "tex.json"))), &page); err != nil {
		t.Fatal(err)
	}
	agreeWithMathJax(t, page)
}

func TestEachConstructionAgreesWithMathJax(t *testing.T) {
	t.Parallel()
	var pages [][]sample
	for _, display := range []bool{true, false} {
		for group := range strings.SplitSeq(contentOf(t, filepath.Join("testdata", "formulas.txt")), "\n\n") {
			var page []sample
			for line := range strings.Lines(group) {
				if !strings.HasPrefix(line, "# ") && (display || !strings.Contains(line, `\tag`)) {
					page = append(page, sample{strings.ReplaceAll(strings.TrimSpace(line), "⏎", "\n"), display})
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
	ours, theirs := inPairs([][2]string{
		{`a × b ÷ c`, `a \times b \div c`}, {`\textasciitilde`, `\text{∼}`}, {`\mathit{ab}`, `ab`}, {`\textit{ab}`, `ab`}, {`\text{a\emph{b}}`, `\text{a}b`},
		{`\mathbf{\hat x}`, `\hat{\mathbf x}`}, {`\bm{x}`, `\boldsymbol{x}`}, {`\require{cancel}x`, `x`}, {`\href{a.html}{x}`, `x`},
	})
	for i, difference := range differences(ours, byMathJax(t, theirs)[0]) {
		if difference != "" {
			t.Errorf("%s is not like %s: %s", ours[i].TeX, theirs[i].TeX, difference)
		}
	}
}

func inPairs(pairs [][2]string) (ours, theirs []sample) {
	for _, pair := range pairs {
		ours, theirs = append(ours, sample{pair[0], true}), append(theirs, sample{pair[1], true})
	}
	return ours, theirs
}

func TestTheComparisonSeesEachKindOfDifference(t *testing.T) {
	t.Parallel()
	ours, theirs := inPairs([][2]string{
		{`\binom nk`, `\left(\frac nk\right)`}, {`\frac ab`, `{a\atop b}`}, {`{a\atop b}`, `\frac ab`}, {`x^2`, `x_2`}, {`ab`, `ba`}, {`x`, `\mathbf x`}, {`x`, `xx`}, {`xx`, `x`},
		{`x`, `\color{blue}x`}, {`x`, `\small x`}, {`\overline{a}b`, `\overline{ab}`}, {`x\tag1`, `x\tag2`}, {`x`, `\unknown`}, {`\unknown`, `x`}, {`a\ b`, `ab`},
		{`\begin{array}{cc}1&2\end{array}`, `\begin{array}{c|c}1&2\end{array}`},
	})
	for i, difference := range differences(ours, byMathJax(t, theirs)[0]) {
		if difference == "" {
			t.Errorf("%s passes for %s", ours[i].TeX, theirs[i].TeX)
		}
	}
}
