// Package gotool runs the go command.
package gotool

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
)

// Path returns where the go command is.
func Path() (string, error) {
	path, err := exec.LookPath("go")
	if err != nil {
		return "", errors.New("the go command is not on PATH, " +
			"and notebooks are compiled with it; install Go from go.dev/dl")
	}
	return path, nil
}

// Run runs the go command and returns its standard output. If it fails, the error holds its
// standard error.
func Run(ctx context.Context, dir string, env []string, args ...string) (string, error) {
	path, err := Path()
	if err != nil {
		return "", err
	}
	// A go command that is stopped leaves its work folder behind.
	work, remove, err := process.TempDir("")
	if err != nil {
		return "", err
	}
	defer remove()

	var stdout, stderr strings.Builder
	cmd := process.Command(ctx, 2*time.Second, path, args...)
	cmd.Dir = dir
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	cmd.Env = env
	// If the caller sets GOTMPDIR too, that entry comes later and takes precedence.
	cmd.Env = append([]string{"GOTMPDIR=" + work}, cmd.Environ()...)
	err = process.Run(cmd)
	switch {
	case err != nil && stderr.Len() > 0:
		return "", errors.New(strings.TrimSpace(stderr.String()))
	case err != nil:
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return stdout.String(), nil
}
