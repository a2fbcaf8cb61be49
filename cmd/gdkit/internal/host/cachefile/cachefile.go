// Package cachefile stores files that can be made again. Each ends with a checksum,
// so one that was cut short or changed reads as missing.
package cachefile

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
)

// checksum covers the file's name too, so that a renamed file is not mistaken for another.
func checksum(path string, data []byte) []byte {
	sum := crc32.ChecksumIEEE([]byte(filepath.Base(path)))
	sum = crc32.Update(sum, crc32.IEEETable, data)
	return binary.BigEndian.AppendUint32(nil, sum)
}

// Write stores data if it can. A failure costs only the time to make the data again.
func Write(path string, data []byte) {
	_ = os.MkdirAll(filepath.Dir(path), 0o777)
	if err := os.WriteFile(path, slices.Concat(data, checksum(path, data)), 0o666); err != nil {
		os.RemoveAll(path)
	}
}

// Read returns what [Write] stored, and whether the file exists and is intact.
func Read(path string) (data []byte, ok bool) {
	content, err := os.ReadFile(path)
	if err != nil || len(content) < crc32.Size {
		return nil, false
	}
	end := len(content) - crc32.Size
	data, sum := content[:end], content[end:]
	if !bytes.Equal(sum, checksum(path, data)) {
		return nil, false
	}
	return data, true
}
