package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
)

// A usageError is a mistake in the command line.
type usageError struct{ error }

// parse accepts flags before, between and after the other arguments, which it returns.
func parse(flags *flag.FlagSet, usage string, args []string) (names []string, err error) {
	flags.SetOutput(io.Discard)
	for len(args) > 0 {
		err := flags.Parse(args)
		if errors.Is(err, flag.ErrHelp) {
			fmt.Printf("Usage: gdkit %s %s\n\nFlags:\n", flags.Name(), usage)
			flags.VisitAll(printFlag)
			return nil, err
		}
		if err != nil {
			return nil, usageError{err}
		}
		rest := flags.Args()
		used := len(args) - len(rest)
		afterTerminator := used > 0 && args[used-1] == "--"
		if len(rest) == 0 || afterTerminator {
			return append(names, rest...), nil
		}
		names = append(names, rest[0])
		args = rest[1:]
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
