//go:build linux || darwin

package display

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// How long to wait for the kernel to open its end of the pipe, and to read what was written.
const (
	openTimeout = 2 * time.Second
	readTimeout = 10 * time.Second
)

// openPipe waits a while for a reader, but not for ever as a plain open would:
// the variable may be left over from a kernel that is gone.
func openPipe(path string) (*os.File, error) {
	for deadline := time.Now().Add(openTimeout); ; time.Sleep(time.Millisecond) {
		fd, err := unix.Open(path, unix.O_WRONLY|unix.O_APPEND|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
		if err == nil {
			err = unix.SetNonblock(fd, false)
			return os.NewFile(uintptr(fd), path), err
		}
		if !errors.Is(err, unix.ENXIO) || time.Now().After(deadline) {
			return nil, &os.PathError{Op: "open", Path: path, Err: err}
		}
	}
}

// awaitRead returns once the reader of a named pipe has taken all that was written.
//
// It polls a reading end of its own, which POSIX defines. To ask the writing end how much
// is unread works only on Linux.
func awaitRead(pipe *os.File) {
	if !isPipe(pipe) {
		return
	}
	fd, err := unix.Open(pipe.Name(), unix.O_RDONLY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return // the kernel has finished with it
	}
	// If this end stayed open, a write would block for ever once the kernel had died.
	defer unix.Close(fd)

	waitWhile(func() bool {
		polled := []unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}
		_, err := unix.Poll(polled, 0)
		return errors.Is(err, unix.EINTR) || polled[0].Revents&unix.POLLIN != 0
	})
}

func isPipe(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeNamedPipe != 0
}

func waitWhile(unread func() bool) {
	deadline := time.Now().Add(readTimeout)
	for unread() && time.Now().Before(deadline) {
		time.Sleep(50 * time.Microsecond)
	}
}
