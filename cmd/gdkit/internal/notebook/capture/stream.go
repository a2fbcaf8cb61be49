package capture

import (
	"os"
	"strings"
	"unicode/utf8"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
)

// A Stream is standard output or standard error.
type Stream int

// The two streams.
const (
	Stdout Stream = iota
	Stderr
)

// String returns the name that Jupyter uses.
func (s Stream) String() string { return [...]string{"stdout", "stderr"}[s] }

// A Piece is printed text. It is valid UTF-8.
type Piece struct {
	Stream Stream
	Text   string
}

type stream struct {
	reader, writer *os.File
	partial        string // the start of a character whose end has not come yet
	ended          bool
}

func (s *stream) open() (err error) {
	s.reader, s.writer, err = os.Pipe()
	return err
}

// read returns what the pipe holds now, and does not wait for more.
func (s *stream) read(buffer []byte) string {
	if s.ended || process.Readable([]*os.File{s.reader}, 0) == nil {
		return ""
	}
	n, err := s.reader.Read(buffer)
	s.ended = err != nil
	text := s.partial + string(buffer[:n])
	whole := text
	if !s.ended {
		whole = WholeCharacters(text)
	}
	s.partial = text[len(whole):]
	return strings.ToValidUTF8(whole, "\ufffd")
}

// WholeCharacters returns text without its last character, if that is cut short.
func WholeCharacters(text string) string {
	for start := len(text) - 1; start >= 0 && start > len(text)-utf8.UTFMax; start-- {
		if !utf8.FullRuneInString(text[start:]) {
			return text[:start]
		}
	}
	return text
}
