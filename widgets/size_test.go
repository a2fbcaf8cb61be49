package widgets

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/output/view"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// randomText returns text that packs to about its own length: it has 6 bits of chance in a letter,
// and base64 writes 6 bits to a letter.
func randomText(seed, length int) string {
	data := make([]byte, length*3/4)
	_, _ = rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8)}).Read(data)
	return base64.StdEncoding.EncodeToString(data)
}

// played returns a widget of so many frames, and how often each has been computed.
func played(count int, frame func(i int) any) (w *widget, calls map[int]int) {
	step := Play("t", count-1)
	calls = map[int]int{}
	return gdkit.Must(newWidget(func() any {
		calls[step.Value()]++
		return frame(step.Value())
	}, []Control{step})), calls
}

// clouds returns two figures, which take about 7 KB when packed.
func clouds(seed int) []*show.Figure {
	rng := rand.New(rand.NewPCG(uint64(seed), 1))
	xs, ys := make([]float64, 1400), make([]float64, 1400)
	for i := range xs {
		xs[i], ys[i] = rng.Float64(), rng.Float64()
	}
	return []*show.Figure{
		show.NewFigure("x", "y").Points("", xs, ys),
		show.NewFigure("y", "x").Points("", ys, xs),
	}
}

func scatter(seed int) any { return show.Row(clouds(seed)) }

func TestAWidgetFarOverItsLimitIsRefusedAfterFewFrames(t *testing.T) {
	for name, c := range map[string]struct {
		frame func(int) any
		most  int
	}{
		"figures":        {scatter, 300},
		"text":           {func(i int) any { return randomText(i, 10_000) }, 300},
		"growing frames": {func(i int) any { return randomText(i, 40*i) }, 400},
		"pairs":          {func(i int) any { return randomText(i/2, 40_000) }, 300},
		"huge frames":    {func(i int) any { return randomText(i, 200_000) }, 120},
	} {
		w, calls := played(2000, c.frame)
		_, err := w.html()
		if err == nil || !strings.Contains(err.Error(), "2,000 frames would take") || len(calls) > c.most {
			t.Errorf("%s: after %d frames the error is %v", name, len(calls), err)
		}
	}
}

func TestAWidgetThatFitsIsNotRefusedThoughSomeFramesAreLarge(t *testing.T) {
	testenv.Slow(t)
	large := func(isLarge bool, seed, length int) string {
		if !isLarge {
			return "small"
		}
		return randomText(seed, length)
	}
	long := randomText(0, 20_000)
	// All but the last have 8,000,000 random letters, which is 95% of the limit.
	for name, frame := range map[string]func(int) any{
		"all alike in size":     func(i int) any { return randomText(i, 4000) },
		"the first are large":   func(i int) any { return large(i < 200, i, 40_000) },
		"a few are huge":        func(i int) any { return large(i%100 == 5, i, 400_000) },
		"each is shown twice":   func(i int) any { return randomText(i%1000, 8000) },
		"they repeat in cycles": func(i int) any { return randomText(i%200, 40_000) },
		"each is like the last": func(i int) any {
			return large(i < 8, i, 9000) + long + randomText(i, 20)
		},
	} {
		w, calls := played(2000, frame)
		if _, err := w.html(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		for i := range 2000 {
			if calls[i] != 1 {
				t.Fatalf("%s: frame %d is computed %d times", name, i, calls[i])
			}
		}
	}
}

func TestAWidgetThatFitsOnlyOnItsSharedAxesIsNotRefused(t *testing.T) {
	testenv.Slow(t)
	a, b := Slider("a", 0, 49, 1), Slider("b", 0, 39, 1)
	w := gdkit.Must(newWidget(func() any {
		figures := clouds(int(40*a.Value() + b.Value()))
		if a.Value() == 49 && b.Value() == 0 { // this shrinks every cloud to a dot
			for _, f := range figures {
				f.Point("", 1e9, 1e9)
			}
		}
		return show.Row(figures)
	}, []Control{a, b}))
	if _, err := w.html(); err != nil {
		t.Error(err)
	}
}

// counted is a frame that counts how often it is written as HTML.
type counted struct {
	view.Paragraph
	writes *int
}

func (c counted) View() view.Block { return c }

func (c counted) HTML(inline bool) string {
	*c.writes++
	return c.Paragraph.HTML(inline)
}

func TestAWidgetOfFewFramesIsRefusedOnceItsStoreIsFull(t *testing.T) {
	writes := 0
	w, _ := played(20, func(i int) any {
		return counted{view.Paragraph(randomText(i, 1_000_000)), &writes}
	})
	// Eight million bytes are under 8 MB, and nine million are over.
	const want = "a widget may take 8 MB, and this one passes that at frame 9 of 20"
	if _, err := w.html(); err == nil || !strings.HasPrefix(err.Error(), want) || writes != 9 {
		t.Errorf("after %d frames the error is %v", writes, err)
	}
}

func TestSmallFramesAreComputedInOrder(t *testing.T) {
	next := 0
	w, _ := played(2000, func(i int) any {
		if i != next {
			t.Fatalf("frame %d is computed in the place of %d", i, next)
		}
		next++
		return i
	})
	if _, err := w.html(); err != nil || next != 2000 {
		t.Errorf("after %d frames the error is %v", next, err)
	}
}

func TestAStoreIsGzippedJSON(t *testing.T) {
	s := newStore()
	for _, html := range []string{"<a>\n\"b\"\n", "", "\"b\"\nc"} {
		s.add(html)
	}
	zipped := gdkit.Must(base64.StdEncoding.DecodeString(s.finish([][]string{{"on"}})))
	type frames struct {
		Lines  []string
		Frames [][]int
		Names  [][]string
	}
	var got frames
	err := json.NewDecoder(gdkit.Must(gzip.NewReader(bytes.NewReader(zipped)))).Decode(&got)
	want := frames{[]string{"<a>\n", "\"b\"\n", "c"}, [][]int{{0, 1}, {}, {1, 2}}, [][]string{{"on"}}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}

func BenchmarkRefusal(b *testing.B) {
	for b.Loop() {
		w, _ := played(2000, scatter)
		if _, err := w.html(); err == nil {
			b.Fatal("the widget fits")
		}
	}
}
