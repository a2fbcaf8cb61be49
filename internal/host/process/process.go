// Package process runs commands so that nothing they start outlives them.
package process

import (
	"context"
	"os/exec"
	"time"
)

// Command is [exec.CommandContext] for a command in a process group of its own.
// When ctx is done the group is asked to end, and after grace it is killed.
func Command(ctx context.Context, grace time.Duration, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.WaitDelay = grace
	isolate(ctx, cmd)
	return cmd
}

// Run runs a command from [Command], and then kills whatever is left of its group.
func Run(cmd *exec.Cmd) error {
	if err := cmd.Start(); err != nil {
		return err
	}
	return Wait(cmd)
}

// Wait is [Run] for a command that has been started.
func Wait(cmd *exec.Cmd) error {
	defer killGroup(cmd)
	return cmd.Wait()
}
