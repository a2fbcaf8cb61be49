package view

import (
	_ "embed"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/pack"
)

//go:embed widget.js
var widgetScript string

// WidgetScript defines the function wake, which makes a widget's controls work,
// and unpackBase64, which it needs.
func WidgetScript() string { return pack.Script + widgetScript }

// FramesScript opens the script that ends a widget's output and holds its frames.
const FramesScript = `<script class="gdkit-frames">`

const (
	wakeOpening   = `wake("`
	wakeSeparator = `", "`
	wakeClosing   = `");})()</script>`
)

// Frames is what a widget's script gives to wake.
type Frames struct{ Name, Packed string }

// HTML returns the script.
func (f Frames) HTML() string {
	call := wakeOpening + f.Name + wakeSeparator + f.Packed + wakeClosing
	return FramesScript + "(() => {" + WidgetScript() + call
}

// CutFrames splits a widget's output into its first frame and the rest.
// Any other output is left as it is.
func CutFrames(output string) (still string, frames Frames) {
	still, script, _ := strings.Cut(output, FramesScript)
	_, call, _ := strings.Cut(script, wakeOpening)
	frames.Name, frames.Packed, _ = strings.Cut(strings.TrimSuffix(call, wakeClosing), wakeSeparator)
	return still, frames
}
