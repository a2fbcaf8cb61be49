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
		return "", errors.New("the go command is not on PATH, and notebooks are compiled with it; install Go from go.dev/dl")
	}
	return path, nil
}

// Run returns what the command prints. If it fails, the error is what it complained of.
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

	var output, complaints strings.Builder
	cmd := process.Command(ctx, 2*time.Second, path, args...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = dir, env, &output, &complaints
	cmd.Env = append([]string{"GOTMPDIR=" + work}, cmd.Environ()...) // the caller's own setting comes later, and wins
	switch err := process.Run(cmd); {
	case err != nil && complaints.Len() > 0:
		return "", errors.New(strings.TrimSpace(complaints.String()))
	case err != nil:
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return output.String(), nil
}
