//go:build !unix

package process

import (
	"errors"
	"os"
	"time"
)

// No cell runs on these systems, so there is nothing for a watchdog to do.
type watchdog struct{}

func watch(string, string) (*watchdog, error) { return &watchdog{}, nil }

func (*watchdog) stop() {}

func (*Cmd) joinGroup() {}

// MakePipe creates a named pipe.
func MakePipe(string) error {
	return errors.New("notebooks need the named pipes of Linux or macOS; on Windows, use WSL")
}

// Readable finds no pipe here.
func Readable([]*os.File, time.Duration) (ready []*os.File) { return nil }

// Lock takes no lock here.
func Lock(string) (unlock func(), err error) { return func() {}, nil }
