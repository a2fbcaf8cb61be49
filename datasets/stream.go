package datasets

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"
	"os"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
)

// unpack returns what is in r, and whether gzip or bzip2 had packed it.
func unpack(r io.Reader) (content io.Reader, packed bool, err error) {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(10) // an error will come again when it is read
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		content, err = gzip.NewReader(buffered)
		return content, true, err
	case bytes.HasPrefix(head, []byte("BZh")) && bytes.HasSuffix(head, []byte("1AY&SY")):
		return bzip2.NewReader(buffered), true, nil
	}
	return buffered, false, nil
}

// rereadable returns the rest of r, unpacked, in a form that can be read twice.
// The caller must call cleanUp, even after an error.
func rereadable(r io.Reader) (rest *io.SectionReader, cleanUp func(), err error) {
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			at, err := file.Seek(0, io.SeekCurrent)
			if err != nil {
				return nil, func() {}, err
			}
			rest = io.NewSectionReader(file, at, info.Size()-at)
		}
	}
	content, packed, err := unpack(r)
	if rest != nil && !packed {
		return rest, func() {}, nil
	}
	cleanUp = func() {}
	if err == nil {
		rest, cleanUp, err = spool(content)
	}
	if err != nil && packed {
		err = fmt.Errorf("the file could not be unpacked: %w", err)
	}
	return rest, cleanUp, err
}

// spool copies a stream, to a temporary file if it is long. It stops just beyond the limit.
func spool(r io.Reader) (copied *io.SectionReader, cleanUp func(), err error) {
	const inMemory = 1 << 20
	head, err := io.ReadAll(io.LimitReader(r, inMemory))
	if err != nil || len(head) < inMemory {
		return io.NewSectionReader(bytes.NewReader(head), 0, int64(len(head))), func() {}, err
	}
	file, err := os.CreateTemp("", "gdkit-table-")
	if err != nil {
		return nil, func() {}, err
	}
	cleanUp = func() {
		file.Close()
		os.Remove(file.Name())
	}
	whole := io.MultiReader(bytes.NewReader(head), r)
	size, err := io.Copy(file, io.LimitReader(whole, tabular.MaxBytes+1))
	return io.NewSectionReader(file, 0, size), cleanUp, err
}
