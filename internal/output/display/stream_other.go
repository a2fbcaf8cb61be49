//go:build !linux

package display

import "os"

// AwaitPrinted cannot wait here, since only Linux tells the writer of an unnamed pipe what is
// unread. No text is lost by that: the kernel reads each stream to its end.
func AwaitPrinted(*os.File) {}
