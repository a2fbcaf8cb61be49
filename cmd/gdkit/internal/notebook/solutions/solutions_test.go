package solutions

import (
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/output/view"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

const opening, closing = "<details><summary>Solution</summary>", "</details>"

func read(t *testing.T, cells ...string) *nbformat.Notebook {
	n, err := nbformat.Read(testenv.Notebook(t, cells...))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func sources(cells []*nbformat.Cell) (all []string) {
	for _, cell := range cells {
		all = append(all, string(cell.Source))
	}
	return all
}

func TestASolutionGoesIntoItsOwnExercise(t *testing.T) {
	n := read(t,
		"[exercise]func f() {}\n\n%%\ncheck(f)",
		"[solution]md:"+opening+"\n\n```go\nfragment\n```\n\n"+
			"```go\nfunc f() { g() }\n```\n\n"+closing,
		"[exercise]%%\ncheck(1)", "[solution]md:~~~go\n%%\ncheck(2)\n~~~",
		"[exercise]%%\ncheck(3)", "[exercise]md:Prove it.", "[solution]md:```go\nproof\n```",
		"[exercise]%%\ncheck(4)", "[solution]md:```\nnot Go\n```",
		"[exercise]%%\ncheck(5)",
		"[solution]func helper() {}\n%%\nhelper()",
		"[solution]%%\ncheck(helper)")
	want := sources(n.Cells)
	want[0] = "func f() { g() }\n\n%%\ncheck(f)"
	want[2] = "%%\ncheck(2)"
	want[9] = "func helper() {}\n%%\ncheck(helper)"
	Paste(n)
	if !slices.Equal(sources(n.Cells), want) {
		t.Errorf("%q", sources(n.Cells))
	}
}

func TestFoldingLeavesNoCodeToRun(t *testing.T) {
	n := read(t,
		"[exercise]%%\ncheck(1)",
		"[solution]md:"+opening+"\n\nWhy.\n\n"+closing,
		"[solution]%%\ncheck(`\n```\n`)",
		"md:Next.",
		"[solution]md:Bare.")
	want := []string{
		"%%\ncheck(1)",
		opening + "\n\nWhy.\n\n````go\n%%\ncheck(`\n```\n`)\n````\n\n" + closing,
		"Next.",
		opening + "\n\nBare.\n\n" + closing,
	}
	const code = "%%\ncheck(`\n```\n`)"
	n.Cells = Folded(n.Cells)
	if !slices.Equal(sources(n.Cells), want) || n.Cells[1].Runs() || Of(n)[n.Cells[0]] != code {
		t.Errorf("%q", sources(n.Cells))
	}
	if again := sources(Folded(n.Cells)); !slices.Equal(again, want) {
		t.Errorf("folded twice: %q", again)
	}
}

func TestTheFeedbackMayComeFromACellBelow(t *testing.T) {
	feedback := func(c view.Cell) []nbformat.Output {
		data := nbformat.Bundle{"text/html": nbformat.Text(c.HTML())}
		return []nbformat.Output{nbformat.Display(data)}
	}
	n := read(t,
		"[exercise]var a = 0", "[solution]var a = 1", "%%\ncheck(a)", "[exercise]%%\nanother()")
	n.Cells[3].SetOutputs(3, feedback(view.Correct))
	for right, c := range map[bool]view.Cell{true: view.Correct, false: view.NotYet} {
		n.Cells[2].SetOutputs(2, feedback(c))
		if err := Verify(n); (err == nil) != right {
			t.Errorf("for %q: %v", c.Text, err)
		}
	}
	n.Cells[2].Skip()
	if Verify(n) == nil {
		t.Error("the next exercise's feedback was taken for this one's")
	}
}

func TestWhatLooksLikeASolutionIsNamed(t *testing.T) {
	const starter = "[exercise]func step() float64 { return 0 }\n%%\nlanding.Check(0.1)"
	for _, cell := range []string{
		"[Solution]md:12",
		"[solutions]md:12",
		"[soluton]md:12",
		"[sloution]%%\nf()",
		"[model_answer]md:12",
		"[solution ]md:12",
		"md:" + opening + "\n\n12\n\n" + closing,
		"md:Text\n\n<DETAILS>\n<SUMMARY style='x'>\n" +
			"💡 <b>Click here to see the answer</b></SUMMARY>12</DETAILS>",
		"[exercise]md:What is it?\n\n<details><summary>Solution 2 (short)</summary>12</details>",
		"md:## Solution\n\n12",
		"md:### Solution to exercise 3",
		"md:**Solution.** It is 12.",
		"md:A question.\n*Answer:* 12",
		"md:> __Model solution (b)__\n> 12",
		"md:```{dropdown} Solution\n12\n```",
		"md:Exercise 2 – solution\n\n12",
		"%%\nlanding.Check(0.5)",
		"md:Try\n\n```go\n%%\nlanding.Check(0.5)\n```",
		"// SOLUTION\n%%\nprint(12)",
		"[exercise]func g() {\n\t// BEGIN SOLUTION\n}",
		"func step() float64 { return 12 }",
		"[remove-cell]func step() float64 { return 12 }",
		"md:<details><summary>Spoiler</summary>\n\n" +
			"```go\nfunc step() float64 { return 12 }\n```\n\n</details>",
	} {
		err := Untagged(read(t, starter, cell, "md:12"))
		if err == nil || !strings.Contains(err.Error(), "cell 2: it looks like a solution") {
			t.Errorf("%q: %v", cell, err)
		}
	}
	for _, cells := range [][]string{
		{"[remove-cell]%%\nlanding.Check(0.5)"},
		{"[resolution]md:12"},
		{"[solution]md:## Solution\n\n12"},
		{"[public]md:**Solution.** A worked example."},
		{"[remove-cell]md:Solution: 12"},
		{"md:## Solutions of Ax = b\n\nThe solution is unique."},
		{"md:Least squares has one\nsolution. It is this."},
		{"md:<details><summary>Hint: is the solution unique?</summary>No.</details>"},
		{"md:**Your answer:** here"},
		{"md:**Answer:** ____", "md:Next."},
		{"md:## Solutions", "[solution]md:12"},
		{"%%\nfmt.Println(\"Solution:\", w)\nsolution := 1"},
		{"[exercise]// Answer:\nfunc step() float64 { return 1 }"},
		{"md:## Another example", "func step() float64 { return 2 }"},
	} {
		if err := Untagged(read(t, append([]string{starter}, cells...)...)); err != nil {
			t.Errorf("%q: %v", cells, err)
		}
	}
}
