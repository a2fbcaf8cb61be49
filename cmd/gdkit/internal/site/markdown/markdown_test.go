package markdown

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"
)

// These need no browser. The end-to-end tests compare many more cases with JupyterLab itself.

func rendered(t *testing.T, source string) *html.Node {
	t.Helper()
	root, err := Render(source)
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func TestFormulasAreFoundWhereJupyterLabFindsThem(t *testing.T) {
	for source, want := range map[string][]string{
		`$\approx$10 digits when $\eta$2`:         {`\approx`, `\eta`},
		"From $5 to $10.":                         {"5 to "},
		"$5\n\n$6":                                nil,
		`\\$5 and \\$6`:                           nil,
		`$\text{if $x>0$}$`:                       {`\text{if $x>0$}`},
		`$a_1 * b_2 * c$`:                         {"a_1 * b_2 * c"},
		`\\(a\\) \\[b\\] \(not\)`:                 {"a", "display b"},
		"\\begin{align}a&<b\\\\\r\nc\\end{align}": {"display \\begin{align}a&<b\\\\\nc\\end{align}"},
		`$$a$$ by \eqref{one}`:                    {"display a", `\eqref{one}`},
		"`$a` $b$ `c$`\n```\n$d$\n```":            {"b"},
		"@@0@@ $x$":                               {"x"},
	} {
		var got []string
		for _, f := range Formulas(rendered(t, source)) {
			if f.Display {
				got = append(got, "display "+f.TeX)
			} else {
				got = append(got, f.TeX)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("in %q: got %q, want %q", source, got, want)
		}
	}
}

func TestNothingThatRunsOrAsksTheNetworkIsKept(t *testing.T) {
	for _, source := range []string{
		`<script>bad()</script>`,
		`<style>@import "bad"</style>`,
		`<iframe src="bad"></iframe>`,
		`<link rel="stylesheet" href="bad">`,
		`<img src="a.png" srcset="bad 2x" onerror="bad()">`,
		`<form action="bad"><input type="image" src="bad"></form>`,
		`[a](javascript:bad())`,
		`<a href=" JaVa&#9;Script:bad()">a</a>`,
		`<a href="data:text/html,bad">a</a>`,
		`<b style="background: url(bad)">a</b>`,
		`<b style="background: \75rl(bad)">a</b>`,
		`<b style='background: image-set("bad" 1x)'>a</b>`,
		`<table background="bad"><tr><td>a</table>`,
		`$</p><script>$ <svg onload="bad()"></svg>`,
	} {
		var markup strings.Builder
		err := html.Render(&markup, rendered(t, source))
		got := markup.String()
		if err != nil || strings.Contains(got, "bad") || strings.Contains(got, "<script") {
			t.Errorf("%s became %s, %v", source, got, err)
		}
	}
}

func TestTheFilesOfImages(t *testing.T) {
	got := ImageFiles("![](a%20b.png?raw=1#x) <IMG SRC='c d.png'> " +
		"`![](code.png)` ![e][1] ![](100%.png)\n\n[1]: sub/e.svg")
	if want := []string{"a b.png", "c d.png", "sub/e.svg", "100%.png"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
