package supervise

import (
	"fmt"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/capture"
)

const (
	maxText = 1 << 20 // on each stream, so that too much standard output hides no error

	// JupyterLab looks up every path in standard error, such as the date on each line of a log, and
	// a long log freezes the tab. So what comes after this much is shown as standard output.
	maxStderr = 32 << 10

	// Past the limit this much of the end is still shown, since a result or an error comes last.
	tailLines = 20
	tailBytes = 8 << 10
)

// A textLimit truncates one stream.
type textLimit struct {
	stream capture.Stream
	shown  int
	beyond int    // the bytes that came past the limit
	tail   string // the end of those
}

func notice(format string, args ...any) capture.Piece {
	return capture.Piece{Stream: capture.Stderr, Text: fmt.Sprintf("gdkit: "+format+"\n", args...)}
}

// filter returns the part of the text that is to be shown now.
func (l *textLimit) filter(text string) []capture.Piece {
	if l.beyond > 0 {
		l.keepTail(text)
		return nil
	}
	if l.shown+len(text) <= maxText {
		return l.show(text)
	}
	fits := capture.WholeCharacters(text[:maxText-l.shown])
	// A line of ordinary length is finished first.
	if rest := strings.IndexByte(text[len(fits):], '\n'); rest >= 0 && rest < tailBytes {
		fits = text[:len(fits)+rest]
	}
	l.keepTail(text[len(fits):])
	return append(l.show(fits+"\n"),
		notice("this cell has printed %d MB, the limit. Only its last lines will follow.\n"+
			"Figures and errors still appear. If the cell does not end, press Stop.", maxText>>20))
}

// show returns the text in two pieces: what stays on its stream, and what is past maxStderr.
func (l *textLimit) show(text string) []capture.Piece {
	head := text[:min(len(text), max(0, maxStderr-l.shown))]
	if head != text {
		head = head[:strings.LastIndexByte(head, '\n')+1]
	}
	l.shown += len(text)
	return []capture.Piece{
		{Stream: l.stream, Text: head},
		{Stream: capture.Stdout, Text: text[len(head):]},
	}
}

func (l *textLimit) keepTail(text string) {
	l.beyond += len(text)
	l.tail += text[max(0, len(text)-tailBytes):]
	l.tail = l.tail[max(0, len(l.tail)-tailBytes):]
}

// end returns what is shown when the stream is over.
func (l *textLimit) end() []capture.Piece {
	if l.beyond == 0 {
		return nil
	}
	lines := strings.Split(strings.Trim(l.tail, "\n"), "\n")
	last := strings.Join(lines[max(0, len(lines)-tailLines):], "\n")
	megabytes := float64(l.shown+l.beyond) / (1 << 20)
	return []capture.Piece{
		notice("it printed %.1f MB in all, and ended with this:", megabytes),
		{Stream: l.stream, Text: strings.ToValidUTF8(last, "") + "\n"},
	}
}
