// Package gopls says how a lab's gopls is run, for completion and to fill its cache beforehand.
package gopls

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
)

// LabVariable tells a kernel which folder it was installed in.
const LabVariable = "GDKIT_LAB"

// Command runs the gopls in the folder lab.
func Command(ctx context.Context, lab string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, filepath.Join(lab, "bin", "gopls"), args...)
	// Left alone it would download what gdkit's tests import, and let its heap grow to twice what it uses.
	cmd.Env = append(os.Environ(), "GOPROXY=off", "GOMEMLIMIT=350MiB", "GOPLSCACHE="+filepath.Join(lab, "gopls"))
	return cmd
}
