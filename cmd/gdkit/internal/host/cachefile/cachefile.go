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

// checksum covers the name too, so that no file passes for another.
func checksum(path string, data []byte) []byte {
	sum := crc32.ChecksumIEEE([]byte(filepath.Base(path)))
	sum = crc32.Update(sum, crc32.IEEETable, data)
	return binary.BigEndian.AppendUint32(nil, sum)
}

// Write stores data if it can. A failure costs only the time to make the data again.
func Write(path string, data []byte) {
	_ = os.MkdirAll(filepath.Dir(path), 0o777)
	if os.WriteFile(path, slices.Concat(data, checksum(path, data)), 0o666) != nil {
		os.RemoveAll(path)
	}
}

// Read returns what [Write] stored, and whether it is there and whole.
func Read(path string) (data []byte, whole bool) {
	content, err := os.ReadFile(path)
	if err != nil || len(content) < crc32.Size {
		return nil, false
	}
	data, sum := content[:len(content)-crc32.Size], content[len(content)-crc32.Size:]
	if !bytes.Equal(sum, checksum(path, data)) {
		return nil, false
	}
	return data, true
}
