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

// A part is a script that delivers one value to the page, since a page on a disk may load scripts
// and nothing else. Its name is a hash of what it holds, so pages share it, and no browser's copy
// of it is ever stale. The function returns the script.
type part func() ([]byte, error)

// delivery opens the statement with which any script of the folder hands over its value.
const delivery = "document.currentScript.delivered = "

// A cached part is deleted when it has not been used for this long.
const cacheLifetime = 30 * 24 * time.Hour

func partName(identity string) string {
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(encoding+identity)))
}

// add adds a part and returns its name. It asks for the content only if the cache has no part
// with this identity.
func (f *folder) add(identity string, content func() ([]byte, error)) string {
	name := partName(identity)
	f.parts[name] = func() ([]byte, error) {
		return cached(f.cache, name, func() ([]byte, error) {
			data, err := content()
			return encode(pack.Gzip(data)), err
		})
	}
	return name
}

// addBytes adds a part that is quick to pack, and so is not cached.
func (f *folder) addBytes(content []byte) string {
	name := partName(string(content))
	f.parts[name] = packed(content)
	return name
}

// packed returns the part that delivers the content, compressed.
func packed(content []byte) part {
	return func() ([]byte, error) { return encode(pack.Gzip(content)), nil }
}

// addScript adds a part that is the given JavaScript.
func (f *folder) addScript(code string) string {
	name := partName("script" + code)
	f.parts[name] = func() ([]byte, error) { return []byte(code), nil }
	return name
}

// cached returns the part from the cache, or makes it and puts it there.
func cached(cache, name string, create part) ([]byte, error) {
	if cache == "" {
		return create()
	}
	path := filepath.Join(cache, name)
	if script, ok := cachefile.Read(path); ok {
		_ = os.Chtimes(path, time.Time{}, time.Now())
		return script, nil
	}
	script, err := create()
	if err == nil {
		cachefile.Write(path, script)
	}
	return script, err
}

// trimCache deletes the parts that have not been used lately.
func trimCache(cache string) {
	entries, _ := os.ReadDir(cache)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > cacheLifetime {
			os.Remove(filepath.Join(cache, entry.Name()))
		}
	}
}
