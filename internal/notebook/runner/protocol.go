package runner

import (
	"encoding/base64"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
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

func init() {
	const protocol = "github.com/janpfeifer/gonb/gonbui/protocol."
	gob.RegisterName(protocol+"CommValue", commValue{})
	gob.RegisterName(protocol+"CommSubscription", commSubscription{})
	gob.RegisterName(protocol+"InputRequest", inputRequest{})
}

// listen takes the messages on the pipe until its last writer has closed it.
func (c *capture) listen() error {
	decoder, answers := gob.NewDecoder(c), gob.NewEncoder(c.back)
	for {
		var m message
		switch err := decoder.Decode(&m); {
		case errors.Is(err, io.EOF) || errors.Is(err, os.ErrDeadlineExceeded):
			return nil
		case err != nil:
			return fmt.Errorf("cannot read what the cell displayed: %w", err)
		}
		if err := c.receive(m, answers); err != nil {
			return err
		}
	}
}

func (c *capture) receive(m message, answers *gob.Encoder) error {
	bundle := nbformat.Bundle{}
	for mime, content := range m.Data {
		switch content := content.(type) {
		case string:
			bundle[mime] = nbformat.Text(content)
		case []byte:
			bundle[mime] = nbformat.Text(base64.StdEncoding.EncodeToString(content))
		default:
			if request, ok := content.(commValue); ok && request.Address == "#gonbui/sync" {
				return answers.Encode(commValue{"#gonbui/sync_ack", request.Value})
			}
			return errors.New(`the cell talks to the browser, and there is none here; tag it "live" to have it skipped`)
		}
	}
	if len(bundle) == 0 {
		return nil
	}
	return c.show(m.DisplayID, bundle)
}
