package nbformat

import (
	"bytes"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
)

// Text is a string, which a notebook may store as a list of lines.
type Text string

// UnmarshalJSON takes a string or a list of them. Other JSON, which some outputs hold, is kept as its source.
func (t *Text) UnmarshalJSON(data []byte) error {
	lines := []string{""}
	if json.Unmarshal(data, &lines[0]) != nil && json.Unmarshal(data, &lines) != nil {
		lines = []string{string(data)}
	}
	*t = Text(strings.Join(lines, ""))
	return nil
}

// MarshalJSON writes a list of lines.
func (t Text) MarshalJSON() ([]byte, error) {
	var list bytes.Buffer
	encoder := json.NewEncoder(&list)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(slices.AppendSeq([]string{}, strings.Lines(string(t))))
	return list.Bytes(), err
}

// A Bundle is one thing in several MIME types.
type Bundle map[string]Text

// An Output is printed text, a displayed bundle or an error. The fields are in the order that Jupyter writes.
type Output struct {
	Data     Bundle         `json:"data,omitempty"`
	Error    Text           `json:"evalue,omitempty"` // only Jupyter stores one
	Metadata map[string]any `json:"metadata,omitzero"`
	Name     string         `json:"name,omitempty"` // of a stream: stdout or stderr
	Type     string         `json:"output_type"`
	Text     Text           `json:"text,omitempty"`
}

// Stream returns text that was printed on the named stream.
func Stream(name, text string) Output { return Output{Type: "stream", Name: name, Text: Text(text)} }

// JoinStreams makes one output of the pieces that were printed in a row on one stream.
func JoinStreams(outputs []Output) (joined []Output) {
	for len(outputs) > 0 {
		next := outputs[0]
		outputs = outputs[1:]
		text := []byte(next.Text)
		for ; next.Type == "stream" && len(outputs) > 0 && outputs[0].Name == next.Name; outputs = outputs[1:] {
			text = append(text, outputs[0].Text...)
		}
		next.Text = Text(text)
		joined = append(joined, next)
	}
	return joined
}

// Display returns a displayed bundle.
func Display(data Bundle) Output {
	return Output{Type: "display_data", Data: data, Metadata: map[string]any{}}
}

var terminalColour = regexp.MustCompile("\x1b\\[[0-9;]*[a-zA-Z]")

// OnAPage returns the output's text without what only a terminal understands. In what was printed, a
// carriage return goes back to write over the line, and a backspace takes a character away.
func (o Output) OnAPage() string {
	lines := strings.Split(terminalColour.ReplaceAllString(string(o.Text+o.Error), ""), "\n")
	for i, printed := range lines {
		if !strings.ContainsAny(printed, "\r\b") {
			continue
		}
		var line []rune
		column := 0
		for _, r := range printed {
			switch {
			case r == '\r':
				column = 0
			case r != '\b':
				line, column = slices.Replace(line, column, min(column+1, len(line)), r), column+1
			case column > 0:
				line, column = slices.Delete(line, column-1, column), column-1
			}
		}
		lines[i] = string(line)
	}
	return strings.Join(lines, "\n") + terminalColour.ReplaceAllString(string(o.Data["text/plain"]), "")
}

// Plain returns the output as text.
func (o Output) Plain() string { return string(o.Text + o.Data["text/plain"]) }
