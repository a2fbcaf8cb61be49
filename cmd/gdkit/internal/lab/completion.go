package lab

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/lab/gopls"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

// gopls is built at a low priority, since cells may be running by then.
func (l Lab) gopls() component {
	command := []string{"go"}
	if nice, err := exec.LookPath("nice"); err == nil {
		command = []string{nice, "-n", "19", "go"}
	}
	c := l.goTool("gopls", "golang.org/x/tools/gopls", goplsVersion, command...)
	build := c.install
	c.install = func(ctx context.Context) error {
		if err := build(ctx); err != nil {
			return err
		}
		return l.warmGopls(ctx)
	}
	return c
}

func (l Lab) installGopls(ctx context.Context) error {
	unlock, err := process.Lock(filepath.Join(l.Dir, "gopls.lock"))
	if err != nil {
		return fmt.Errorf("another gdkit is installing gopls; wait for it to finish (%w)", err)
	}
	defer unlock()
	return l.install(ctx, l.gopls())
}

// warmGopls fills gopls's cache on disk with the packages that a notebook is likely to import.
func (l Lab) warmGopls(ctx context.Context) error {
	dir, remove, err := process.TempDir("")
	if err != nil {
		return err
	}
	defer remove()
	code := "package main\n"
	for _, path := range cells.LikelyImports {
		code += fmt.Sprintf("import _ %q\n", path)
	}
	err = errors.Join(
		os.WriteFile(filepath.Join(dir, cells.MainFile), []byte(code), 0o644),
		os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module notebook\ngo 1.26\n"), 0o644),
		source.Provide(dir, l.Source))
	if err != nil {
		return err
	}
	cmd := gopls.Command(ctx, l.Dir, "stats")
	cmd.Dir = dir
	cmd.Env = append(cmd.Env, "GOWORK=off")
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("gopls does not run: %w\n%s", err, lastLines(string(output)))
	}
	return nil
}
