package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/solutions"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/compiler"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/editor"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/handout"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/playground"
)

const introduction = "Five university lectures, with every example run and every theorem " +
	"checked. You can move the controls, change any cell and run it, " +
	"with no network and nothing installed."

// A site is one build of the handouts.
type site struct {
	publishing
	*batch
	set      handout.Set
	declared publish.Declarations
	builder  *compiler.Builder // nil if the compiler is left out
}

func handouts(ctx context.Context, args []string) (err error) {
	flags := flag.NewFlagSet("handouts", flag.ContinueOnError)
	var s site
	s.addFlags(flags, "handouts")
	noCompiler := flags.Bool("no-compiler", false,
		"leave out the folder with which the pages run their cells")
	keepGoing := flags.Bool("keep-going", false,
		"write the pages even if a formula or an image is bad, with its source marked in its place")
	s.batch, err = newBatch(flags, args)
	if err != nil {
		return err
	}
	if err := s.check(s.notebooks); err != nil {
		return err
	}
	s.set = handout.Set{Notebooks: s.notebooks, Solutions: !s.noSolutions, KeepGoing: *keepGoing}
	if err := s.set.Check(); err != nil {
		return suggestKeepGoing(err)
	}
	if !*noCompiler {
		if err := compiler.CheckReplaceable(s.out, s.notebooks); err != nil {
			return err
		}
		s.builder = &compiler.Builder{Source: s.Source, Cache: s.Cache, Progress: os.Stderr}
		defer s.builder.Close()
		s.Ran = s.builder.Record
	}

	began := time.Now()
	if err := s.runAll(ctx, func(*nbformat.Notebook) error { return nil }); err != nil {
		return err
	}
	if s.noSolutions {
		if err := solutions.Answered(s.notebooks...); err != nil {
			return err
		}
	}
	// This follows the run, since a cell may make a declared file.
	s.declared, err = publish.Declared(s.notebooks, s.files)
	if err != nil {
		return err
	}
	s.set.Undeclared = warnUndeclared(s.notebooks, s.declared, began)
	if s.wholeCourse {
		s.set.Title = "Gradient descent in Go"
		s.set.Introduction = introduction
		s.addPlayground(ctx)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	folders := append(compiler.Folders(s.out), s.out)
	return withDraftCleanup(folders, func() error { return s.write(ctx) })
}

// addPlayground only warns if it fails, since the other pages are of use without it.
func (s *site) addPlayground(ctx context.Context) {
	fmt.Fprintln(os.Stderr, "Compiling the playground.")
	page, err := playground.Build(ctx, s.Source)
	if err == nil {
		s.set.Extras = []handout.Extra{page}
	} else if ctx.Err() == nil {
		warn(fmt.Errorf("%w\nThe other pages are written without it", err))
	}
}

func (s *site) write(ctx context.Context) error {
	report, err := s.set.Write(s.out)
	if err != nil {
		return suggestKeepGoing(err)
	}
	warn(report.Warnings...)
	if s.noSolutions && report.KeptSolutions != nil {
		warn(fmt.Errorf("%s also holds pages of an earlier build, which have solutions: %s",
			s.out, strings.Join(report.KeptSolutions, ", ")))
	}
	warnings, err := compiler.RenewData(ctx, s.out, s.declared)
	if err != nil {
		return err
	}
	warn(warnings...)
	fmt.Println("Open", filepath.Join(s.out, handout.IndexFile))
	if s.builder != nil {
		err = s.addCompiler(ctx)
	}
	if err == nil && report.Faults != nil {
		return fmt.Errorf("%w\nThe pages are written, "+
			"with the source of each of these marked in its place", report.Faults)
	}
	return err
}

// suggestKeepGoing adds advice to an error that --keep-going would get past.
func suggestKeepGoing(err error) error {
	if _, ofPages := errors.AsType[handout.Faults](err); ofPages {
		return fmt.Errorf("%w\nNo page is written; --keep-going writes them, "+
			"with the source of each of these marked in its place", err)
	}
	return err
}

// addCompiler only warns if it fails, since the pages are of use without it.
func (s *site) addCompiler(ctx context.Context) error {
	fmt.Fprintln(os.Stderr, "The pages can be read now. "+
		"Building what runs their cells; the first time, this takes a minute.")
	warnings, err := s.builder.Write(ctx, s.out, s.declared)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	warn(warnings...)
	if err != nil {
		warn(fmt.Errorf("the pages are written, but cannot run their cells, "+
			"since the compiler could not be built:\n%w", err))
		return nil
	}
	for _, n := range s.notebooks {
		for _, name := range slices.Sorted(maps.Keys(s.declared[n])) {
			fmt.Fprintf(os.Stderr, "      with %s, for %s\n", name, n.Name())
		}
	}
	folder := filepath.Join(s.out, editor.Folder)
	fmt.Fprintf(os.Stderr, "The cells can be run now. Hand out %s with the pages.\n", folder)
	return nil
}
