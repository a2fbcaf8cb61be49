//go:build unix

package process

import (
	"errors"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// MakePipe creates a named pipe.
func MakePipe(path string) error { return syscall.Mkfifo(path, 0o600) }

// Readable waits up to the timeout for any of the pipes to hold data or to have lost its last
// writer. It returns those that can be read without blocking.
func Readable(pipes []*os.File, timeout time.Duration) (ready []*os.File) {
	polled := make([]unix.PollFd, len(pipes))
	for i, pipe := range pipes {
		polled[i] = unix.PollFd{Fd: int32(pipe.Fd()), Events: unix.POLLIN}
	}
	for {
		_, err := unix.Poll(polled, int(timeout.Milliseconds()))
		if !errors.Is(err, unix.EINTR) {
			break
		}
	}
	for i, pipe := range polled {
		if pipe.Revents != 0 {
			ready = append(ready, pipes[i])
		}
	}
	return ready
}

// Lock takes an exclusive lock on a file, or fails at once. The lock ends with the process.
func Lock(path string) (unlock func(), err error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return func() { file.Close() }, nil
}
