package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"sync"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/runner"
)

// maxParallel is the most notebooks that run at one time.
const maxParallel = 4

// A batch is a selection of notebooks to be run.
type batch struct {
	runner.Runner
	selection
}

func newBatch(flags *flag.FlagSet, args []string) (*batch, error) {
	b := &batch{}
	flags.DurationVar(&b.Limit, "timeout", 2*time.Minute,
		"stop a cell that runs for this `TIME`, such as 30s")
	if err := b.read(flags, args); err != nil {
		return nil, err
	}
	if b.Limit <= 0 {
		return nil, usageError{fmt.Errorf("--timeout is %v; it must be positive", b.Limit)}
	}
	b.Source = b.source
	b.Cache, _ = source.Cache() // without one, every cell is linked each time
	return b, nil
}

// runAll runs the notebooks in parallel, calls done on each that succeeds, and returns every
// failure.
func (b *batch) runAll(ctx context.Context, done func(*nbformat.Notebook) error) error {
	fmt.Fprintln(os.Stderr, "Compiling gdkit; the first time, this takes a minute.")
	if err := b.Warm(ctx); err != nil {
		return err
	}
	var workers sync.WaitGroup
	var mu sync.Mutex // it guards finished, and keeps the calls of done from overlapping
	finished := 0
	failures := make([]error, len(b.notebooks))
	slots := make(chan struct{}, min(runtime.GOMAXPROCS(0), maxParallel))
	for i, n := range b.notebooks {
		slots <- struct{}{}
		workers.Go(func() {
			defer func() { <-slots }()
			began := time.Now()
			err := b.Run(ctx, n)
			mu.Lock()
			defer mu.Unlock()
			failures[i] = errors.Join(err, ctx.Err())
			if ctx.Err() != nil {
				return
			}
			outcome := "failed"
			if err == nil {
				outcome = fmt.Sprintf("%.1f s", time.Since(began).Seconds())
				failures[i] = done(n)
			}
			finished++
			fmt.Fprintf(os.Stderr, "[%d/%d] %s: %s\n", finished, len(b.notebooks), n.Name(), outcome)
		})
	}
	workers.Wait()
	return errors.Join(failures...)
}
