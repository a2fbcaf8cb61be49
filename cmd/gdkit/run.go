package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/solutions"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

func run(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("run", flag.ContinueOnError)
	write := flags.Bool("write", false,
		"store the outputs in the notebooks, in place of printing them")
	solved := flags.Bool("solutions", false,
		"run each exercise with its solution, and fail unless it is told \"correct\"")
	b, err := newBatch(flags, args)
	switch {
	case err != nil:
		return err
	case *solved && *write:
		return usageError{errors.New("--write with --solutions " +
			"would store the solutions' outputs under the starters")}
	case *solved:
		for _, n := range b.notebooks {
			solutions.Paste(n)
		}
		return b.runAll(ctx, func(n *nbformat.Notebook) error {
			return errors.Join(printOutputs(n), solutions.Verify(n))
		})
	case !*write:
		return b.runAll(ctx, printOutputs)
	case b.wholeCourse && !b.inClone:
		return usageError{errors.New("outside a clone, --write needs the names of notebooks")}
	}
	return b.runAll(ctx, store)
}

func printOutputs(n *nbformat.Notebook) error {
	for _, cell := range n.Cells {
		if len(cell.Outputs) > 0 {
			fmt.Printf("── %s, cell %d ──\n", n.Name(), cell.Number)
		}
		for _, output := range cell.Outputs {
			fmt.Println(strings.TrimRight(output.Plain(), "\n"))
		}
	}
	return nil
}

// store saves the outputs. It keeps only the first frame of each widget, so that a notebook stays
// small.
func store(n *nbformat.Notebook) error {
	for _, cell := range n.Cells {
		for _, output := range cell.Outputs {
			if html, ok := output.Data["text/html"]; ok {
				still, _ := view.CutFrames(string(html))
				output.Data["text/html"] = nbformat.Text(still)
			}
		}
	}
	return withDraftCleanup([]string{filepath.Dir(n.Path)}, n.Save)
}
