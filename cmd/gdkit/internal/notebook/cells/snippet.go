package cells

import (
	"fmt"
	"strings"
)

// A Place is a line of a cell. Both count from 1.
type Place struct{ Cell, Line int }

func (p Place) String() string { return fmt.Sprintf("cell %d, line %d", p.Cell, p.Line) }

// A snippet is lines of Go code, each with the place where it was written.
type snippet []line

type line struct {
	text string
	Place
}

// join continues the last line with the separator and the next snippet, if there is one.
func (s snippet) join(separator string, next snippet) snippet {
	if len(next) == 0 {
		return s
	}
	joined := append(snippet{}, s...)
	joined[len(joined)-1].text += separator + next[0].text
	return append(joined, next[1:]...)
}

// withPrefix puts text in front of the first line.
func (s snippet) withPrefix(prefix string) snippet {
	return linesAt(s[0].Place, prefix).join("", s)
}

// linesAt returns lines that all stand for one place.
func linesAt(place Place, lines ...string) (s snippet) {
	for _, text := range lines {
		s = append(s, line{text, place})
	}
	return s
}

func (s snippet) String() string {
	var text strings.Builder
	for _, l := range s {
		text.WriteString(l.text + "\n")
	}
	return text.String()
}
