package supervise

import (
	"encoding/json"
	"os"
	"slices"
	"time"

	"golang.org/x/time/rate"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/capture"
	"github.com/gdkit-go/gdkit/internal/output/display"
)

// Jupyter's own limits are 3,000 messages, and 3 MB of text as JSON, in any 3 s. These leave
// room for a busy server, which counts a backlog all at once.
const (
	messagesPerSecond = 300
	messageBurst      = 600
	bytesPerSecond    = 500_000
	byteBurst         = 250_000
	headerBytes       = 1000 // which Jupyter counts with each message of text
)

const (
	// JupyterLab goes through all of a cell's text again for each message.
	flushEvery = 100 * time.Millisecond
	// GoNB reads this much at a time, and would corrupt a character that spanned two reads.
	maxMessage = 32 << 10
	// After so many changes of stream in one flush, text joins the latest piece of its stream.
	maxPieces = 8
	// GoNB has a goroutine for each stream, which needs a moment to send what it has read.
	sendingTime = 2 * time.Millisecond
)

// kernel is GoNB, as this process writes to it.
type kernel struct {
	pending         []capture.Piece
	flushed         time.Time
	displays        displays
	messages, bytes *rate.Limiter
}

func newKernel() *kernel {
	return &kernel{
		messages: rate.NewLimiter(messagesPerSecond, messageBurst),
		bytes:    rate.NewLimiter(bytesPerSecond, byteBurst),
	}
}

// print keeps text for the next flush.
func (k *kernel) print(pieces ...capture.Piece) {
	for _, piece := range pieces {
		if piece.Text != "" {
			k.add(piece)
		}
	}
}

func (k *kernel) add(piece capture.Piece) {
	for i, earlier := range slices.Backward(k.pending) {
		if earlier.Stream == piece.Stream {
			k.pending[i].Text += piece.Text
			return
		}
		if len(k.pending) < maxPieces {
			break
		}
	}
	k.pending = append(k.pending, piece)
}

func (k *kernel) flushIfDue() {
	if k.pending != nil && time.Since(k.flushed) >= flushEvery {
		k.flush()
	}
}

func (k *kernel) flush() {
	for _, piece := range k.pending {
		for rest := piece.Text; rest != ""; {
			message := capture.WholeCharacters(rest[:min(len(rest), maxMessage)])
			k.send(piece.Stream, message)
			rest = rest[len(message):]
		}
	}
	k.pending = nil
	k.flushed = time.Now()
}

func (k *kernel) send(stream capture.Stream, text string) {
	encoded, _ := json.Marshal(text) // a string cannot fail
	pace(k.messages, 1)
	pace(k.bytes, headerBytes+len(encoded))
	file := os.Stdout
	if stream == capture.Stderr {
		file = os.Stderr
	}
	_, _ = file.WriteString(text) // if the kernel is gone, Go ends this process
	display.AwaitPrinted(file)
	time.Sleep(sendingTime)
}

// display takes the next bytes of the cell's display pipe, and sends on each whole message.
func (k *kernel) display(data []byte) error {
	for _, message := range k.displays.split(data) {
		k.flush()
		pace(k.messages, 1)
		if err := k.displays.send(message); err != nil {
			return err
		}
	}
	return nil
}

// pace waits until the limiter allows the amount.
func pace(limiter *rate.Limiter, amount int) {
	time.Sleep(limiter.ReserveN(time.Now(), amount).Delay())
}
