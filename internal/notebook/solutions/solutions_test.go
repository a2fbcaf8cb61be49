package solutions

import (
	"slices"
	"testing"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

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
		"[exercise]func f() {}\n\n%%\ncheck(f)", "[solution]md:"+opening+"\n\n```go\nfragment\n```\n\n```go\nfunc f() { g() }\n```\n\n"+closing,
		"[exercise]%%\ncheck(1)", "[solution]md:~~~go\n%%\ncheck(2)\n~~~",
		"[exercise]%%\ncheck(3)", "[exercise]md:Prove it.", "[solution]md:```go\nproof\n```",
		"[exercise]%%\ncheck(4)", "[solution]md:```\nnot Go\n```", "[solution]%%\ncheck(5)")
	want := sources(n.Cells)
	want[0], want[2] = "func f() { g() }\n\n%%\ncheck(f)", "%%\ncheck(2)"
	if Paste(n); !slices.Equal(sources(n.Cells), want) {
		t.Errorf("%q", sources(n.Cells))
	}
}

func TestFoldingLeavesNoCodeToRun(t *testing.T) {
	n := read(t, "[exercise]%%\ncheck(1)", "[solution]md:"+opening+"\n\nWhy.\n\n"+closing, "[solution]%%\ncheck(`\n```\n`)", "md:Next.", "[solution]md:Bare.")
	want := []string{
		"%%\ncheck(1)", opening + "\n\nWhy.\n\n````go\n%%\ncheck(`\n```\n`)\n````\n\n" + closing, "Next.", opening + "\n\nBare.\n\n" + closing,
	}
	code := string(n.Cells[2].Source)
	n.Cells = Folded(n.Cells)
	if !slices.Equal(sources(n.Cells), want) || n.Cells[1].Runs() || Of(n)[n.Cells[0]] != code {
		t.Errorf("%q", sources(n.Cells))
	}
	if again := sources(Folded(n.Cells)); !slices.Equal(again, want) {
		t.Errorf("folded twice: %q", again)
	}
}
