// Package pack makes bulky data fit inside a page, in a form that a browser unpacks by itself.
package pack

import (
	"compress/gzip"
	"encoding/base64"
	"strings"
)

// Base64 returns data gzipped, in base64.
func Base64(data []byte) string {
	var packed strings.Builder
	encoder := base64.NewEncoder(base64.StdEncoding, &packed)
	zipper := gzip.NewWriter(encoder)
	// Writing to memory cannot fail.
	_, _ = zipper.Write(data)
	_ = zipper.Close()
	_ = encoder.Close()
	return packed.String()
}
