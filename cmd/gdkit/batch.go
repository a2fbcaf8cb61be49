package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/runner"
)

// A choice is the notebooks that a command was given.
type choice struct {
	notebooks []*nbformat.Notebook
	course    bool   // none was named
	source    string // gdkit's own
	inClone   bool
}

func (c *choice) read(flags *flag.FlagSet, args []string) error {
	names, err := parse(flags, "[flags] [NOTEBOOK...]", args)
	if err != nil {
		return err
	}
	if c.source, c.inClone, err = source.Find(); err != nil {
		return err
	}
	if c.course = len(names) == 0; c.course {
		names = []string{shortPath(filepath.Join(c.source, "notebooks"))}
	}
	for _, name := range names {
		paths := []string{name}
		if info, err := os.Stat(name); err == nil && info.IsDir() {
			if paths, err = source.Notebooks(name); err != nil {
				return err
			}
		}
		for _, path := range paths {
			n, err := nbformat.Read(path)
			if err != nil {
				return err
			}
			c.notebooks = append(c.notebooks, n)
		}
	}
	return nil
}

// A batch is notebooks to be run.
type batch struct {
	runner.Runner
	choice
}

func newBatch(flags *flag.FlagSet, args []string) (*batch, error) {
	b := &batch{}
	flags.DurationVar(&b.Limit, "timeout", 2*time.Minute, "stop a cell that runs for this `TIME`, such as 30s")
	if err := b.read(flags, args); err != nil {
		return nil, err
	}
	if b.Limit <= 0 {
		return nil, misuse{fmt.Errorf("--timeout is %v; it must be positive", b.Limit)}
	}
	b.Source = b.source
	b.Cache, _ = source.Cache() // without one, every cell is linked each time
	return b, nil
}

// shortPath returns path from the working folder, if it lies inside that.
func shortPath(path string) string {
	if here, err := os.Getwd(); err == nil {
		if relative, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(relative) {
			return relative
		}
	}
	return path
}

// runAll runs the notebooks side by side, calls done on each that succeeds, and returns every failure.
func (b *batch) runAll(ctx context.Context, done func(*nbformat.Notebook) error) error {
	fmt.Fprintln(os.Stderr, "Compiling gdkit; the first time, this takes a minute.")
	if err := b.Warm(ctx); err != nil {
		return err
	}
	var workers sync.WaitGroup
	var turn sync.Mutex
	finished, failures := 0, make([]error, len(b.notebooks))
	slots := make(chan struct{}, min(runtime.GOMAXPROCS(0), 4))
	for i, n := range b.notebooks {
		slots <- struct{}{}
		workers.Go(func() {
			defer func() { <-slots }()
			began := time.Now()
			err := b.Run(ctx, n)
			turn.Lock()
			defer turn.Unlock()
			if failures[i] = errors.Join(err, ctx.Err()); ctx.Err() != nil {
				return
			}
			outcome := "failed"
			if err == nil {
				outcome, failures[i] = fmt.Sprintf("%.1f s", time.Since(began).Seconds()), done(n)
			}
			finished++
			fmt.Fprintf(os.Stderr, "[%d/%d] %s: %s\n", finished, len(b.notebooks), n.Name(), outcome)
		})
	}
	workers.Wait()
	return errors.Join(failures...)
}
