package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/site/handout"
	"github.com/gdkit-go/gdkit/internal/site/playground"
)

const introduction = "Five university lectures, with every example run and every theorem checked. " +
	"Each number and figure on these pages was computed when they were built, and the controls work with no network."

func handouts(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("handouts", flag.ContinueOnError)
	out := flags.String("out", "handouts", "write the pages into `DIR`")
	noSolutions := flags.Bool("no-solutions", false, "leave out the solutions of the exercises")
	b, err := newBatch(flags, args)
	if err != nil {
		return err
	}
	if *out == "" {
		return misuse{errors.New("--out is empty; name a folder")}
	}
	set := handout.Set{Title: "Handouts", Notebooks: b.notebooks, Solutions: !*noSolutions}
	if err := set.Check(); err != nil {
		return err
	}
	if err := b.runAll(ctx, func(*nbformat.Notebook) error { return nil }); err != nil {
		return err
	}
	if b.course {
		fmt.Fprintln(os.Stderr, "Compiling the playground.")
		page, err := playground.Build(ctx, b.Source)
		if err != nil {
			return err
		}
		set.Title, set.Introduction, set.Extras = "Gradient descent in Go", introduction, []handout.Extra{page}
	}
	if err := set.Write(*out); err != nil {
		return err
	}
	fmt.Println("Open", filepath.Join(*out, handout.IndexFile))
	return nil
}
