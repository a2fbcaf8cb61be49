package runner

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

// host is this machine, as the special lines of one cell use it.
type host struct {
	*session
	ctx  context.Context
	cell int
}

func (h host) Print(stream, text string) { h.stream(h.cell, stream, text) }

func (h host) NewModule() error { return h.newModule(h.ctx) }

func (h host) Shell(script string, inModule bool) error {
	dir := h.Dir
	if inModule {
		dir = h.module()
	}
	stderr, err := h.execute(h.ctx, h.cell, dir, "bash", "-c", script)
	if err != nil {
		return fmt.Errorf("the shell line failed: %w\n%s", err, cells.Excerpt(stderr))
	}
	return nil
}

func (h host) ChangeDir(dir string) (string, error) {
	home, err := os.UserHomeDir()
	if err == nil && (dir == "~" || strings.HasPrefix(dir, "~/")) {
		dir = home + dir[1:]
	} else if !filepath.IsAbs(dir) {
		dir = filepath.Join(h.Dir, dir)
	}
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return "", fmt.Errorf("%q is not a folder", dir)
	}
	if target, err := filepath.EvalSymlinks(dir); err == nil {
		dir = target
	}
	return dir, nil
}
