//go:build linux || darwin

package display

import (
	"errors"
	"os"
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

const patience = 10 * time.Second

// openPipe waits a while for a reader, but not for ever as a plain open would:
// the variable may be left over from a kernel that is gone.
func openPipe(path string) (*os.File, error) {
	for deadline := time.Now().Add(patience / 5); ; time.Sleep(time.Millisecond) {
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

// awaitEmpty returns once the reader of a pipe has taken all that was written.
func awaitEmpty(file *os.File) {
	if info, err := file.Stat(); err != nil || info.Mode()&os.ModeNamedPipe == 0 {
		return
	}
	var unreadBytes uint = 0x541b // FIONREAD
	if runtime.GOOS == "darwin" {
		unreadBytes = 0x4004667f
	}
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(50 * time.Microsecond) {
		if n, err := unix.IoctlGetInt(int(file.Fd()), unreadBytes); err != nil || n == 0 {
			return
		}
	}
}
