// Package pack makes bulky data fit inside a page, in a form that a browser unpacks by itself.
package pack

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"encoding/base64"
)

// Script defines the function unpackBase64, which undoes [Base64], and fromBase64, which it needs.
//
//go:embed unpack.js
var Script string

// Gzip returns data gzipped, for a file that is packed once and downloaded often. On Go's compiled
// packages, level 8 is 1% smaller than the default, and takes under three times as long.
func Gzip(data []byte) []byte {
	w := newWriter(8)
	w.Add(data)
	return w.finish()
}

// Base64 returns data gzipped, in base64.
func Base64(data []byte) string {
	w := NewWriter()
	w.Add(data)
	return w.Base64()
}

// A Writer does what [Base64] does, for data that come in parts.
type Writer struct {
	packed bytes.Buffer
	zipper *gzip.Writer
}

// NewWriter returns an empty Writer.
func NewWriter() *Writer { return newWriter(gzip.DefaultCompression) }

func newWriter(level int) *Writer {
	w := new(Writer)
	w.zipper, _ = gzip.NewWriterLevel(&w.packed, level) // only a level beyond 9 is an error
	return w
}

// Add packs more data.
func (w *Writer) Add(data []byte) {
	_, _ = w.zipper.Write(data) // writing to memory cannot fail
}

// Len returns a length that the result of [Writer.Base64] is sure to reach.
func (w *Writer) Len() int { return base64.StdEncoding.EncodedLen(w.packed.Len()) }

// Base64 ends the data, and returns them packed.
func (w *Writer) Base64() string { return base64.StdEncoding.EncodeToString(w.finish()) }

func (w *Writer) finish() []byte {
	_ = w.zipper.Close()
	return w.packed.Bytes()
}
