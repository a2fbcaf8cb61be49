package course

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

// eachNotebook calls check with each notebook as it is stored.
func eachNotebook(t *testing.T, check func(t *testing.T, stored *nbformat.Notebook)) {
	t.Parallel()
	paths := notebooksIn(t, root)
	if len(paths) < 16 {
		t.Fatal("the course has only", paths)
	}
	for _, path := range paths {
		stored := readNotebook(t, path)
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
				t.Errorf("cell %d is stale; go run ./cmd/gdkit run --write renews it.\n"+
					"stored:\n%s\nfresh:\n%s", i+1, was, now)
			}
		}
	})
}

// These notes come and go with the last digits of an error.
var roundingNotes = regexp.MustCompile(` (▼ marks [^.]*|Left out: [\d,]+ points? beyond the axes)\.`)

// sameButForRounding allows for another processor. A number may differ in its last
// printed digit, a tiny one may differ altogether, and a count of steps by a few per cent.
func sameButForRounding(a, b string) bool {
	a = squeeze(roundingNotes.ReplaceAllString(a, ""))
	b = squeeze(roundingNotes.ReplaceAllString(b, ""))
	if withoutNumbers(a) != withoutNumbers(b) {
		return false
	}
	xs, ys := numbersIn(a), numbersIn(b)
	for i, written := range number.FindAllString(a, -1) {
		size := max(math.Abs(xs[i]), math.Abs(ys[i]))
		if size > 1e-6 && math.Abs(xs[i]-ys[i]) > allowedDifference(written, size) {
			return false
		}
	}
	return true
}

func withoutNumbers(text string) string {
	text = number.ReplaceAllString(text, "#")
	return squeeze(strings.ReplaceAll(text, "\n", "\n "))
}

// allowedDifference is for a number of this magnitude that is printed thus.
func allowedDifference(written string, size float64) float64 {
	if isCount := !strings.ContainsAny(written, ".e"); isCount && size >= 20 {
		return 0.05 * size
	}
	mantissa, _, _ := strings.Cut(written, "e")
	digits := strings.ReplaceAll(strings.TrimLeft(mantissa, "-0."), ".", "")
	lastDigit := math.Pow10(1 - max(3, len(digits)))
	return size * max(1e-13, 1.5*lastDigit)
}

func TestStalenessIsNoticed(t *testing.T) {
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{"x 0.123456 and 1e-17", "x  0.123457 and -3e-16", true},
		{"after 223 steps", "after 224 steps", true},
		{"0.123456", "0.123556", false},
		{"holds 1", "violated 1", false},
		{"2 steps", "3 steps", false},
		{"1e-17", "0.001", false},
		{"", "0", false},
	} {
		if sameButForRounding(c.a, c.b) != c.same {
			t.Errorf("%q and %q: want %v", c.a, c.b, c.same)
		}
	}
}

func TestSizes(t *testing.T) {
	figure := regexp.MustCompile(`<img [^>]*>`)
	eachNotebook(t, func(t *testing.T, stored *nbformat.Notebook) {
		if file := contents(t, stored.Path); len(file) > 400_000 || strings.Contains(file, "<script") {
			t.Errorf("the stored notebook has %d bytes, or a widget's frames", len(file))
		}
		widgets := 0
		for _, cell := range fresh(t, stored.Name()).Cells {
			for _, o := range cell.Outputs {
				html := string(o.Data["text/html"])
				widgets += strings.Count(html, view.FramesScript)
				if len(html) > 300_000 {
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
