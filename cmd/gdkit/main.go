// Command gdkit runs the course's notebooks, exports them as handouts, and starts JupyterLab.
//
// Run "gdkit --help" for its use.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
)

const overview = `gdkit: gradient descent for Go notebooks

Usage:
  gdkit handouts [flags] [NOTEBOOK...]   write notebooks as pages whose cells can be run
  gdkit run [flags] [NOTEBOOK...]        run notebooks, and perhaps store their outputs
  gdkit notebooks [flags] [NOTEBOOK...]  write copies for students, with solutions folded or left out
  gdkit export [flags] NOTEBOOK          print one page of a notebook as it was saved, without running it
  gdkit lab [flags]                      open the course, or another folder, in JupyterLab
  gdkit course [flags]                   make or renew your copy of the course, as lab does
  gdkit version                          print the version

With no NOTEBOOK, the whole course is taken. A folder stands for the notebooks in it.
"gdkit COMMAND --help" lists the flags of a command.
`

func main() {
	stopSignals := []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals...)
	err := dispatch(ctx, os.Args[1:])
	interrupted := ctx.Err() != nil
	stop()
	_, isUsageError := errors.AsType[usageError](err)
	switch {
	case err == nil || errors.Is(err, flag.ErrHelp):
	case interrupted:
		fmt.Fprintln(os.Stderr, "gdkit: interrupted")
		os.Exit(130)
	case isUsageError:
		fmt.Fprintf(os.Stderr, "gdkit: %v\nRun \"gdkit --help\" for its use.\n", err)
		os.Exit(2)
	default:
		fmt.Fprintln(os.Stderr, "gdkit:", err)
		os.Exit(1)
	}
}

func dispatch(ctx context.Context, args []string) error {
	if len(args) == 0 {
		fmt.Print(overview)
		return nil
	}
	command, rest := args[0], args[1:]
	switch command {
	case "handouts":
		return handouts(ctx, rest)
	case "run":
		return run(ctx, rest)
	case "notebooks":
		return writeNotebooks(rest)
	case "export":
		return export(rest)
	case "lab":
		return startLab(ctx, rest)
	case "course":
		return copyCourse(rest)
	case "version", "--version", "-version":
		fmt.Println(version())
		return nil
	case "help", "--help", "-help", "-h":
		if len(rest) > 0 && !strings.HasPrefix(rest[0], "-") {
			return dispatch(ctx, []string{rest[0], "--help"})
		}
		return dispatch(ctx, nil)
	default:
		return usageError{fmt.Errorf("there is no command %q", command)}
	}
}
