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

// A Screen is the outputs of one run. Its zero value is empty.
type Screen struct {
	outputs []*output
	places  map[string]int // of what was displayed with an id
	changed map[int]bool
	unread  bytes.Buffer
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

func (s *Screen) touch(index int) {
	if s.changed == nil {
		s.changed, s.places = map[int]bool{}, map[string]int{}
	}
	if s.changed[index] = true; index == len(s.outputs) {
		s.outputs = append(s.outputs, &output{})
	}
}

func (s *Screen) print(stream, text string) {
	at := len(s.outputs)
	if at > 0 && s.outputs[at-1].stream == stream {
		at--
	}
	s.touch(at)
	s.outputs[at].stream, s.outputs[at].printed = stream, append(s.outputs[at].printed, text...)
}

// receive takes whole messages, as package display writes them.
func (s *Screen) receive(data []byte) {
	if s.unread.Write(data); s.decoder == nil {
		s.decoder = gob.NewDecoder(&s.unread)
	}
	for s.unread.Len() > 0 {
		m, err := pipe.Read(s.decoder)
		if err != nil {
			s.unread.Reset()
			s.print("stderr", err.Error()+"\n")
		}
		if len(m.Data) == 0 {
			continue
		}
		at, known := s.places[m.ID]
		if !known || m.ID == "" {
			at = len(s.outputs)
		}
		s.touch(at)
		s.places[m.ID], s.outputs[at].data = at, m.Data
	}
}

// unprint takes back the last bytes of standard error.
func (s *Screen) unprint(length int) {
	for i, o := range slices.Backward(s.outputs) {
		if n := min(length, len(o.printed)); o.stream == "stderr" && n > 0 {
			o.printed, length = o.printed[:len(o.printed)-n], length-n
			s.touch(i)
		}
	}
}

// Changes returns what has changed since it was last called.
func (s *Screen) Changes() []Change {
	changes := []Change{}
	for _, i := range slices.Sorted(maps.Keys(s.changed)) {
		change, o := Change{Index: i}, s.outputs[i]
		if change.HTML, change.Frames = view.CutFrames(string(o.data["text/html"])); change.HTML == "" {
			change.Text = nbformat.Output{Text: nbformat.Text(o.printed), Data: o.data}.OnAPage()
		}
		changes = append(changes, change)
	}
	clear(s.changed)
	return changes
}

func (s *Screen) solved() bool {
	var shown strings.Builder
	for _, o := range s.outputs {
		shown.WriteString(string(o.data["text/html"]))
	}
	return view.Solved(shown.String())
}
