// Package lab installs JupyterLab and the GoNB kernel in a folder of their own, and starts them.
package lab

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/internal/host/gotool"
	"github.com/gdkit-go/gdkit/internal/host/process"
	"github.com/gdkit-go/gdkit/internal/notebook/runner"
)

// The versions, for a laptop, the Docker image and Binder alike.
const (
	gonbVersion       = "v0.11.4"
	goimportsVersion  = "v0.49.0"
	goplsVersion      = "v0.23.0" // the next one needs a later Go than 1.26
	jupyterLabVersion = "4.6.7"   // the last for Python 3.10, which Ubuntu 22.04 has
	jupyterHubVersion = "6.1.1"
	oldestPython      = "3.10"
)

// A Lab is one installation.
type Lab struct {
	Dir    string    // its own folder
	Source string    // gdkit's module
	Hub    bool      // also install JupyterHub's single-user server
	Out    io.Writer // for progress
}

// A part is one thing to install. A marker file is written once it is whole, so
// that an interrupted set-up goes on from the part that it was in.
type part struct {
	name, version string
	program       string // what it puts in place
	own           bool   // the program is the user's, and is used as it is
	install       func(context.Context) error
}

func (l Lab) parts() []part {
	gonb := l.goTool("gonb", "github.com/janpfeifer/gonb", gonbVersion)
	if path, err := exec.LookPath("gonb"); err == nil && path != gonb.program {
		gonb.program, gonb.own = path, true
	}
	parts := []part{
		gonb,
		l.goTool("goimports", "golang.org/x/tools/cmd/goimports", goimportsVersion),
		l.goTool("gopls", "golang.org/x/tools/gopls", goplsVersion),
		l.jupyterLab(),
	}
	if l.Hub {
		parts = append(parts, part{name: "jupyterhub", version: jupyterHubVersion, program: filepath.Join(l.Dir, "venv", "bin", "jupyterhub-singleuser"),
			install: func(ctx context.Context) error { return l.pip(ctx, "jupyterhub=="+jupyterHubVersion) }})
	}
	return parts
}

func (l Lab) marker(p part) string { return filepath.Join(l.Dir, p.name+".installed") }

func (l Lab) present(p part) bool {
	version, _ := os.ReadFile(l.marker(p))
	_, err := os.Stat(p.program)
	return err == nil && (p.own || string(version) == p.version)
}

// Report says what is present, and changes nothing. Its error says that something is missing.
func (l Lab) Report(ctx context.Context) error {
	fmt.Fprintf(l.Out, "%-11s %s\n", "folder", l.Dir)
	python, err := findPython(ctx)
	if err != nil {
		python = err.Error()
	}
	fmt.Fprintf(l.Out, "%-11s %s\n", "python3", python)
	var missing []string
	for _, p := range l.parts() {
		state := p.version
		if p.own {
			state = p.program + ", from PATH"
		} else if !l.present(p) {
			state, missing = "missing", append(missing, p.name)
		}
		fmt.Fprintf(l.Out, "%-11s %s\n", p.name, state)
	}
	if missing != nil {
		return fmt.Errorf(`not installed yet: %s; "gdkit lab" installs them`, strings.Join(missing, ", "))
	}
	return nil
}

// Install sets up what is missing. When nothing is, it needs no network.
func (l Lab) Install(ctx context.Context) error {
	if _, err := gotool.Path(); err != nil {
		return err
	}
	if err := os.MkdirAll(l.Dir, 0o755); err != nil {
		return fmt.Errorf("%w; set GDKIT_CACHE to a folder that gdkit may write in", err)
	}
	unlock, err := process.Lock(filepath.Join(l.Dir, "lock"))
	if err != nil {
		return fmt.Errorf("another gdkit is setting up %s; wait for it to finish (%w)", l.Dir, err)
	}
	defer unlock()
	parts := l.parts()
	if !l.present(l.jupyterLab()) {
		if _, err := findPython(ctx); err != nil { // better now than after minutes of compiling
			return err
		}
	}
	for i, p := range parts {
		if l.present(p) {
			continue
		}
		fmt.Fprintf(l.Out, "[%d/%d] Installing %s %s ", i+1, len(parts), p.name, p.version)
		if err := l.withDots(func() error { return errors.Join(os.RemoveAll(l.marker(p)), p.install(ctx)) }); err != nil {
			return err
		}
		if err := os.WriteFile(l.marker(p), []byte(p.version), 0o644); err != nil {
			return err
		}
	}
	if err := l.writeKernel(parts[0].program); err != nil {
		return err
	}
	fmt.Fprint(l.Out, "Compiling gdkit, so that the first cell is quick ")
	return l.withDots(func() error {
		cells := runner.Runner{Source: l.Source}
		if err := cells.Fetch(ctx); err != nil {
			return fmt.Errorf("cannot download the modules that gdkit needs; check the network and GOPROXY, and run this again: %w", err)
		}
		return cells.Warm(ctx)
	})
}

func (l Lab) withDots(work func() error) error {
	done := make(chan error)
	go func() { done <- work() }()
	for tick := time.Tick(2 * time.Second); ; {
		select {
		case err := <-done:
			fmt.Fprintln(l.Out)
			return err
		case <-tick:
			fmt.Fprint(l.Out, ".")
		}
	}
}

// command runs a program quietly. If it fails, the error ends with the last of what it printed.
func (l Lab) command(ctx context.Context, env []string, name string, args ...string) error {
	var output strings.Builder
	cmd := process.Command(ctx, 3*time.Second, name, args...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = l.Dir, append(os.Environ(), env...), &output, &output
	if err := process.Run(cmd); err != nil {
		return fmt.Errorf("%w\n%s", err, lastLines(output.String()))
	}
	return nil
}

func lastLines(output string) string {
	lines := strings.Split(strings.TrimSpace(output), "\n")
	return "    " + strings.Join(lines[max(0, len(lines)-8):], "\n    ")
}
