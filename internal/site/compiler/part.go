package compiler

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/gdkit-go/gdkit/internal/output/pack"
	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

// A part is a script that hands the page one thing, since a page on a disk may load scripts and nothing else.
// Its name follows from what it holds, so pages share it, and no browser's copy of it is ever stale.
type part func() ([]byte, error)

// delivery opens the statement with which any script of the folder hands over its value.
const delivery = "document.currentScript.delivered = "

// Change this with the way that parts are encoded, so that kept ones are not mistaken for new.
const encoding = "gzip in UTF-16"

// Kept parts are dropped after this long unused.
const shelfLife = 30 * 24 * time.Hour

func partName(identity string) string {
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(encoding+identity)))
}

// add returns the name of a part. Its content is asked for only if no part with this identity has been kept.
func (f *folder) add(identity string, content func() ([]byte, error)) string {
	name := partName(identity)
	f.parts[name] = func() ([]byte, error) {
		return kept(f.shelf, name, func() ([]byte, error) {
			data, err := content()
			return encode(pack.Gzip(data)), err
		})
	}
	return name
}

// addBytes is for what is quick to pack, or is a user's data, and so is not kept.
func (f *folder) addBytes(content []byte) string {
	name := partName(string(content))
	f.parts[name] = func() ([]byte, error) { return encode(pack.Gzip(content)), nil }
	return name
}

func (f *folder) addScript(code string) string {
	name := partName("script" + code)
	f.parts[name] = func() ([]byte, error) { return []byte(code), nil }
	return name
}

// encode writes the script in UTF-16, with two bytes of the data in each character. Those that a string cannot hold
// follow a tilde, with one bit flipped. That adds 3% to the size, where base64 would add 33%. A browser goes by the byte
// order mark, whatever charset a server names.
func encode(data []byte) (script []byte) {
	write := func(characters ...rune) {
		for _, c := range characters {
			script = binary.LittleEndian.AppendUint16(script, uint16(c))
		}
	}
	write([]rune(fmt.Sprintf("\ufeff%s{length: %d, text: \"", delivery, len(data)))...)
	for pair := range slices.Chunk(append(slices.Clip(data), make([]byte, len(data)%2)...), 2) {
		if c := rune(binary.LittleEndian.Uint16(pair)); utf16.IsSurrogate(c) || strings.ContainsRune("~\"\\\r\n", c) {
			write('~', c^0x4000)
		} else {
			write(c)
		}
	}
	write([]rune("\"};\n")...)
	return script
}

// kept returns the part from the shelf, or makes it and puts it there. The shelf is only a cache, so it may fail.
func kept(shelf, name string, create part) ([]byte, error) {
	if shelf == "" {
		return create()
	}
	path := filepath.Join(shelf, name)
	if script, err := os.ReadFile(path); err == nil {
		_ = os.Chtimes(path, time.Time{}, time.Now())
		return script, nil
	}
	script, err := create()
	if err == nil && os.MkdirAll(shelf, 0o755) == nil {
		_ = safefile.Write(path, script)
	}
	return script, err
}

func clearStale(shelf string) {
	entries, _ := os.ReadDir(shelf)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > shelfLife {
			os.Remove(filepath.Join(shelf, entry.Name()))
		}
	}
}
