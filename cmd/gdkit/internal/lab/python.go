package lab

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

// isolatedPython keeps the user's own settings for Python out of our virtual environment.
var isolatedPython = []string{"PYTHONPATH=", "PYTHONHOME=", "PYTHONNOUSERSITE=1", "PIP_USER=0"}

func (l Lab) python() string { return filepath.Join(l.Dir, "venv", "bin", "python") }

func (l Lab) jupyterLab() component {
	return component{
		name:    "jupyterlab",
		version: jupyterLabVersion,
		program: l.python(),
		install: l.installJupyter,
	}
}

func (l Lab) jupyterHub() component {
	return component{
		name:    "jupyterhub",
		version: jupyterHubVersion,
		program: filepath.Join(l.Dir, "venv", "bin", "jupyterhub-singleuser"),
		install: func(ctx context.Context) error {
			return l.pip(ctx, "jupyterhub=="+jupyterHubVersion)
		},
	}
}

func (l Lab) jupyterComponents() []component {
	switch {
	case l.KernelOnly:
		return nil
	case l.Hub:
		return []component{l.jupyterLab(), l.jupyterHub()}
	}
	return []component{l.jupyterLab()}
}

func findPython(ctx context.Context) (string, error) {
	const advice = `install one from python.org or with your package manager, ` +
		`or read the course with "gdkit handouts", which needs only Go`
	python, err := exec.LookPath("python3")
	if err != nil {
		return "", fmt.Errorf("JupyterLab needs Python %s or later, and python3 is not on PATH; %s",
			oldestPython, advice)
	}
	oldest := strings.Replace(oldestPython, ".", ", ", 1)
	failIfOlder := "import sys; sys.exit(sys.version_info < (" + oldest + "))"
	if err := exec.CommandContext(ctx, python, "-c", failIfOlder).Run(); err != nil {
		return "", fmt.Errorf("JupyterLab needs Python %s or later, "+
			"and %s is older or does not run; %s", oldestPython, python, advice)
	}
	return python, nil
}

func (l Lab) installJupyter(ctx context.Context) error {
	python, err := findPython(ctx)
	if err != nil {
		return err
	}
	// pip would take a half-installed package to be complete, so the environment is cleared first.
	// The downloads are cached.
	venv := filepath.Join(l.Dir, "venv")
	if err := l.command(ctx, isolatedPython, python, "-m", "venv", "--clear", venv); err != nil {
		return fmt.Errorf("%s cannot make a virtual environment: %w\n"+
			"On Debian, Ubuntu and WSL, run \"sudo apt install python3-venv\", and then this again",
			python, err)
	}
	return l.pip(ctx, "jupyterlab=="+jupyterLabVersion)
}

func (l Lab) pip(ctx context.Context, requirement string) error {
	// Python compiles what it imports, which is a small part of what is installed.
	err := l.command(ctx, isolatedPython, l.python(), "-m", "pip", "install",
		"--disable-pip-version-check", "--no-input", "--quiet", "--no-compile",
		"--cache-dir", filepath.Join(l.Dir, "pip"), requirement)
	if err != nil {
		return fmt.Errorf("pip cannot install %s: %w\n"+
			"Check the network, and run this again; what is done already is kept", requirement, err)
	}
	return nil
}
