//go:build linux || darwin

package display

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func kernelAndPipe(t *testing.T) (*os.File, *Pipe) {
	path := filepath.Join(t.TempDir(), "pipe")
	t.Setenv(PipeVariable, path)
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	kernel, openErr := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	p, err := Open()
	if err := errors.Join(openErr, err); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { kernel.Close() })
	return kernel, p
}

func TestAWriteWaitsUntilTheKernelHasReadAllOfIt(t *testing.T) {
	kernel, p := kernelAndPipe(t)
	written := make(chan error)
	go func() {
		_, err := p.Write([]byte("ab"))
		written <- err
	}()
	for _, want := range []byte("ab") {
		select {
		case err := <-written:
			t.Fatalf("the write returned %v before %c was read", err, want)
		case <-time.After(100 * time.Millisecond):
		}
		var got [1]byte
		if _, err := io.ReadFull(kernel, got[:]); err != nil || got[0] != want {
			t.Fatalf("read %q: %v", got, err)
		}
	}
	if err := <-written; err != nil {
		t.Error(err)
	}
}

func TestAWriteFailsOnceTheKernelIsGone(t *testing.T) {
	kernel, p := kernelAndPipe(t)
	go func() { _, _ = kernel.Read(make([]byte, 1)) }()
	if _, err := p.Write([]byte("a")); err != nil {
		t.Fatal(err)
	}
	kernel.Close()
	if _, err := p.Write([]byte("b")); !errors.Is(err, syscall.EPIPE) {
		t.Errorf("got %v", err)
	}
}
