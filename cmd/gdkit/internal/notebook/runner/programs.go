package runner

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/cachefile"
)

// The file of the program against which the others are compressed.
const baseFile = "base"

// programs is the binaries of one notebook's cells. Between runs they are kept compressed.
// A kept program is only offered to the go command, which alone decides if it is up to date.
// So one that is stale or damaged costs a link, and nothing else.
type programs struct {
	dir  string // where they are linked and run
	kept string // where they are kept; empty if they are not

	codec *deltaCodec // nil if no base is kept
	// For each program of this run, its file as it was unpacked, or nil if it was not.
	unpacked map[string]os.FileInfo
}

func newPrograms(dir, kept string) *programs {
	p := &programs{dir: dir, kept: kept, unpacked: map[string]os.FileInfo{}}
	if kept == "" {
		return p
	}
	if compressed, ok := cachefile.Read(filepath.Join(kept, baseFile)); ok {
		p.codec, _ = openDeltaCodec(compressed) // without it, every program is linked
	}
	return p
}

func (p *programs) path(name string) string { return filepath.Join(p.dir, name) }

// unpack notes that this run needs a program, and puts the kept one in its place if there is one.
func (p *programs) unpack(name string) {
	if _, done := p.unpacked[name]; done {
		return
	}
	p.unpacked[name] = nil
	if p.codec == nil {
		return
	}
	compressed, ok := cachefile.Read(filepath.Join(p.kept, name))
	if !ok {
		return
	}
	binary, err := p.codec.decompress(compressed)
	if err == nil {
		err = os.WriteFile(p.path(name), binary, 0o700)
	}
	if err != nil {
		os.Remove(p.path(name)) // the go command would take half a program for a whole one
		return
	}
	p.unpacked[name], _ = os.Stat(p.path(name))
}

// keep compresses the programs that were linked in this run.
func (p *programs) keep() {
	if p.kept == "" {
		return
	}
	var all, linked []os.FileInfo
	for name, before := range p.unpacked {
		now, err := os.Stat(p.path(name))
		if err != nil {
			continue // it did not compile
		}
		all = append(all, now)
		if before == nil || !os.SameFile(before, now) {
			linked = append(linked, now)
		}
	}
	// When most programs have changed, the old base may be like none of them.
	if 2*len(linked) > len(all) {
		p.chooseBase(all)
		linked = all
	}
	for _, file := range linked {
		binary, err := os.ReadFile(p.path(file.Name()))
		if err != nil || p.codec == nil {
			continue
		}
		if compressed, err := p.codec.compress(binary); err == nil {
			cachefile.Write(filepath.Join(p.kept, file.Name()), compressed)
		}
	}
}

// chooseBase takes the largest program, which holds the most of what the others link.
func (p *programs) chooseBase(all []os.FileInfo) {
	largest := slices.MaxFunc(all, func(a, b os.FileInfo) int {
		return cmp.Compare(a.Size(), b.Size())
	})
	base, err := os.ReadFile(p.path(largest.Name()))
	if err != nil {
		return
	}
	codec, compressed, err := newDeltaCodec(base)
	if err != nil {
		return
	}
	p.codec = codec
	cachefile.Write(filepath.Join(p.kept, baseFile), compressed)
}

// dropUnused removes the kept programs that this run did not need. It follows a complete run.
func (p *programs) dropUnused() {
	entries, _ := os.ReadDir(p.kept)
	for _, entry := range entries {
		_, used := p.unpacked[entry.Name()]
		if !used && entry.Name() != baseFile {
			os.RemoveAll(filepath.Join(p.kept, entry.Name()))
		}
	}
}
