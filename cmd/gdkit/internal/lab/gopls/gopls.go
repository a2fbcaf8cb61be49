// Package gopls says how a lab's gopls is run, for completion and to fill its cache beforehand.
package gopls

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
)

// LabVariable names the environment variable that tells a kernel where it was installed.
const LabVariable = "GDKIT_LAB"

// Command runs the gopls in the folder lab.
func Command(ctx context.Context, lab string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, filepath.Join(lab, "bin", "gopls"), args...)
	cmd.Env = append(os.Environ(),
		"GOPROXY=off",       // or it would download what gdkit's tests import
		"GOMEMLIMIT=350MiB", // or its heap would grow to twice what it uses
		"GOPLSCACHE="+filepath.Join(lab, "gopls"))
	return cmd
}
