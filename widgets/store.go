package widgets

import (
	"encoding/json"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/pack"
)

// A store packs frames as the Frames type of view's widget.js. It keeps each line of their HTML
// once, however many of them have it, and a frame is a list of indices of lines. It packs each
// line at once, so that its size is known before it has every frame.
type store struct {
	packed    *pack.Writer
	indexOf   map[string]int
	frames    [][]int
	lineBytes int // of the different lines, before they are packed
}

func newStore() *store {
	s := &store{packed: pack.NewWriter(), indexOf: map[string]int{}}
	s.packed.Add([]byte(`{"lines":[`))
	return s
}

func (s *store) add(html string) {
	indices := []int{} // not nil, which JSON writes as null
	for line := range strings.Lines(html) {
		index, seen := s.indexOf[line]
		if !seen {
			index = len(s.indexOf)
			s.indexOf[strings.Clone(line)] = index
			s.lineBytes += len(line)
			separator := ","
			if index == 0 {
				separator = ""
			}
			s.write(separator, line)
		}
		indices = append(indices, index)
	}
	s.frames = append(s.frames, indices)
}

// finish adds the names of each control's positions, and returns the whole.
func (s *store) finish(names [][]string) string {
	s.write(`],"frames":`, s.frames)
	s.write(`,"names":`, names)
	s.packed.Add([]byte("}"))
	return s.packed.Base64()
}

func (s *store) write(prefix string, value any) {
	encoded, _ := json.Marshal(value) // strings and integers cannot fail
	s.packed.Add(append([]byte(prefix), encoded...))
}
