package supervise

import (
	"encoding/binary"

	"github.com/gdkit-go/gdkit/internal/output/display"
)

// In package gob's format, each message follows its length. A length under 128 is one byte.
// Any other is a byte that holds its negated width, and then so many bytes, the highest first.
const (
	firstWide  = 128     // the smallest first byte that is a width and not a length
	eightBytes = 256 - 8 // the first byte of a length that takes eight more
)

// displays passes the messages of the display pipe on, without decoding them.
type displays struct {
	received []byte
	pipe     *display.Pipe // nil until the first message
}

// split takes more bytes, and returns the messages that are now whole.
func (d *displays) split(data []byte) (messages [][]byte) {
	d.received = append(d.received, data...)
	for len(d.received) > 0 {
		length, rest, known := cutLength(d.received)
		if !known || length > uint64(len(rest)) {
			break
		}
		messages = append(messages, rest[:length])
		d.received = rest[length:]
	}
	return messages
}

func cutLength(data []byte) (length uint64, rest []byte, known bool) {
	first, rest := data[0], data[1:]
	if first < firstWide {
		return uint64(first), rest, true
	}
	width := 256 - int(first)
	if len(rest) < width {
		return 0, nil, false
	}
	for _, digit := range rest[:width] {
		length = length<<8 | uint64(digit)
	}
	return length, rest[width:], true
}

// send returns once the kernel has shown the message, so that later output cannot come before it.
//
// The kernel reads on only when it is done with a message. So the first byte of the next one's
// length is sent ahead, and waited for. It is always the same, since every length gets 8 bytes.
func (d *displays) send(message []byte) error {
	if d.pipe == nil {
		var err error
		d.pipe, err = display.Open()
		if err != nil {
			return err
		}
		if err := d.beginNext(); err != nil {
			return err
		}
	}
	length := binary.BigEndian.AppendUint64(nil, uint64(len(message)))
	if _, err := d.pipe.Write(append(length, message...)); err != nil {
		return err
	}
	return d.beginNext()
}

func (d *displays) beginNext() error {
	_, err := d.pipe.Write([]byte{eightBytes})
	return err
}
