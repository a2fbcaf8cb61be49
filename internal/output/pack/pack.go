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

// Gzip returns data gzipped.
func Gzip(data []byte) []byte {
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	// Writing to memory cannot fail.
	_, _ = zipper.Write(data)
	_ = zipper.Close()
	return packed.Bytes()
}

// Base64 returns data gzipped, in base64.
func Base64(data []byte) string { return base64.StdEncoding.EncodeToString(Gzip(data)) }
