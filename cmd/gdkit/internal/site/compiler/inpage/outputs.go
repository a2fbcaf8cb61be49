package inpage

import (
	"bytes"
	"encoding/gob"
	"maps"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/pipe"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

// An OutputArea holds the outputs of one run. Its zero value is empty.
type OutputArea struct {
	outputs []*output
	indexOf map[string]int // by display id
	changed map[int]bool   // by index, since the last call of Changes
	unread  bytes.Buffer   // from the pipe
	decoder *gob.Decoder
}

type output struct {
	stream  string // empty for what was displayed
	printed []byte
	data    nbformat.Bundle
}

// A Change is an output that is new, or that replaces the one with the same index.
type Change struct {
	Index      int
	Text, HTML string
	Frames     view.Frames // of a widget
}

// markChanged returns the output at an index, for the caller to change. The index just past the
// last output adds a new one.
func (a *OutputArea) markChanged(index int) *output {
	if a.changed == nil {
		a.changed = map[int]bool{}
		a.indexOf = map[string]int{}
	}
	a.changed[index] = true
	if index == len(a.outputs) {
		a.outputs = append(a.outputs, &output{})
	}
	return a.outputs[index]
}

// print adds text to the last output if that is of the same stream, and to a new one if not.
func (a *OutputArea) print(stream, text string) {
	index := len(a.outputs)
	if index > 0 && a.outputs[index-1].stream == stream {
		index--
	}
	o := a.markChanged(index)
	o.stream = stream
	o.printed = append(o.printed, text...)
}

// receive takes whole messages, as package display writes them.
func (a *OutputArea) receive(data []byte) {
	a.unread.Write(data)
	if a.decoder == nil {
		a.decoder = gob.NewDecoder(&a.unread)
	}
	for a.unread.Len() > 0 {
		m, err := pipe.Read(a.decoder)
		if err != nil {
			a.unread.Reset()
			a.print("stderr", err.Error()+"\n")
		}
		if len(m.Data) == 0 {
			continue
		}
		index, known := a.indexOf[m.ID]
		if !known || m.ID == "" {
			index = len(a.outputs)
		}
		o := a.markChanged(index)
		o.data = m.Data
		a.indexOf[m.ID] = index
	}
}

// trimStderr removes the last bytes of standard error.
func (a *OutputArea) trimStderr(length int) {
	for i, o := range slices.Backward(a.outputs) {
		if n := min(length, len(o.printed)); o.stream == "stderr" && n > 0 {
			o.printed = o.printed[:len(o.printed)-n]
			length -= n
			a.markChanged(i)
		}
	}
}

// Changes returns what has changed since it was last called.
func (a *OutputArea) Changes() []Change {
	changes := []Change{}
	for _, i := range slices.Sorted(maps.Keys(a.changed)) {
		o := a.outputs[i]
		change := Change{Index: i}
		change.HTML, change.Frames = view.CutFrames(string(o.data["text/html"]))
		if change.HTML == "" {
			change.Text = nbformat.Output{Text: nbformat.Text(o.printed), Data: o.data}.DisplayText()
		}
		changes = append(changes, change)
	}
	clear(a.changed)
	return changes
}

// solved reports whether the outputs say that an exercise has been solved.
func (a *OutputArea) solved() bool {
	var shown strings.Builder
	for _, o := range a.outputs {
		shown.WriteString(string(o.data["text/html"]))
	}
	return view.Solved(shown.String())
}
