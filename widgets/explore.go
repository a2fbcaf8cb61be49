package widgets

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/draw/chart"
	"github.com/gdkit-go/gdkit/internal/output/display"
	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/output/view"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

const maxFrames = 2000

// Explore displays the controls above what frame returns, for every combination
// of their values. frame reads them with [Input.Value]. A frame that panics, as
// gdkit.Must does on a bad setting, shows the message and spoils no other.
//
// A malformed control, or more than 2,000 combinations, is refused before any
// frame is computed: the error is displayed in the widget's place, and returned.
// A widget of more than 8 MB is refused as soon as that is clear. To estimate
// its size, Explore may compute large frames out of order.
// Outside a notebook only the first frame is computed, and printed.
func Explore(frame func() any, controls ...Control) error {
	w, err := newWidget(frame, controls)
	if err == nil && !display.InNotebook() {
		fmt.Println(w.text(w.compute()))
		return nil
	}
	if err == nil {
		err = w.display()
	}
	if err != nil {
		err = fmt.Errorf("widgets: %w", err)
		show.Display(err)
	}
	return err
}

type widget struct {
	frame    func() any
	controls []*settings
	frames   []view.Block // each is nil until it is computed
}

func newWidget(frame func() any, controls []Control) (*widget, error) {
	if frame == nil || len(controls) == 0 {
		return nil, errors.New("a widget needs a function and at least one control")
	}
	w := &widget{frame: frame}
	combinations := 1.0 // an int could overflow
	var sizes []string
	for i, control := range controls {
		if reflection.IsNil(control) || control.control().isZero() {
			return nil, fmt.Errorf("control %d is nil or empty; make one with a function such as Slider", i+1)
		}
		c := control.control()
		if c.err != nil {
			return nil, c.err
		}
		if slices.Contains(w.controls, c) {
			return nil, fmt.Errorf("the control %q is given twice", c.label)
		}
		w.controls = append(w.controls, c)
		sizes = append(sizes, text.Int(len(c.names)))
		combinations *= float64(len(c.names))
	}
	if combinations > maxFrames {
		return nil, fmt.Errorf("the controls have %s = %s combinations, "+
			"and a widget may have %s frames; give them fewer positions",
			strings.Join(sizes, " × "), text.Digits(combinations, 9), text.Int(maxFrames))
	}
	w.frames = make([]view.Block, int(combinations))
	return w, nil
}

// compute returns the frame for the controls as they stand.
func (w *widget) compute() (block view.Block) {
	defer func() {
		if cause := recover(); cause != nil {
			block = show.Stack(fmt.Errorf("%v", cause)).View()
		}
	}()
	return show.Stack(w.frame()).View()
}

// moveTo sets the controls for a frame. The last control changes fastest.
func (w *widget) moveTo(frame int) {
	for _, c := range slices.Backward(w.controls) {
		c.current = frame % len(c.names)
		frame /= len(c.names)
	}
}

func (w *widget) firstFrame() (frame int) {
	for _, c := range w.controls {
		frame = frame*len(c.names) + c.first
	}
	return frame
}

// computeOnce fills in a frame, unless that has been done.
func (w *widget) computeOnce(i int) {
	if w.frames[i] != nil {
		return
	}
	w.moveTo(i)
	w.frames[i] = w.compute()
	for _, c := range chartsOf(w.frames[i]) {
		c.Marks = w.bindToFrame(c.Marks, i)
	}
}

func (w *widget) framesBetween(from, to int) []view.Block {
	for i := from; i < to; i++ {
		w.computeOnce(i)
	}
	return w.frames[from:to]
}

func (w *widget) display() error {
	defer w.moveTo(w.firstFrame())
	html, err := w.html()
	if err == nil {
		display.Send("", html, w.text(w.frames[w.firstFrame()]))
	}
	return err
}

func chartsOf(frame view.Block) (charts []*chart.Chart) {
	for _, leaf := range view.Leaves(frame) {
		if c, ok := leaf.(*chart.Chart); ok {
			charts = append(charts, c)
		}
	}
	return charts
}

// shareAxes shares ranges among the figures that have the same place in
// their frames and the same labels on their axes. A frame may be nil.
func shareAxes(frames []view.Block) {
	type group struct {
		index          int // among the figures of a frame
		xLabel, yLabel string
	}
	groups := map[group][]*chart.Chart{}
	for _, frame := range frames {
		for index, c := range chartsOf(frame) {
			key := group{index, c.X.Label, c.Y.Label}
			groups[key] = append(groups[key], c)
		}
	}
	for _, charts := range groups {
		chart.ShareAxes(charts)
	}
}

// bindToFrame returns copies of the marks whose curves, surfaces and sets, which are evaluated
// only when drawn, see the controls as they stood in this frame.
func (w *widget) bindToFrame(marks []*chart.Mark, frame int) []*chart.Mark {
	bound := make([]*chart.Mark, len(marks))
	for i, m := range marks {
		bound[i] = new(*m)
		bound[i].F = func(x float64) float64 {
			w.moveTo(frame)
			return m.F(x)
		}
		bound[i].Surface = func(x, y float64) float64 {
			w.moveTo(frame)
			return m.Surface(x, y)
		}
		bound[i].Project = func(point []float64) {
			w.moveTo(frame)
			m.Project(point)
		}
	}
	return bound
}

func (w *widget) text(first view.Block) string {
	var values []string
	for _, c := range w.controls {
		values = append(values, c.label+" = "+c.names[c.first])
	}
	return view.Printable("[Widget] "+strings.Join(values, ", ")) + "\n" + first.Text()
}
