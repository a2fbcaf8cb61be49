package course

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

// eachNotebook calls check with each notebook as it is stored.
func eachNotebook(t *testing.T, check func(t *testing.T, stored *nbformat.Notebook)) {
	t.Parallel()
	paths, err := source.Notebooks(filepath.Join(root, "notebooks"))
	if err != nil || len(paths) < 16 {
		t.Fatal(paths, err)
	}
	for _, path := range paths {
		stored, err := nbformat.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(stored.Name(), func(t *testing.T) {
			t.Parallel()
			check(t, stored)
		})
	}
}

func plain(cell *nbformat.Cell) (text string) {
	for _, o := range cell.Outputs {
		text += o.Plain() + "\n"
	}
	return text
}

func TestStoredOutputsAreFresh(t *testing.T) {
	eachNotebook(t, func(t *testing.T, stored *nbformat.Notebook) {
		for i, cell := range fresh(t, stored.Name()).Cells {
			if was, now := plain(stored.Cells[i]), plain(cell); !sameButForRounding(was, now) {
				t.Errorf("cell %d is stale; go run ./cmd/gdkit run --write renews it.\nstored:\n%s\nfresh:\n%s", i+1, was, now)
			}
		}
	})
}

// These notes come and go with the last digits of an error.
var roundingNotes = regexp.MustCompile(` (▼ marks [^.]*|Left out: [\d,]+ points? beyond the axes)\.`)

// sameButForRounding allows for another processor. A number may differ in its last
// printed digit, a tiny one may differ altogether, and a count of steps by a few per cent.
func sameButForRounding(a, b string) bool {
	a, b = squeeze(roundingNotes.ReplaceAllString(a, "")), squeeze(roundingNotes.ReplaceAllString(b, ""))
	if squeeze(strings.ReplaceAll(number.ReplaceAllString(a, "#"), "\n", "\n ")) != squeeze(strings.ReplaceAll(number.ReplaceAllString(b, "#"), "\n", "\n ")) {
		return false
	}
	written, xs, ys := number.FindAllString(a, -1), numbersIn(a), numbersIn(b)
	for i, x := range xs {
		size, digits := max(math.Abs(x), math.Abs(ys[i])), strings.TrimLeft(strings.Split(written[i], "e")[0], "-0.")
		allowed := size * max(1e-13, 1.5*math.Pow10(1-max(3, len(strings.ReplaceAll(digits, ".", "")))))
		if !strings.ContainsAny(written[i], ".e") && size >= 20 {
			allowed = 0.05 * size
		}
		if size > 1e-6 && math.Abs(x-ys[i]) > allowed {
			return false
		}
	}
	return true
}

func TestStalenessIsNoticed(t *testing.T) {
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{"x 0.123456 and 1e-17", "x  0.123457 and -3e-16", true}, {"after 223 steps", "after 224 steps", true},
		{"0.123456", "0.123556", false}, {"holds 1", "violated 1", false}, {"2 steps", "3 steps", false}, {"1e-17", "0.001", false}, {"", "0", false},
	} {
		if sameButForRounding(c.a, c.b) != c.same {
			t.Errorf("%q and %q: want %v", c.a, c.b, c.same)
		}
	}
}

func TestSizes(t *testing.T) {
	figure := regexp.MustCompile(`<img [^>]*>`)
	eachNotebook(t, func(t *testing.T, stored *nbformat.Notebook) {
		if file, err := os.ReadFile(stored.Path); err != nil || len(file) > 400_000 || strings.Contains(string(file), "<script") {
			t.Errorf("the stored notebook has %d bytes, or a widget's frames: %v", len(file), err)
		}
		widgets := 0
		for _, cell := range fresh(t, stored.Name()).Cells {
			for _, o := range cell.Outputs {
				html := string(o.Data["text/html"])
				if widgets += strings.Count(html, view.FramesScript); len(html) > 300_000 {
					t.Errorf("cell %d has an output of %d bytes", cell.Number, len(html))
				}
				for _, img := range figure.FindAllString(html, -1) {
					if len(img) > 40_000 {
						t.Errorf("cell %d has a figure of %d bytes", cell.Number, len(img))
					}
				}
			}
		}
		if widgets == 0 {
			t.Error("there is no widget")
		}
	})
}
