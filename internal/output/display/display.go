// Package display sends rich output to the pipe on which GoNB, and our own
// notebook runner, listen. Outside a notebook it prints the plain text.
package display

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"os"
	"sync"
)

// PipeVariable names the environment variable that holds the pipe's path.
const PipeVariable = "GONB_PIPE"

// The kernel has one gob decoder for both us and gonbui, and it stops at a type
// that is defined twice. So the map's key is a type of our own, and the message
// has no Metadata field, whose map[string]any gonbui also sends.
type (
	mimeType string
	message  struct {
		Data      map[mimeType]any
		DisplayID string
	}
)

// pipe is the process's one connection to the kernel, which decodes a single gob stream.
var pipe struct {
	sync.Mutex
	kernel  *Pipe
	pending bytes.Buffer
	encoder *gob.Encoder
	broken  bool
}

// InNotebook reports whether rich output has anywhere to go.
func InNotebook() bool { return os.Getenv(PipeVariable) != "" }

// Send shows one output. An id that has been used before replaces that output.
func Send(id, html, text string) {
	pipe.Lock()
	defer pipe.Unlock()
	if !pipe.broken {
		err := write(message{map[mimeType]any{"text/html": html, "text/plain": text}, id})
		if err == nil {
			return
		}
		pipe.broken = true
		fmt.Fprintln(os.Stderr, "gdkit: cannot reach the notebook, so showing text:", err)
	}
	fmt.Println(text)
}

func write(m message) error {
	if pipe.kernel == nil {
		kernel, err := Open()
		if err != nil {
			return err
		}
		pipe.kernel = kernel
		pipe.encoder = gob.NewEncoder(&pipe.pending)
	}
	if err := pipe.encoder.Encode(m); err != nil {
		return err
	}
	AwaitPrinted(os.Stdout)
	_, err := pipe.pending.WriteTo(pipe.kernel)
	return err
}
