// Package process runs commands and makes temporary folders so that none of them outlives gdkit,
// even if gdkit is killed.
package process

import (
	"context"
	"fmt"
	"os/exec"
	"time"
)

// A Cmd is a command in a process group of its own.
type Cmd struct {
	*exec.Cmd
	ctx      context.Context
	watchdog *watchdog // it leads the group
}

// Command is like [exec.CommandContext]. When ctx is done or gdkit is killed, the group is
// asked to end, and after grace it is killed.
func Command(ctx context.Context, grace time.Duration, name string, args ...string) *Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.WaitDelay = grace
	return &Cmd{Cmd: cmd, ctx: ctx}
}

// Start starts the command. Call [Wait] after it.
func (c *Cmd) Start() (err error) {
	// For the kill command, process 0 means the caller's whole group.
	const script = `kill -TERM 0; sleep "$1"; kill -KILL 0`
	c.watchdog, err = watch(script, fmt.Sprint(c.WaitDelay.Seconds()))
	if err != nil {
		return err
	}
	c.joinGroup()
	err = c.Cmd.Start()
	if err != nil {
		c.watchdog.stop()
	}
	return err
}

// Run runs a command, and then kills whatever is left of its group.
func Run(cmd *Cmd) error {
	if err := cmd.Start(); err != nil {
		return err
	}
	return Wait(cmd)
}

// Wait is [Run] for a command that has been started.
func Wait(cmd *Cmd) error {
	defer cmd.watchdog.stop()
	return cmd.Wait()
}
