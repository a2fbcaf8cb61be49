//go:build unix

package process

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"syscall"
)

// A watchdog is a shell that cleans up if gdkit is killed, which gdkit cannot do itself.
// It blocks reading a pipe that only gdkit holds open, so it continues when gdkit ends.
type watchdog struct{ shell *exec.Cmd }

// watch starts a watchdog in a new process group. The script gets the argument as $1.
func watch(script, argument string) (*watchdog, error) {
	const waitForParent = `trap "" HUP INT QUIT TERM; read -r _; `
	shell := exec.Command("/bin/sh", "-c", waitForParent+script, "gdkit-watchdog", argument)
	shell.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	_, err := shell.StdinPipe()
	if err == nil {
		err = shell.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot start a shell: %w", err)
	}
	return &watchdog{shell}, nil
}

func (w *watchdog) signalGroup(signal syscall.Signal) error {
	return syscall.Kill(-w.shell.Process.Pid, signal)
}

// stop kills the watchdog, and all else in its group, before it can run its script.
func (w *watchdog) stop() {
	_ = w.signalGroup(syscall.SIGKILL) // it fails only if the group is empty
	_ = w.shell.Wait()                 // it reports that signal
}

func (c *Cmd) joinGroup() {
	c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: c.watchdog.shell.Process.Pid}
	c.Cancel = func() error {
		if errors.Is(c.ctx.Err(), context.DeadlineExceeded) {
			return c.watchdog.signalGroup(syscall.SIGQUIT) // a Go program then prints its stack
		}
		return c.watchdog.signalGroup(syscall.SIGTERM)
	}
}
