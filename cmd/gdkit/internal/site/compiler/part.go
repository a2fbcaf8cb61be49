package compiler

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/cachefile"
	"github.com/gdkit-go/gdkit/internal/output/pack"
)

// A part is a script that hands the page one thing, since a page on a disk may load scripts and nothing else.
// Its name follows from what it holds, so pages share it, and no browser's copy of it is ever stale.
type part func() ([]byte, error)

// delivery opens the statement with which any script of the folder hands over its value.
const delivery = "document.currentScript.delivered = "

// Kept parts are dropped after this long unused.
const keptFor = 30 * 24 * time.Hour

func partName(identity string) string {
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(encoding+identity)))
}

// add returns the name of a part. Its content is asked for only if no part with this identity has been kept.
func (f *folder) add(identity string, content func() ([]byte, error)) string {
	name := partName(identity)
	f.parts[name] = func() ([]byte, error) {
		return kept(f.cache, name, func() ([]byte, error) {
			data, err := content()
			return encode(pack.Gzip(data)), err
		})
	}
	return name
}

// addBytes is for what is quick to pack, and so is not kept.
func (f *folder) addBytes(content []byte) string {
	name := partName(string(content))
	f.parts[name] = packed(content)
	return name
}

func packed(content []byte) part {
	return func() ([]byte, error) { return encode(pack.Gzip(content)), nil }
}

func (f *folder) addScript(code string) string {
	name := partName("script" + code)
	f.parts[name] = func() ([]byte, error) { return []byte(code), nil }
	return name
}

// kept returns the part from the cache, or makes it and puts it there.
func kept(cache, name string, create part) ([]byte, error) {
	if cache == "" {
		return create()
	}
	path := filepath.Join(cache, name)
	if script, whole := cachefile.Read(path); whole {
		_ = os.Chtimes(path, time.Time{}, time.Now())
		return script, nil
	}
	script, err := create()
	if err == nil {
		cachefile.Write(path, script)
	}
	return script, err
}

func clearStale(cache string) {
	entries, _ := os.ReadDir(cache)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > keptFor {
			os.Remove(filepath.Join(cache, entry.Name()))
		}
	}
}
