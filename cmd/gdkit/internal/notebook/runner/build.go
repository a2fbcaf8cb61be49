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
	name    string // of its package's folder and of its binary; it is a hash of the code
}

// build makes each job a program of its own. One go command builds them in parallel, and skips
// those that it finds up to date.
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
	args = append(args, s.GoFlags...)
	args = append(args, "-o", s.programs.dir)
	for _, j := range jobs {
		if err := s.writePackage(j); err != nil {
			return err
		}
		s.programs.unpack(j.name)
		args = append(args, "./"+j.Folder)
	}
	// When a binary is linked on the same disk, Go renames it into place. Otherwise Go copies it,
	// and would later take an interrupted copy to be up to date.
	env := append(slices.Clip(s.Env), "GOTMPDIR="+s.programs.dir)
	_, err := gotool.Run(ctx, s.module(), env, args...)
	return err
}

func (s *session) writePackage(j *job) (err error) {
	j.File, err = goimports.File(j.program, s.module())
	if err != nil {
		return err
	}
	for _, imported := range append(j.program.Imports(), j.File.Imports()...) {
		s.imports[imported.Path] = true
	}
	hash := sha256.Sum256(fmt.Appendf(nil, "%q\n%s", s.GoFlags, j.File))
	j.name = fmt.Sprintf("cell-%.8x", hash)
	j.Folder = cellFolder + "/" + j.name
	if err := s.write(filepath.Join(j.Folder, cells.MainFile), j.File.String()); err != nil {
		return err
	}
	if cells.Helpers(s.module()) == nil {
		return nil
	}
	return s.linkHelpers(filepath.Join(s.module(), j.Folder))
}

// linkHelpers puts beside a cell what would be beside it on GoNB, which builds in
// the module's own folder: the Go files there, and whatever they may embed.
func (s *session) linkHelpers(folder string) error {
	notShared := []string{cells.MainFile, "go.mod", "go.sum", "go.work", "go.work.sum"}
	link := func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || slices.Contains(notShared, path):
			return err
		case path == cellFolder:
			return fs.SkipDir
		case entry.IsDir():
			return os.MkdirAll(filepath.Join(folder, path), 0o755)
		}
		err = os.Link(filepath.Join(s.module(), path), filepath.Join(folder, path))
		if errors.Is(err, fs.ErrExist) { // two cells with the same code share a folder
			return nil
		}
		return err
	}
	return fs.WalkDir(os.DirFS(s.module()), ".", link)
}
