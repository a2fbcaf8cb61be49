package compiler

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/runner"
)

// A module is a copy of the Go module that one or more notebooks have set up. Their packages are built
// in it, and so at the versions that the cells had.
type module struct {
	runner.Module
	identity  string
	notebooks []*nbformat.Notebook
	remove    func() // deletes the copy
}

// Note is for [runner.Runner.Ran].
func (b *Builder) Note(n *nbformat.Notebook, ran runner.Module) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	m, err := b.moduleLike(ran)
	if err != nil {
		b.failure = errors.Join(b.failure, fmt.Errorf("cannot copy the module of %s: %w", n.Path, err))
		return
	}
	m.notebooks, m.Imports = append(m.notebooks, n), append(m.Imports, ran.Imports...)
}

func (b *Builder) moduleLike(ran runner.Module) (*module, error) {
	files := os.DirFS(ran.Dir)
	identity, err := source.Fingerprint(files)
	if err != nil {
		return nil, err
	}
	identity += fmt.Sprintf("%q", ran.Flags)
	if i := slices.IndexFunc(b.modules, func(m *module) bool { return m.identity == identity }); i >= 0 {
		return b.modules[i], nil
	}
	dir, remove, err := process.TempDir("")
	if err != nil {
		return nil, err
	}
	m := &module{Module: runner.Module{Dir: dir, Env: ran.Env, Flags: ran.Flags}, identity: identity, remove: remove}
	b.modules = append(b.modules, m)
	return m, os.CopyFS(dir, files)
}
