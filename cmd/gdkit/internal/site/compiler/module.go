package compiler

import (
	"errors"
	"fmt"
	"os"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/runner"
)

// A module is a copy of the Go module that one or more notebooks have set up. Their packages are
// built in it, and so at the versions that the cells had.
type module struct {
	runner.Module
	identity  string // equal for modules that have the same files and build flags
	notebooks []*nbformat.Notebook
	remove    func() // deletes the copy
}

// Record keeps the module in which a notebook has run. It is meant for [runner.Runner.Ran].
func (b *Builder) Record(n *nbformat.Notebook, ran runner.Module) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	m, err := b.findOrCopy(ran)
	if err != nil {
		err = fmt.Errorf("cannot copy the module of %s: %w", n.Path, err)
		b.failure = errors.Join(b.failure, err)
		return
	}
	m.notebooks = append(m.notebooks, n)
	m.Imports = append(m.Imports, ran.Imports...)
}

// findOrCopy returns the builder's copy of a module, and makes one if there is none.
func (b *Builder) findOrCopy(ran runner.Module) (*module, error) {
	files := os.DirFS(ran.Dir)
	identity, err := source.Fingerprint(files)
	if err != nil {
		return nil, err
	}
	identity += fmt.Sprintf("%q", ran.Flags)
	for _, m := range b.modules {
		if m.identity == identity {
			return m, nil
		}
	}
	dir, remove, err := process.TempDir("")
	if err != nil {
		return nil, err
	}
	m := &module{
		Module:   runner.Module{Dir: dir, Env: ran.Env, Flags: ran.Flags},
		identity: identity,
		remove:   remove,
	}
	b.modules = append(b.modules, m)
	return m, os.CopyFS(dir, files)
}
