// Package supervise stands between a cell's process and GoNB, so that Jupyter shows all that the
// cell makes. GoNB sends a message for every write, and once messages come too quickly Jupyter
// drops them all, figures and errors too. So this joins the writes, paces the messages, and
// limits the text.
package supervise

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/capture"
	"github.com/gdkit-go/gdkit/internal/output/display"
)

// GoNB kills this process 5 s after Stop. The cell's process must end by then, or it would run on.
const gracePeriod = 3 * time.Second

// Run runs a command of the notebook that is built in module, and then ends this process as
// that one ended. It returns only an error of its own.
func Run(module string, command []string) error {
	stopped, cancel := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer cancel()
	state, err := run(stopped, module, command)
	if err != nil {
		return err
	}
	exitAs(state)
	return nil
}

func run(stopped context.Context, module string, command []string) (*os.ProcessState, error) {
	path := filepath.Join(module, fmt.Sprint(".pipe-", os.Getpid()))
	pipes, err := capture.Open(path)
	if err != nil {
		return nil, err
	}
	defer os.Remove(path)
	defer pipes.Close()

	cmd := exec.CommandContext(stopped, command[0], command[1:]...)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = gracePeriod
	cmd.Stdin = os.Stdin
	pipes.Attach(cmd)
	if display.InNotebook() { // GoNB gives a shell line no pipe
		cmd.Env = append(os.Environ(), pipes.DisplaySetting())
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	exited := make(chan *os.ProcessState, 1)
	go func() {
		_ = cmd.Wait() // the state says how it ended
		pipes.Exited()
		exited <- cmd.ProcessState
		// What it left in the background may print on, until Stop is pressed.
		<-stopped.Done()
		time.AfterFunc(time.Second, pipes.Abandon)
	}()

	out := newOutput()
	for !pipes.Ended() {
		if err := out.forward(pipes.Next()); err != nil {
			_ = cmd.Process.Kill() // nothing reads its output any more
			return nil, err
		}
	}
	state := <-exited
	out.end(module, state.ExitCode() == crashCode)
	return state, nil
}

// exitAs lets GoNB report the cell's own exit status, or the signal that ended it.
func exitAs(state *os.ProcessState) {
	if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		// Go would catch most signals and print a trace, so a shell takes this process's place.
		script := fmt.Sprintf("kill -%d $$", status.Signal())
		_ = syscall.Exec("/bin/sh", []string{"sh", "-c", script}, nil)
	}
	os.Exit(state.ExitCode())
}
