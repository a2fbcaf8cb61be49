package widgets

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/pack"
	"github.com/gdkit-go/gdkit/internal/output/text"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

// More than this would be slow to load, and JupyterLab limits the rate of output.
const maxBytes = 8 << 20

// stored is the Frames type of view's widget.js. A frame is a list of places in Lines.
type stored struct {
	Lines  []string   `json:"lines"`
	Frames [][]int    `json:"frames"`
	Names  [][]string `json:"names"`
}

func (w *widget) store(frames []view.Block) stored {
	var s stored
	places := map[string]int{}
	for _, frame := range frames {
		var list []int
		for line := range strings.Lines(frame.HTML(true)) {
			if _, known := places[line]; !known {
				places[line], s.Lines = len(s.Lines), append(s.Lines, strings.Clone(line))
			}
			list = append(list, places[line])
		}
		s.Frames = append(s.Frames, append([]int{}, list...))
	}
	for _, c := range w.controls {
		s.Names = append(s.Names, c.names)
	}
	return s
}

func (w *widget) html(frames []view.Block) (string, error) {
	encoded, err := json.Marshal(w.store(frames))
	if err != nil {
		return "", err
	}
	packed := pack.Base64(encoded)
	if len(packed) > maxBytes {
		return "", fmt.Errorf("the %s frames take %d MB, and a widget may take %d; give the controls fewer positions", text.Int(len(frames)), len(packed)>>20, maxBytes>>20)
	}
	var panel strings.Builder
	for _, c := range w.controls {
		panel.WriteString(c.html())
	}
	// The script finds its widget by this class, since a front end may move it elsewhere.
	name := fmt.Sprintf("gdkit-widget-%.6x", sha256.Sum256([]byte(packed+panel.String())))
	return view.Output(`<div class="gdkit-widget `+name+`" style="border:1px solid rgba(128,128,128,0.4);border-radius:8px;padding:6px 8px">`+
		`<div class="gdkit-controls">`+panel.String()+`</div>`+
		`<p class="gdkit-asleep" style="margin:0"><small>This is the first frame. The controls work once the cell has been run and scripts are allowed.</small></p>`+
		`<div class="gdkit-frame">`+frames[w.firstFrame()].HTML(false)+`</div></div>`) +
		view.Frames{Name: name, Packed: packed}.HTML(), nil
}

func (c *settings) html() string {
	const common = ` disabled data-lm-suppress-shortcuts autocomplete="off" style="vertical-align:middle;margin:0 6px;`
	label := view.Escape(c.label)
	var input string
	switch c.kind {
	case choice:
		input = `<select aria-label="` + label + `"` + common + `max-width:60vw;min-height:28px">`
		for i, name := range c.names {
			input += fmt.Sprintf(`<option value="%d"%s>%s</option>`, i, flag(" selected", i == c.first), view.Escape(name))
		}
		input += "</select>"
	case toggle:
		input = `<input type="checkbox" aria-label="` + label + `"` + flag(" checked", c.first == 1) + common + `width:20px;height:24px">`
	default:
		input = fmt.Sprintf(`<input type="range" aria-label="%s" min="0" max="%d" value="%d"%swidth:150px;height:28px">`+
			`<b style="display:inline-block;min-width:3.6em">%s</b>`, label, len(c.names)-1, c.first, common, view.Escape(c.names[c.first]))
	}
	return `<span class="gdkit-control" style="display:inline-block;margin:2px 10px 2px 0"><label>` + label + input + "</label>" +
		flag(`<button type="button"`+common+`min-width:4.5em;min-height:28px">Play</button>`, c.kind == player) + "</span>"
}

func flag(markup string, on bool) string {
	if on {
		return markup
	}
	return ""
}
