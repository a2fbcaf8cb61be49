package supervise

import (
	"fmt"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/capture"
)

const (
	maxText = 1 << 20 // on each stream, so that a flood of results hides no error

	// JupyterLab looks up every path in standard error, such as the date on each line of a log, and
	// a long log freezes the tab. So what comes after this much is shown as standard output.
	maxMarked = 32 << 10

	// Past the limit this much of the end is still shown, since a result or an error comes last.
	lastLines = 20
	lastBytes = 8 << 10
)

// A limit cuts one stream short.
type limit struct {
	stream capture.Stream
	shown  int
	beyond int    // the bytes that came past the limit
	last   string // the end of those
}

func notice(format string, args ...any) capture.Piece {
	return capture.Piece{Stream: capture.Stderr, Text: fmt.Sprintf("gdkit: "+format+"\n", args...)}
}

// take returns what is to be shown now.
func (l *limit) take(text string) []capture.Piece {
	if l.beyond > 0 {
		l.keepEnd(text)
		return nil
	}
	if l.shown+len(text) <= maxText {
		return l.show(text)
	}
	fits := capture.WholeCharacters(text[:maxText-l.shown])
	// A line of ordinary length is finished first.
	if rest := strings.IndexByte(text[len(fits):], '\n'); rest >= 0 && rest < lastBytes {
		fits = text[:len(fits)+rest]
	}
	l.keepEnd(text[len(fits):])
	return append(l.show(fits+"\n"),
		notice("this cell has printed %d MB, the limit. Only its last lines will follow.\n"+
			"Figures and errors still appear. If the cell does not end, press Stop.", maxText>>20))
}

func (l *limit) show(text string) []capture.Piece {
	marked := text[:min(len(text), max(0, maxMarked-l.shown))]
	if marked != text {
		marked = marked[:strings.LastIndexByte(marked, '\n')+1]
	}
	l.shown += len(text)
	return []capture.Piece{
		{Stream: l.stream, Text: marked},
		{Stream: capture.Stdout, Text: text[len(marked):]},
	}
}

func (l *limit) keepEnd(text string) {
	l.beyond += len(text)
	l.last += text[max(0, len(text)-lastBytes):]
	l.last = l.last[max(0, len(l.last)-lastBytes):]
}

// end returns what is shown when the stream is over.
func (l *limit) end() []capture.Piece {
	if l.beyond == 0 {
		return nil
	}
	lines := strings.Split(strings.Trim(l.last, "\n"), "\n")
	last := strings.Join(lines[max(0, len(lines)-lastLines):], "\n")
	return []capture.Piece{
		notice("it printed %.1f MB in all, and ended with this:", float64(l.shown+l.beyond)/(1<<20)),
		{Stream: l.stream, Text: strings.ToValidUTF8(last, "") + "\n"},
	}
}
