package widgets

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

// pack returns all the frames in the form that the script reads, if they fit.
func (w *widget) pack() (string, error) {
	full := func(stored int) error {
		return tooLarge(fmt.Sprintf("this one passes that at frame %s of %s",
			text.Int(stored), text.Int(len(w.frames))))
	}
	s := newStore()
	for i, frame := range w.frames {
		s.add(frame.HTML(true))
		if s.packed.Len() > maxBytes {
			return "", full(i + 1)
		}
	}
	var names [][]string
	for _, c := range w.controls {
		names = append(names, c.names)
	}
	packed := s.finish(names)
	if len(packed) > maxBytes {
		return "", full(len(w.frames))
	}
	return packed, nil
}

// widgetFormat takes the widget's name, its controls and its first frame.
const widgetFormat = `<div class="gdkit-widget %s"` +
	` style="border:1px solid rgba(128,128,128,0.4);border-radius:8px;padding:6px 8px">` +
	`<div class="gdkit-controls">%s</div>` +
	`<p class="gdkit-asleep" style="margin:0"><small>This is the first frame. ` +
	`The controls work once the cell has been run and scripts are allowed.</small></p>` +
	`<div class="gdkit-frame">%s</div></div>`

func (w *widget) html() (string, error) {
	if err := w.computeFrames(); err != nil {
		return "", err
	}
	shareAxes(w.frames)
	packed, err := w.pack()
	if err != nil {
		return "", err
	}
	var panel strings.Builder
	for _, c := range w.controls {
		panel.WriteString(c.html())
	}
	// The script finds its widget by this class, since a front end may move it elsewhere.
	name := fmt.Sprintf("gdkit-widget-%.6x", sha256.Sum256([]byte(packed+panel.String())))
	body := fmt.Sprintf(widgetFormat, name, panel.String(), w.frames[w.firstFrame()].HTML(false))
	script := view.Frames{Name: name, Packed: packed}.HTML()
	return view.Output(body) + script, nil
}

func (c *settings) html() string {
	var input, button string
	switch c.kind {
	case choice:
		input = c.selectHTML()
	case toggle:
		input = c.checkboxHTML()
	case slider:
		input = c.sliderHTML()
	case player:
		input = c.sliderHTML()
		button = `<button type="button"` + inputAttributes("min-width:4.5em;min-height:28px") + `>Play</button>`
	}
	return `<span class="gdkit-control" style="display:inline-block;margin:2px 10px 2px 0">` +
		"<label>" + view.Escape(c.label) + input + "</label>" + button + "</span>"
}

func (c *settings) selectHTML() string {
	var options strings.Builder
	for i, name := range c.names {
		selected := booleanAttribute("selected", i == c.first)
		fmt.Fprintf(&options, `<option value="%d"%s>%s</option>`, i, selected, view.Escape(name))
	}
	return fmt.Sprintf(`<select aria-label="%s"%s>%s</select>`,
		view.Escape(c.label), inputAttributes("max-width:60vw;min-height:28px"), options.String())
}

func (c *settings) checkboxHTML() string {
	checked := booleanAttribute("checked", c.first == 1)
	return fmt.Sprintf(`<input type="checkbox" aria-label="%s"%s%s>`,
		view.Escape(c.label), checked, inputAttributes("width:20px;height:24px"))
}

func (c *settings) sliderHTML() string {
	input := fmt.Sprintf(`<input type="range" aria-label="%s" min="0" max="%d" value="%d"%s>`,
		view.Escape(c.label), len(c.names)-1, c.first, inputAttributes("width:150px;height:28px"))
	value := view.Escape(c.names[c.first])
	return input + `<b style="display:inline-block;min-width:3.6em">` + value + "</b>"
}

// inputAttributes disables an input until the script runs, and keeps JupyterLab's shortcuts
// from taking its keys.
func inputAttributes(style string) string {
	return ` disabled data-lm-suppress-shortcuts autocomplete="off"` +
		` style="vertical-align:middle;margin:0 6px;` + style + `"`
}

func booleanAttribute(name string, present bool) string {
	if present {
		return " " + name
	}
	return ""
}
