// Command gdkit runs the course's notebooks, exports them as handouts, and starts JupyterLab.
//
// Run "gdkit --help" for its use.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/gdkit-go/gdkit"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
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

// A misuse is a mistake in the command line.
type misuse struct{ error }

func main() {
	source.Embedded = gdkit.Source
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	err := dispatch(ctx, os.Args[1:])
	interrupted := ctx.Err() != nil
	stop()
	_, misused := errors.AsType[misuse](err)
	switch {
	case err == nil || errors.Is(err, flag.ErrHelp):
	case interrupted:
		fmt.Fprintln(os.Stderr, "gdkit: interrupted")
		os.Exit(130)
	case misused:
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
	switch command, rest := args[0], args[1:]; command {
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
		return misuse{fmt.Errorf("there is no command %q", command)}
	}
}

// parse takes flags before, between and after the other arguments, which it returns.
func parse(flags *flag.FlagSet, usage string, args []string) (names []string, err error) {
	flags.SetOutput(io.Discard)
	for len(args) > 0 {
		if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			fmt.Printf("Usage: gdkit %s %s\n\nFlags:\n", flags.Name(), usage)
			flags.VisitAll(printFlag)
			return nil, err
		} else if err != nil {
			return nil, misuse{err}
		}
		rest := flags.Args()
		if used := len(args) - len(rest); len(rest) == 0 || used > 0 && args[used-1] == "--" {
			return append(names, rest...), nil
		}
		names, args = append(names, rest[0]), rest[1:]
	}
	return names, nil
}

func printFlag(f *flag.Flag) {
	value, meaning := flag.UnquoteUsage(f)
	if f.DefValue != "" && f.DefValue != "false" && f.DefValue != "0" {
		meaning += " (default " + f.DefValue + ")"
	}
	fmt.Printf("  --%-20s %s\n", f.Name+" "+value, meaning)
}
