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

// UnmarshalJSON takes a string or a list of them. Other JSON, which some outputs hold, is kept as
// its source.
func (t *Text) UnmarshalJSON(data []byte) error {
	var single string
	if err := json.Unmarshal(data, &single); err == nil {
		*t = Text(single)
		return nil
	}
	var lines []string
	if err := json.Unmarshal(data, &lines); err == nil {
		*t = Text(strings.Join(lines, ""))
		return nil
	}
	*t = Text(data)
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

// An Output is printed text, a displayed bundle or an error. The fields are in the order that
// Jupyter writes.
type Output struct {
	Data     Bundle         `json:"data,omitempty"`
	Error    Text           `json:"evalue,omitempty"` // only Jupyter stores one
	Metadata map[string]any `json:"metadata,omitzero"`
	Name     string         `json:"name,omitempty"` // of a stream: stdout or stderr
	Type     string         `json:"output_type"`
	Text     Text           `json:"text,omitempty"`
}

// Stream returns text that was printed on the named stream.
func Stream(name, text string) Output {
	return Output{Type: "stream", Name: name, Text: Text(text)}
}

// JoinStreams makes one output of the pieces that were printed in a row on one stream.
func JoinStreams(outputs []Output) (joined []Output) {
	for len(outputs) > 0 {
		next := outputs[0]
		outputs = outputs[1:]
		text := []byte(next.Text)
		for next.Type == "stream" && len(outputs) > 0 && outputs[0].Name == next.Name {
			text = append(text, outputs[0].Text...)
			outputs = outputs[1:]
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

// DisplayText returns the output's text without what only a terminal understands: colours are
// removed, and carriage returns and backspaces are applied to what was printed.
func (o Output) DisplayText() string {
	printed := terminalColour.ReplaceAllString(string(o.Text+o.Error), "")
	lines := strings.Split(printed, "\n")
	for i, line := range lines {
		if strings.ContainsAny(line, "\r\b") {
			lines[i] = applyCursorMoves(line)
		}
	}
	displayed := terminalColour.ReplaceAllString(string(o.Data["text/plain"]), "")
	return strings.Join(lines, "\n") + displayed
}

// applyCursorMoves returns a line as it is finally seen. A carriage return goes back to write over
// the line, and a backspace deletes a character.
func applyCursorMoves(printed string) string {
	var line []rune
	column := 0
	for _, r := range printed {
		switch {
		case r == '\r':
			column = 0
		case r != '\b':
			line = slices.Replace(line, column, min(column+1, len(line)), r)
			column++
		case column > 0:
			line = slices.Delete(line, column-1, column)
			column--
		}
	}
	return string(line)
}

// Plain returns the output as text.
func (o Output) Plain() string { return string(o.Text + o.Data["text/plain"]) }
