package widgets

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

func TestPositions(t *testing.T) {
	linear := Slider("", -0.3, 0.3, 0.1)
	if !slices.Equal(linear.values, []float64{-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3}) {
		t.Error(linear.values)
	}
	log := LogSlider("", 0.01, 1, 5).StartAt(0.3)
	if !slices.Equal(log.values, []float64{0.01, 0.0316, 0.1, 0.316, 1}) || log.Value() != 0.316 {
		t.Error(log.values, log.Value())
	}
}

func TestMalformedWidgetsAreRefusedBeforeAnyFrame(t *testing.T) {
	frame := func() any {
		t.Error("a frame was computed")
		return nil
	}
	twice := Toggle("twice")
	for words, controls := range map[string][]Control{
		"101 × 101 = 10201": {Slider("a", 0, 1, 0.01), Slider("b", 0, 1, 0.01)},
		"positions":         {Slider("a", 0, 1, 1e-300)},
		"9.2":               {Play("a", math.MaxInt)},
		"NaN":               {Slider("a", 0, math.NaN(), 1)},
		"0 < low":           {LogSlider("a", 0, 1, 5)},
		"no values":         {Choice("a")},
		"no value c":        {Choice("a", "b").StartAt("c")},
		"given twice":       {twice, twice},
		"is nil":            {nil},
		"at least one":      nil,
	} {
		err := Explore(frame, controls...)
		if err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want an error with %q", err, words)
		}
	}
}

func TestWhatFramesShareIsStoredOnce(t *testing.T) {
	eta := Slider("η", 0.1, 1, 0.1) // the last two diverge
	w := gdkit.Must(newWidget(func() any {
		method := gdkit.Descent{Step: gdkit.Constant(eta.Value())}
		return show.Path(gdkit.Must(gdkit.Minimize(objective.Bowl(), []float64{-7, 10}, method)))
	}, []Control{eta}))
	frames := w.framesBetween(0, len(w.frames))
	shareAxes(frames)
	s := newStore()
	for _, frame := range frames {
		s.add(frame.HTML(true))
	}
	stored := s.lineBytes
	whole := len(view.Stack(frames).HTML(true))
	if stored > whole/2 {
		t.Errorf("%d bytes are stored of %d", stored, whole)
	}
}

func TestLiveObeysItsChannels(t *testing.T) {
	slider, pause, reset, stop := make(chan int), make(chan int), make(chan int), make(chan int)
	drawn := make(chan *gdkit.Run, 100)
	ended := make(chan *gdkit.Run)
	go func() {
		ended <- gdkit.Must(Live{
			Objective: objective.SquaredNorm(1),
			Start:     []float64{8},
			Position:  25,
			StepSize:  func(p int) float64 { return float64(p) / 100 },
			Slider:    slider,
			Pause:     pause,
			Reset:     reset,
			Stop:      stop,
			Interval:  time.Millisecond,
			MaxSteps:  2,
			Draw: func(run *gdkit.Run) any {
				drawn <- run
				return nil
			},
		}.Run())
	}()
	afterTwoSteps := func() float64 {
		for {
			if (<-drawn).Steps() == 1 {
				return (<-drawn).Last()[0]
			}
		}
	}
	if x := afterTwoSteps(); x != 2 {
		t.Errorf("η = 1/4 halves 8 twice, but gave %v", x)
	}
	slider <- 75
	pause <- 1
	reset <- 1
	time.Sleep(30 * time.Millisecond)
	if len(drawn) > 3 {
		t.Error("the run went on while it was paused")
	}
	slider <- 150
	pause <- 1
	if x := afterTwoSteps(); x != 32 {
		t.Errorf("η = 3/2 doubles 8 twice, but gave %v", x)
	}
	close(stop)
	if run := <-ended; run.Steps() != 2 {
		t.Error(run)
	}
}

// atMost is the set of the numbers up to a slider's value, which it reads whenever it projects.
type atMost struct{ slider *Input[float64] }

func (s atMost) Project(w []float64) { w[0] = min(w[0], s.slider.Value()) }

func TestEachFrameDrawsItsOwnSet(t *testing.T) {
	upper := Slider("upper bound", 1, 2, 1)
	f := objective.Sum(objective.SquaredNorm(1), objective.Indicator(atMost{upper}))
	w := gdkit.Must(newWidget(func() any { return show.Graph(f, -3, 3) }, []Control{upper}))
	frames := w.framesBetween(0, 2)
	for i, want := range []string{"from -3 to 1.", "from -3 to 2."} {
		if got := frames[i].Text(); !strings.Contains(got, want) {
			t.Errorf("no %q in %s", want, got)
		}
	}
}
