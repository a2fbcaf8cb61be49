package cells

import (
	"fmt"
	"strings"
)

// A Place is a line of a cell. Both count from 1.
type Place struct{ Cell, Line int }

func (p Place) String() string { return fmt.Sprintf("cell %d, line %d", p.Cell, p.Line) }

// A passage is Go code that remembers where each of its lines was written.
type passage []line

type line struct {
	text string
	Place
}

// then continues the passage's last line with the separator and the next passage, if there is one.
func (p passage) then(separator string, next passage) passage {
	if len(next) == 0 {
		return p
	}
	joined := append(passage{}, p...)
	joined[len(joined)-1].text += separator + next[0].text
	return append(joined, next[1:]...)
}

func (p passage) after(prefix string) passage { return passage{{prefix, p[0].Place}}.then("", p) }

// at returns lines that all stand for one place.
func at(place Place, lines ...string) (p passage) {
	for _, text := range lines {
		p = append(p, line{text, place})
	}
	return p
}

func (p passage) String() string {
	var text strings.Builder
	for _, l := range p {
		text.WriteString(l.text + "\n")
	}
	return text.String()
}
