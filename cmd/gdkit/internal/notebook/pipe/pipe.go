// Package pipe reads what a cell's program sends to the kernel.
package pipe

import (
	"encoding/base64"
	"encoding/gob"
	"fmt"
	"sync"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

// These have the shape of what gonbui sends, and gob matches them by field name.
type (
	message struct {
		Data      map[string]any
		DisplayID string
	}
	commValue struct {
		Address string
		Value   any
	}
	commSubscription struct{ Address string }
	inputRequest     struct{ Prompt string }
)

// registerTypes tells gob the names under which gonbui sends its requests. gob keeps one table of
// names for the whole process, so this is done once, by the first [Read].
var registerTypes = sync.OnceFunc(func() {
	const protocol = "github.com/janpfeifer/gonb/gonbui/protocol."
	gob.RegisterName(protocol+"CommValue", commValue{})
	gob.RegisterName(protocol+"CommSubscription", commSubscription{})
	gob.RegisterName(protocol+"InputRequest", inputRequest{})
})

// A Message is something to display, or else a request.
type Message struct {
	ID     string // a later message with the same one replaces it
	Data   nbformat.Bundle
	Answer any  // if not nil, the program waits for this to be sent back
	Live   bool // it is for a control in JupyterLab
}

// Read returns the next message.
func Read(decoder *gob.Decoder) (Message, error) {
	registerTypes()
	var m message
	if err := decoder.Decode(&m); err != nil {
		return Message{}, fmt.Errorf("cannot read what the cell displayed: %w", err)
	}
	bundle := nbformat.Bundle{}
	for mime, content := range m.Data {
		switch content := content.(type) {
		case string:
			bundle[mime] = nbformat.Text(content)
		case []byte:
			bundle[mime] = nbformat.Text(base64.StdEncoding.EncodeToString(content))
		default:
			if request, ok := content.(commValue); ok && request.Address == "#gonbui/sync" {
				return Message{Answer: commValue{"#gonbui/sync_ack", request.Value}}, nil
			}
			return Message{Live: true}, nil
		}
	}
	return Message{ID: m.DisplayID, Data: bundle}, nil
}
