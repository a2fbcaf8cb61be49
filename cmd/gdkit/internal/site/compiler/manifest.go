package compiler

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const manifestFormat = 2

// A manifest is the first script that a page loads. It is the Manifest of types.d.ts.
type manifest struct {
	Format                  int               // 0 stands for the first
	Version                 string            // of the editor
	Script, Kernel, Library string            // the names of parts
	Files                   map[string]string // the parts of its data files, by name
	Parts                   []string          // all that it needs besides its data files
}

func (m manifest) write(path string) error {
	encoded, err := json.Marshal(m)
	if err != nil {
		return err
	}
	return writeIfChanged(path, append([]byte(delivery), encoded...))
}

// readManifests returns the manifests in the compiler's folder, by the name of the file.
func readManifests(dir string) map[string]manifest {
	manifests := map[string]manifest{}
	entries, _ := os.ReadDir(dir) // a folder that is not there has none
	for _, entry := range entries {
		content, _ := os.ReadFile(filepath.Join(dir, entry.Name())) // what cannot be read is not ours
		encoded, ours := bytes.CutPrefix(content, []byte(delivery))
		var m manifest
		if !ours || json.Unmarshal(encoded, &m) != nil {
			continue
		}
		if m.Format < manifestFormat {
			m.Parts = partsInFirstFormat(dir, m)
		}
		manifests[entry.Name()] = m
	}
	return manifests
}

// pageOf returns the file of the page that loads a manifest.
func pageOf(manifestFile string) string {
	return strings.TrimSuffix(manifestFile, ".js") + ".html"
}

// partsInFirstFormat returns the parts that a manifest of the first format needs besides its data
// files. They are read from its library, since its own list has the data files of other pages too.
func partsInFirstFormat(dir string, m manifest) []string {
	script, _ := os.ReadFile(partPath(dir, m.Library)) // without it, the page can use no other part
	_, text, _ := bytes.Cut(script, []byte("\"\x00"))

	// The text is gzip, two bytes to a character. A tilde flips a bit of the next one.
	var zipped []byte
	var flip uint16
	for pair := range slices.Chunk(text[:len(text)&^1], 2) {
		c := binary.LittleEndian.Uint16(pair)
		if c == '~' {
			flip = 0x4000
			continue
		}
		zipped = binary.LittleEndian.AppendUint16(zipped, c^flip)
		flip = 0
	}
	var library []byte
	if reader, err := gzip.NewReader(bytes.NewReader(zipped)); err == nil {
		reader.Multistream(false) // the end of the script follows
		library, _ = io.ReadAll(reader)
	}
	named := regexp.MustCompile(`[0-9a-f]{16}`).FindAllString(string(library), -1)
	return append(named, m.Script, m.Kernel, m.Library)
}
