package display

import (
	"os"

	"golang.org/x/sys/unix"
)

// AwaitPrinted returns once the kernel has read what was printed on the stream, so that
// the text is shown before the next output.
func AwaitPrinted(stream *os.File) {
	if !isPipe(stream) {
		return
	}
	waitWhile(func() bool {
		unread, err := unix.IoctlGetUint32(int(stream.Fd()), unix.TIOCINQ) // also called FIONREAD
		return err == nil && unread > 0
	})
}
