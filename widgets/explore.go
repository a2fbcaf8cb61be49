package widgets

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/draw/chart"
	"github.com/gdkit-go/gdkit/internal/numeric/absent"
	"github.com/gdkit-go/gdkit/internal/output/display"
	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

const maxFrames = 2000

// Explore displays the controls above what frame returns, for every combination
// of their values. frame reads them with [Input.Value]. A frame that panics, as
// gdkit.Must does on a bad setting, shows the message and spoils no other.
//
// A malformed control, or more than 2,000 combinations, is refused before any
// frame is computed: the error is displayed in the widget's place, and returned.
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
	count    int
}

func newWidget(frame func() any, controls []Control) (*widget, error) {
	if frame == nil || len(controls) == 0 {
		return nil, errors.New("a widget needs a function and at least one control")
	}
	w, combinations := &widget{frame: frame}, 1.0
	var sizes []string
	for i, control := range controls {
		if absent.Is(control) || control.control().err == nil && control.control().names == nil {
			return nil, fmt.Errorf("control %d is nil or empty; make one with a function such as Slider", i+1)
		}
		c := control.control()
		if c.err != nil {
			return nil, c.err
		}
		if slices.Contains(w.controls, c) {
			return nil, fmt.Errorf("the control %q is given twice", c.label)
		}
		w.controls, sizes = append(w.controls, c), append(sizes, text.Int(len(c.names)))
		combinations *= float64(len(c.names))
	}
	if combinations > maxFrames {
		return nil, fmt.Errorf("the controls have %s = %s combinations, and a widget may have %s frames; give them fewer positions",
			strings.Join(sizes, " × "), text.Digits(combinations, 9), text.Int(maxFrames))
	}
	w.count = int(combinations)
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
		c.current, frame = frame%len(c.names), frame/len(c.names)
	}
}

func (w *widget) firstFrame() (frame int) {
	for _, c := range w.controls {
		frame = frame*len(c.names) + c.first
	}
	return frame
}

func (w *widget) display() error {
	defer w.moveTo(w.firstFrame())
	frames := make([]view.Block, w.count)
	for i := range frames {
		w.moveTo(i)
		frames[i] = w.compute()
	}
	w.holdAxesStill(frames)
	html, err := w.html(frames)
	if err == nil {
		display.Send("", html, w.text(frames[w.firstFrame()]))
	}
	return err
}

// holdAxesStill shares ranges among the figures that have the same place in
// their frames and the same labels on their axes.
func (w *widget) holdAxesStill(frames []view.Block) {
	type role struct {
		place int
		x, y  string
	}
	groups := map[role][]*chart.Chart{}
	for i, frame := range frames {
		place := 0
		for _, leaf := range view.Leaves(frame) {
			if c, ok := leaf.(*chart.Chart); ok {
				c.Marks = w.pinned(c.Marks, i)
				key := role{place, c.X.Label, c.Y.Label}
				groups[key], place = append(groups[key], c), place+1
			}
		}
	}
	for _, charts := range groups {
		chart.ShareAxes(charts)
	}
}

// pinned makes curves and surfaces, which are evaluated only when drawn, see the
// controls as they stood in their own frame.
func (w *widget) pinned(marks []*chart.Mark, frame int) []*chart.Mark {
	marks = slices.Clone(marks)
	for i, m := range marks {
		marks[i] = new(*m)
		marks[i].F = func(x float64) float64 { w.moveTo(frame); return m.F(x) }
		marks[i].Surface = func(x, y float64) float64 { w.moveTo(frame); return m.Surface(x, y) }
	}
	return marks
}

func (w *widget) text(first view.Block) string {
	var values []string
	for _, c := range w.controls {
		values = append(values, c.label+" = "+c.names[c.first])
	}
	return view.Printable("[Widget] "+strings.Join(values, ", ")) + "\n" + first.Text()
}
