// Package lab installs JupyterLab and the GoNB kernel in a folder of their own, and starts them.
package lab

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/gotool"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/lab/extension"
)

const (
	gonbVersion       = "v0.11.4"
	goimportsVersion  = "v0.49.0"
	goplsVersion      = "v0.23.0" // the next one needs a later Go than 1.26
	jupyterLabVersion = "4.6.7"   // the last for Python 3.10, which Ubuntu 22.04 has
	jupyterHubVersion = "5.5.0"   // the hub's own, in the Helm chart that docs/teaching.md names
	oldestPython      = "3.10"
)

// A Lab is one installation.
type Lab struct {
	Dir        string    // its own folder
	Source     string    // gdkit's module
	Hub        bool      // also install JupyterHub's single-user server
	KernelOnly bool      // some other Jupyter will serve the kernel
	Out        io.Writer // for progress
}

// Report prints what is installed, and changes nothing. It returns an error if anything is missing.
func (l Lab) Report(ctx context.Context) error {
	fmt.Fprintf(l.Out, "%-11s %s\n", "folder", l.Dir)
	if !l.KernelOnly {
		python, err := findPython(ctx)
		if err != nil {
			python = err.Error()
		}
		fmt.Fprintf(l.Out, "%-11s %s\n", "python3", python)
	}
	var missing []string
	goTools := []component{l.gonb(), l.goimports(), l.gopls()}
	for _, c := range slices.Concat(goTools, l.jupyterComponents()) {
		state := c.version
		if c.fromPath {
			state = c.program + ", from PATH"
		} else if !l.isInstalled(c) {
			state = "missing"
			missing = append(missing, c.name)
		}
		fmt.Fprintf(l.Out, "%-11s %s\n", c.name, state)
	}
	if missing != nil {
		return fmt.Errorf(`not installed yet: %s; "gdkit lab" installs them`,
			strings.Join(missing, ", "))
	}
	return nil
}

// Install sets up what is missing for a cell to run. When nothing is, it needs no network.
func (l Lab) Install(ctx context.Context) error {
	if _, err := gotool.Path(); err != nil {
		return err
	}
	if err := os.MkdirAll(l.Dir, 0o777); err != nil {
		return fmt.Errorf("%w; set GDKIT_CACHE to a folder that gdkit may write in", err)
	}
	unlock, err := process.Lock(filepath.Join(l.Dir, "lock"))
	if err != nil {
		return fmt.Errorf("another gdkit is setting up %s; wait for it to finish (%w)", l.Dir, err)
	}
	defer unlock()
	if !l.KernelOnly && !l.isInstalled(l.jupyterLab()) {
		// A missing Python is reported now, and not after minutes of compiling.
		if _, err := findPython(ctx); err != nil {
			return err
		}
	}
	goTools := []component{l.gonb(), l.goimports()}
	jupyter := l.jupyterComponents()
	if needed := l.missing(slices.Concat(goTools, jupyter)...); needed != nil {
		fmt.Fprintf(l.Out, "Installing %s\n", names(needed))
	}
	// Each of these spends much of its time waiting for downloads, so they run in parallel.
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return l.install(ctx, goTools...) })
	group.Go(func() error { return l.install(ctx, jupyter...) })
	group.Go(func() error { return l.compileGdkit(ctx) })
	err = l.withProgress("Compiling gdkit, so that the first cell is quick", group.Wait)
	if err != nil {
		return err
	}
	return errors.Join(l.writeKernel(), l.writeSettings(), extension.Write(l.jupyterDir()))
}
