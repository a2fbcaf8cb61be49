package lab

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

// The user's own settings for Python must not reach into our environment.
var isolatedPython = []string{"PYTHONPATH=", "PYTHONHOME=", "PYTHONNOUSERSITE=1", "PIP_USER=0"}

func (l Lab) python() string { return filepath.Join(l.Dir, "venv", "bin", "python") }

func (l Lab) jupyterLab() part {
	return part{name: "jupyterlab", version: jupyterLabVersion, program: l.python(), install: l.installJupyter}
}

func (l Lab) jupyterParts() []part {
	hub := part{name: "jupyterhub", version: jupyterHubVersion, program: filepath.Join(l.Dir, "venv", "bin", "jupyterhub-singleuser"),
		install: func(ctx context.Context) error { return l.pip(ctx, "jupyterhub=="+jupyterHubVersion) }}
	switch {
	case l.KernelOnly:
		return nil
	case l.Hub:
		return []part{l.jupyterLab(), hub}
	}
	return []part{l.jupyterLab()}
}

func findPython(ctx context.Context) (string, error) {
	const advice = `install one from python.org or with your package manager, or read the course with "gdkit handouts", which needs only Go`
	python, err := exec.LookPath("python3")
	if err != nil {
		return "", fmt.Errorf("JupyterLab needs Python %s or later, and python3 is not on PATH; %s", oldestPython, advice)
	}
	tooOld := "import sys; sys.exit(sys.version_info < (" + strings.Replace(oldestPython, ".", ", ", 1) + "))"
	if exec.CommandContext(ctx, python, "-c", tooOld).Run() != nil {
		return "", fmt.Errorf("JupyterLab needs Python %s or later, and %s is older or does not run; %s", oldestPython, python, advice)
	}
	return python, nil
}

func (l Lab) installJupyter(ctx context.Context) error {
	python, err := findPython(ctx)
	if err != nil {
		return err
	}
	// pip would take a half-installed package for whole, so it begins afresh. Its downloads are cached.
	if err := l.command(ctx, isolatedPython, python, "-m", "venv", "--clear", filepath.Join(l.Dir, "venv")); err != nil {
		return fmt.Errorf("%s cannot make a virtual environment: %w\nOn Debian, Ubuntu and WSL, run \"sudo apt install python3-venv\", and then this again", python, err)
	}
	return l.pip(ctx, "jupyterlab=="+jupyterLabVersion)
}

func (l Lab) pip(ctx context.Context, requirement string) error {
	// Python compiles what it imports, which is a small part of what is installed.
	err := l.command(ctx, isolatedPython, l.python(), "-m", "pip", "install", "--disable-pip-version-check", "--no-input", "--quiet", "--no-compile", "--cache-dir", filepath.Join(l.Dir, "pip"), requirement)
	if err != nil {
		return fmt.Errorf("pip cannot install %s: %w\nCheck the network, and run this again; what is done already is kept", requirement, err)
	}
	return nil
}
