package main

import (
	"errors"
	"flag"
	"os"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/handout"
)

func export(args []string) error {
	flags := flag.NewFlagSet("export", flag.ContinueOnError)
	trust := flags.Bool("trust", false, "keep the scripts in the outputs, so that widgets move")
	names, err := parse(flags, "[flags] NOTEBOOK >PAGE.html", args)
	if err != nil {
		return err
	}
	if len(names) != 1 {
		return usageError{errors.New("export takes one notebook, and prints its page")}
	}
	n, err := nbformat.Read(names[0])
	if err != nil {
		return err
	}
	page, warnings, err := handout.Export(n, *trust)
	if err != nil {
		return err
	}
	warn(warnings...)
	_, err = os.Stdout.Write(page)
	return err
}
