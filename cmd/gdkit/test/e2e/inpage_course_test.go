package e2e

import (
	"encoding/base64"
	"flag"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/solutions"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

var (
	allCells = flag.Bool("all-cells", false, "run every cell of the course in the browser, and not a sample")
	cellSeed = flag.Uint64("cell-seed", 1, "the seed of that sample")
)

// sample returns n of the items, or with -all-cells all of them.
func sample[T any](items []T, n int) (some []T) {
	if *allCells {
		return items
	}
	rng := rand.New(rand.NewPCG(*cellSeed, uint64(len(items))))
	for _, i := range rng.Perm(len(items))[:min(n, len(items))] {
		some = append(some, items[i])
	}
	return some
}

func TestTheCourseRunsInItsPages(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	for _, path := range sample(must(source.Notebooks(filepath.Join(testenv.Root(), "notebooks"))), 3) {
		n := must(nbformat.Read(path))
		t.Run(n.Name(), func(t *testing.T) {
			b := openToEdit(t, fileURL(filepath.Join(course(t), n.Name()+".html")))
			b.MustEval(`() => document.querySelectorAll("details").forEach((d) => d.open = true)`)
			var code []*nbformat.Cell
			for _, c := range n.Cells {
				if c.Type == "code" && c.Tagged(nbformat.Live) {
					contains(t, b.cell(c.Number).run(), "Run it in JupyterLab")
				} else if c.Type == "code" {
					code = append(code, c)
				}
			}
			for _, c := range sample(code, 4) {
				native := b.cell(c.Number).markup()
				b.cell(c.Number).run()
				if difference := differenceOf(native, b.cell(c.Number).markup()); difference != "" {
					t.Errorf("cell %d: %s", c.Number, difference)
				}
			}
			solved := solutions.Of(n)
			for _, c := range code {
				if solved[c] != "" {
					exercise := b.cell(c.Number).write(solved[c])
					shown := exercise.run()
					if !strings.Contains(shown, "correct") || !strings.Contains(exercise.bar(), "Solved") {
						t.Errorf("cell %d, with its solution typed in, shows %q", c.Number, shown)
					}
				}
			}
			t.Logf("%d cells and %d exercises; the largest page so far took %d MB",
				len(sample(code, 4)), len(solved), peakMemoryOfPages(t))
		})
	}
}

var drawing = regexp.MustCompile(`data:image/svg\+xml;base64,([^"]*)`)

// markup returns a cell's outputs with their figures unpacked. It leaves out the scripts and
// classes, which differ between a stored output and one made in the page.
func (c cell) markup() string {
	c.await(`(selector) => !document.querySelector(selector + " .gdkit-asleep")`, c.selector)
	html := c.part(".outputs").MustEval(`function () {
		const copy = this.cloneNode(true);
		copy.querySelectorAll("script").forEach((script) => script.remove());
		copy.querySelectorAll("[class]").forEach((element) => element.removeAttribute("class"));
		return copy.innerHTML;
	}`).Str()
	return drawing.ReplaceAllStringFunc(html, func(uri string) string {
		return string(must(base64.StdEncoding.DecodeString(drawing.FindStringSubmatch(uri)[1])))
	})
}

var polyline = regexp.MustCompile(` d="M([-\d ]+l[-\d ]+)"`)

// differenceOf takes two curves for the same if they lie within a third of a pixel of each other. A curve
// is thinned to the points that matter, and where two tie, the last bit of an exp or a log decides.
func differenceOf(native, inPage string) string {
	want, got := strings.Split(native, "\n"), strings.Split(inPage, "\n")
	for i := range min(len(want), len(got)) {
		a, b := vertices(want[i]), vertices(got[i])
		sameButForCurve := polyline.ReplaceAllString(want[i], "") == polyline.ReplaceAllString(got[i], "")
		if !sameButForCurve || max(maxDistance(a, b), maxDistance(b, a)) > 1.0/3 {
			return "natively\n" + want[i] + "\nand in the page\n" + got[i]
		}
	}
	if len(want) != len(got) {
		return "the outputs are not as long as each other"
	}
	return ""
}

// vertices returns those of the curve on a line of a figure, in pixels. The figure has steps, in tenths.
func vertices(line string) (points []r2.Vec) {
	var at r2.Vec
	coordinates := regexp.MustCompile(`-?\d+`).FindAllString(polyline.FindString(line), -1)
	for pair := range slices.Chunk(coordinates, 2) {
		dx := must(strconv.ParseFloat(pair[0], 64)) / 10
		dy := must(strconv.ParseFloat(pair[1], 64)) / 10
		at = r2.Add(at, r2.Vec{X: dx, Y: dy})
		points = append(points, at)
	}
	return points
}

// maxDistance returns the greatest distance from one of the points to the curve.
func maxDistance(points, curve []r2.Vec) (greatest float64) {
	for _, p := range points {
		least := math.Inf(1)
		for i := 1; i < len(curve); i++ {
			segment, offset := r2.Sub(curve[i], curve[i-1]), r2.Sub(p, curve[i-1])
			along := max(0, min(1, r2.Dot(offset, segment)/max(r2.Norm2(segment), 1e-9)))
			least = min(least, r2.Norm(r2.Sub(offset, r2.Scale(along, segment))))
		}
		greatest = max(greatest, least)
	}
	return greatest
}

// peakMemoryOfPages returns the most memory, in MB, that any process now showing a page has held.
// It is 0 except on Linux.
func peakMemoryOfPages(t testing.TB) (peak int) {
	for _, line := range processesWith(t, "--type=renderer") {
		if strings.Contains(line, scratch) {
			status, _ := os.ReadFile("/proc/" + strings.Fields(line)[0] + "/status")
			if held := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status); held != nil {
				peak = max(peak, must(strconv.Atoi(string(held[1])))*1024/1e6)
			}
		}
	}
	return peak
}

func TestTheCompilersFolder(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(course(t), "compiler")
	var size int64
	err := filepath.Walk(folder, func(_ string, info fs.FileInfo, err error) error {
		if err == nil {
			size += info.Size()
		}
		return err
	})
	t.Logf("it has %d bytes", size)
	if err != nil || size > 40e6 {
		t.Error("it is too large", err)
	}
	licences := readFile(filepath.Join(folder, "LICENSES.txt"))
	contains(t, licences, "Go: LICENSE", "The Go Authors", "gonum.org/v1/gonum v",
		"SIL OPEN FONT LICENSE", "Bitstream", "FreeType", "Wolberg")
	contains(t, licences, readFile(filepath.Join(testenv.Root(), "LICENSE")))
	if strings.Contains(licences, scratch) {
		t.Error("the licences name a folder of this machine")
	}
}
