package compiler

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
)

// A compiled package is an ar archive. Each member has a header of fixed size, which holds the
// member's size in decimal.
const (
	archiveMagic       = "!<arch>\n"
	memberHeaderSize   = 60
	sizeStart, sizeEnd = 48, 58
	exportDataName     = "__.PKGDEF"
)

// withoutExportData returns an archive without its first member, which tells the compiler what the
// package exports. The linker does not read it.
func withoutExportData(archive []byte) ([]byte, error) {
	unknown := errors.New("a compiled package does not start with its export data")
	members, isArchive := bytes.CutPrefix(archive, []byte(archiveMagic))
	if !isArchive || len(members) < memberHeaderSize {
		return nil, unknown
	}
	size, err := strconv.Atoi(string(bytes.TrimSpace(members[sizeStart:sizeEnd])))
	next := memberHeaderSize + size + size%2 // a member starts at an even offset
	if err != nil || !bytes.HasPrefix(members, []byte(exportDataName)) || next > len(members) {
		return nil, unknown
	}
	return slices.Concat([]byte(archiveMagic), members[next:]), nil
}
