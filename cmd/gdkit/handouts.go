package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/site/compiler"
	"github.com/gdkit-go/gdkit/internal/site/editor"
	"github.com/gdkit-go/gdkit/internal/site/handout"
	"github.com/gdkit-go/gdkit/internal/site/playground"
)

const introduction = "Five university lectures, with every example run and every theorem checked. " +
	"You can move the controls, change any cell and run it, with no network and nothing installed."

func handouts(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("handouts", flag.ContinueOnError)
	out := flags.String("out", "handouts", "write the pages into `DIR`")
	noSolutions := flags.Bool("no-solutions", false, "leave out the solutions of the exercises")
	noCompiler := flags.Bool("no-compiler", false, "leave out the folder with which the pages run their cells")
	keepGoing := flags.Bool("keep-going", false, "write the pages even if a formula or an image is bad, with its source marked in its place")
	b, err := newBatch(flags, args)
	if err != nil {
		return err
	}
	if *out == "" {
		return misuse{errors.New("--out is empty; name a folder")}
	}
	set := handout.Set{Title: "Handouts", Notebooks: b.notebooks, Solutions: !*noSolutions, KeepGoing: *keepGoing}
	if err := set.Check(); err != nil {
		return unwritten(err)
	}
	builder := &compiler.Builder{Source: b.Source, Cache: b.Cache, Progress: os.Stderr}
	defer builder.Close()
	if !*noCompiler {
		b.Ran = builder.Note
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
	report, err := set.Write(*out)
	if err != nil {
		return unwritten(err)
	}
	for _, warning := range report.Warnings {
		fmt.Fprintln(os.Stderr, "gdkit: warning:", warning)
	}
	fmt.Println("Open", filepath.Join(*out, handout.IndexFile))
	if !*noCompiler {
		err = addCompiler(ctx, builder, *out, set.Solutions)
	}
	if err == nil && report.Faults != nil {
		return fmt.Errorf("%w\nThe pages are written, with the source of each of these marked in its place", report.Faults)
	}
	return err
}

// unwritten adds the way round the faults of a page.
func unwritten(err error) error {
	if _, ofPages := errors.AsType[handout.Faults](err); ofPages {
		return fmt.Errorf("%w\nNo page is written; --keep-going writes them, with the source of each of these marked in its place", err)
	}
	return err
}

// addCompiler only warns if it fails, since the pages are of use without it.
func addCompiler(ctx context.Context, builder *compiler.Builder, out string, solutions bool) error {
	fmt.Fprintln(os.Stderr, "The pages can be read now. Building what runs their cells; the first time, this takes a minute.")
	warnings, err := builder.Write(ctx, out, solutions)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	for _, warning := range warnings {
		fmt.Fprintln(os.Stderr, "gdkit: warning:", warning)
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "gdkit: warning: the pages are written, but cannot run their cells, since the compiler could not be built:\n%v\n", err)
	} else {
		fmt.Fprintf(os.Stderr, "The cells can be run now. Hand out %s with the pages.\n", filepath.Join(out, editor.Folder))
	}
	return nil
}
