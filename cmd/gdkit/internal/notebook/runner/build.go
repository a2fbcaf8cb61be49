package runner

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/gotool"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/goimports"
)

// While they are built, the cells are packages in this folder of the module.
const cellFolder = "_cells"

// A job is one cell's program.
type job struct {
	cells.Build
	program *cells.Program
	name    string // of its package's folder and of its binary; it follows from the code alone
}

// build makes each job a program of its own. One go command builds them side by
// side, and leaves alone those that it finds up to date.
func (s *session) build(ctx context.Context, jobs []*job) error {
	defer os.RemoveAll(filepath.Join(s.module(), cellFolder))
	args := []string{"build", "-buildvcs=false", "-ldflags=-s -w"}
	if !s.inWorkspace() {
		if err := source.Provide(s.module(), s.Source); err != nil {
			return err
		}
		if !s.NoAutoGet {
			args = append(args, "-mod=mod")
		}
	}
	args = append(append(args, s.GoFlags...), "-o", s.programs.dir)
	for _, j := range jobs {
		if err := s.writePackage(j); err != nil {
			return err
		}
		s.programs.unpack(j.name)
		args = append(args, "./"+j.Folder)
	}
	// Linked on the same disk, a binary arrives by renaming. Half a copy would pass for up to date.
	_, err := gotool.Run(ctx, s.module(), append(slices.Clip(s.Env), "GOTMPDIR="+s.programs.dir), args...)
	return err
}

func (s *session) writePackage(j *job) (err error) {
	if j.File, err = goimports.File(j.program, s.module()); err != nil {
		return err
	}
	for _, imported := range append(j.program.Imports(), j.File.Imports()...) {
		s.imports[imported.Path] = true
	}
	j.name = fmt.Sprintf("cell-%.8x", sha256.Sum256(fmt.Appendf(nil, "%q\n%s", s.GoFlags, j.File)))
	j.Folder = cellFolder + "/" + j.name
	if err := s.write(filepath.Join(j.Folder, cells.MainFile), j.File.String()); err != nil || cells.Helpers(s.module()) == nil {
		return err
	}
	return s.linkHelpers(filepath.Join(s.module(), j.Folder))
}

// linkHelpers puts beside a cell what would be beside it on GoNB, which builds in
// the module's own folder: the Go files there, and whatever they may embed.
func (s *session) linkHelpers(folder string) error {
	notShared := []string{cells.MainFile, "go.mod", "go.sum", "go.work", "go.work.sum"}
	return fs.WalkDir(os.DirFS(s.module()), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || slices.Contains(notShared, path):
			return err
		case path == cellFolder:
			return fs.SkipDir
		case entry.IsDir():
			return os.MkdirAll(filepath.Join(folder, path), 0o755)
		}
		if err := os.Link(filepath.Join(s.module(), path), filepath.Join(folder, path)); !errors.Is(err, fs.ErrExist) { // two cells may be alike
			return err
		}
		return nil
	})
}
