package runner

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/gotool"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

const (
	moduleName  = "notebook"
	gracePeriod = 2 * time.Second
)

// module is the folder of the Go module in which the cells are built.
func (s *session) module() string { return filepath.Join(s.scratch, "module") }

func (s *session) newModule(ctx context.Context) error {
	if err := os.MkdirAll(s.module(), 0o755); err != nil {
		return err
	}
	if err := os.RemoveAll(filepath.Join(s.module(), "go.mod")); err != nil {
		return err
	}
	_, err := gotool.Run(ctx, s.module(), s.Env, "mod", "init", moduleName)
	return err
}

// A Module is the Go module in which a notebook's cells were built, as the notebook left it,
// but without the Go files that removed cells wrote.
type Module struct {
	Dir        string
	Env, Flags []string // for the go command
	Imports    []string // what any cell imports
}

// finalModule ignores errors, since the notebook has run. A later build in the module reports them.
func (s *session) finalModule() Module {
	if !s.inWorkspace() { // no cell may have been built since the module was made
		_ = source.Provide(s.module(), s.Source)
	}
	for _, path := range append(s.unpublished, cells.MainFile) {
		_ = os.Remove(filepath.Join(s.module(), path))
	}
	return Module{
		Dir:     s.module(),
		Env:     s.Env,
		Flags:   s.GoFlags,
		Imports: slices.Sorted(maps.Keys(s.imports)),
	}
}

// goFiles returns the module's Go files, by their paths from its folder.
func (s *session) goFiles() (paths []string) {
	// The callback never fails.
	_ = fs.WalkDir(os.DirFS(s.module()), ".", func(path string, _ fs.DirEntry, _ error) error {
		if filepath.Ext(path) == ".go" {
			paths = append(paths, path)
		}
		return nil
	})
	return paths
}

// Warm compiles gdkit once, so that notebooks that run in parallel do not each do it.
func (r Runner) Warm(ctx context.Context) error {
	env := gotool.OutsideWorkspaces()
	_, err := gotool.Run(ctx, r.Source, env, "build", "./widgets", "./exercise/course")
	return err
}

// Fetch downloads what a notebook's set-up cell will need, so that it can then run
// offline. In a workspace Go reads more modules' go.mod files than gdkit's own build does.
func (r Runner) Fetch(ctx context.Context) error {
	dir, remove, err := process.TempDir("")
	if err != nil {
		return err
	}
	defer remove()
	for _, args := range [][]string{
		{"mod", "init", moduleName},
		{"work", "init", ".", r.Source},
		{"list", "-deps", source.Module + "/widgets", source.Module + "/exercise/course"},
	} {
		if _, err := gotool.Run(ctx, dir, append(os.Environ(), "GOWORK="), args...); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) inWorkspace() bool {
	_, err := os.Stat(filepath.Join(s.module(), "go.work"))
	return err == nil
}

func (s *session) write(name, content string) error {
	path := filepath.Join(s.module(), name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(content), 0o644)
}
