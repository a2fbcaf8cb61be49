package lab

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
)

// withProgress prints what is being done, and then a dot every two seconds until work returns.
func (l Lab) withProgress(what string, work func() error) error {
	fmt.Fprint(l.Out, what, " ")
	done := make(chan error)
	go func() { done <- work() }()
	tick := time.Tick(2 * time.Second)
	for {
		select {
		case err := <-done:
			fmt.Fprintln(l.Out)
			return err
		case <-tick:
			fmt.Fprint(l.Out, ".")
		}
	}
}

// command runs a program quietly. If it fails, the error ends with the last of what it printed.
func (l Lab) command(ctx context.Context, env []string, name string, args ...string) error {
	var output strings.Builder
	cmd := process.Command(ctx, 3*time.Second, name, args...)
	cmd.Dir = l.Dir
	cmd.Env = append(os.Environ(), env...)
	cmd.Stdout, cmd.Stderr = &output, &output
	if err := process.Run(cmd); err != nil {
		return fmt.Errorf("%w\n%s", err, lastLines(output.String()))
	}
	return nil
}

// lastLines returns the end of a program's output, indented for an error.
func lastLines(output string) string {
	lines := strings.Split(strings.TrimSpace(output), "\n")
	return "    " + strings.Join(lines[max(0, len(lines)-8):], "\n    ")
}
