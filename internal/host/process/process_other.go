//go:build !unix

package process

import (
	"context"
	"errors"
	"os/exec"
)

func isolate(context.Context, *exec.Cmd) {}

func killGroup(*exec.Cmd) {}

// MakePipe creates a named pipe.
func MakePipe(string) error {
	return errors.New("notebooks need the named pipes of Linux or macOS; on Windows, use WSL")
}

// Lock takes no lock here.
func Lock(string) (unlock func(), err error) { return func() {}, nil }
