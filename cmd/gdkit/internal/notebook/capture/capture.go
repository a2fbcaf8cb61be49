// Package capture reads what a cell's process prints and displays, in the order in which it did so.
package capture

import (
	"errors"
	"os"
	"os/exec"
	"slices"
	"sync/atomic"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
	"github.com/gdkit-go/gdkit/internal/output/display"
)

const (
	longestWait  = 20 * time.Millisecond
	pipeCapacity = 1 << 20 // the most that Linux allows, so one read empties a pipe
)

// Pipes are the two streams and the display pipe of one process. The streams are pipes and
// not files, since a program does not notice when a full disk cuts its output short.
type Pipes struct {
	streams   [2]stream
	display   *os.File
	buffer    []byte
	ended     bool
	abandoned atomic.Bool
}

// Open makes the pipes. The one for displays has a name, which is path.
func Open(path string) (*Pipes, error) {
	p := &Pipes{buffer: make([]byte, pipeCapacity)}
	var err error
	p.display, err = OpenNamed(path)
	err = errors.Join(err, p.streams[Stdout].open(), p.streams[Stderr].open())
	if err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

// OpenNamed makes a new named pipe. It opens both ends, so that no process blocks in opening it.
func OpenNamed(path string) (*os.File, error) {
	if err := errors.Join(os.RemoveAll(path), process.MakePipe(path)); err != nil {
		return nil, err
	}
	return os.OpenFile(path, os.O_RDWR, 0o600)
}

// Attach makes the command print into the pipes.
func (p *Pipes) Attach(cmd *exec.Cmd) {
	cmd.Stdout, cmd.Stderr = p.streams[Stdout].writer, p.streams[Stderr].writer
}

// DisplaySetting returns the environment entry by which a program finds the display pipe.
func (p *Pipes) DisplaySetting() string { return display.PipeVariable + "=" + p.display.Name() }

// Exited is called when the process has exited. The pipes end once its children have exited too.
func (p *Pipes) Exited() {
	p.streams[Stdout].writer.Close()
	p.streams[Stderr].writer.Close()
}

// Abandon ends the pipes, although some process may still write into them.
func (p *Pipes) Abandon() { p.abandoned.Store(true) }

// Ended reports whether [Pipes.Next] has returned all that it will.
func (p *Pipes) Ended() bool { return p.ended }

// Next waits briefly, and returns what has arrived. The bytes of the display pipe are valid until
// the next call. They follow the text, since a program waits for a display to be read.
func (p *Pipes) Next() (printed []Piece, displayed []byte) {
	abandoned := p.abandoned.Load()
	watched := []*os.File{p.display}
	for _, s := range p.streams {
		if !s.ended {
			watched = append(watched, s.reader)
		}
	}
	wait := longestWait
	streamsEnded := len(watched) == 1
	if streamsEnded {
		wait = 0
	}
	hasDisplay := slices.Contains(process.Readable(watched, wait), p.display)

	for _, name := range []Stream{Stdout, Stderr} {
		if text := p.streams[name].read(p.buffer); text != "" {
			printed = append(printed, Piece{name, text})
		}
	}
	if hasDisplay {
		n, _ := p.display.Read(p.buffer) // a pipe that holds data does not fail
		displayed = p.buffer[:n]
	}
	p.ended = abandoned || (streamsEnded && !hasDisplay)
	return printed, displayed
}

// Close releases the pipes.
func (p *Pipes) Close() {
	p.Exited()
	p.streams[Stdout].reader.Close()
	p.streams[Stderr].reader.Close()
	p.display.Close()
}
