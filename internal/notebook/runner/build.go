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

	"github.com/gdkit-go/gdkit/internal/host/gotool"
	"github.com/gdkit-go/gdkit/internal/notebook/cells"
)

// While they are built, the cells are packages in this folder of the module.
const cellFolder = "_cells"

// A job is one cell's program.
type job struct {
	cell    int
	args    []string
	program cells.Program

	file cells.File
	name string // of its package's folder and of its binary; it follows from the code alone
}

// build makes each job a program of its own. One go command builds them side by
// side, and leaves alone those that it finds up to date.
func (s *session) build(ctx context.Context, jobs []*job) error {
	defer os.RemoveAll(filepath.Join(s.module(), cellFolder))
	args := []string{"build", "-buildvcs=false", "-ldflags=-s -w"}
	if !s.inWorkspace() {
		if err := s.provideGdkit(); err != nil {
			return err
		}
		if !s.noAutoGet {
			args = append(args, "-mod=mod")
		}
	}
	args = append(append(args, s.goFlags...), "-o", s.programs)
	for _, j := range jobs {
		if err := s.writePackage(j); err != nil {
			return err
		}
		args = append(args, "./"+cellFolder+"/"+j.name)
	}
	// Linked on the same disk, a binary arrives by renaming. Half a copy would pass for up to date.
	_, err := gotool.Run(ctx, s.module(), append(slices.Clip(s.env), "GOTMPDIR="+s.programs), args...)
	return err
}

func (s *session) writePackage(j *job) (err error) {
	if j.file, err = j.program.File(s.module()); err != nil {
		return err
	}
	j.name = fmt.Sprintf("cell-%.8x", sha256.Sum256(fmt.Appendf(nil, "%q\n%s", s.goFlags, j.file)))
	folder := filepath.Join(cellFolder, j.name)
	if err := s.write(filepath.Join(folder, cells.MainFile), j.file.String()); err != nil || cells.Helpers(s.module()) == nil {
		return err
	}
	return s.linkHelpers(filepath.Join(s.module(), folder))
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
