package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/solutions"
)

// publishing is the flags and the steps that handouts and notebooks share.
type publishing struct {
	out         string
	noSolutions bool
	files       []string
}

func (p *publishing) addFlags(flags *flag.FlagSet, out string) {
	flags.StringVar(&p.out, "out", out, "write into `DIR`")
	flags.BoolVar(&p.noSolutions, "no-solutions", false,
		"leave out the solutions, in place of folding them")
	const usage = "hand out the file or folder at this `PATH` from the notebook; may be repeated"
	flags.Func("file", usage, func(path string) error {
		if path == "" {
			return errors.New("name a file")
		}
		p.files = append(p.files, path)
		return nil
	})
}

// check rejects what must not be handed out, as far as that is known before a run.
func (p *publishing) check(notebooks []*nbformat.Notebook) error {
	if p.out == "" {
		return usageError{errors.New("--out is empty; name a folder")}
	}
	for _, n := range notebooks {
		warn(publish.Unrunnable(n)...)
	}
	if p.noSolutions {
		return solutions.Untagged(notebooks...)
	}
	return nil
}

// warnUndeclared says how to declare each file that a cell names and students will not have.
func warnUndeclared(
	notebooks []*nbformat.Notebook, declared publish.Declarations, since time.Time,
) []publish.Mention {
	var all []publish.Mention
	for _, n := range notebooks {
		all = append(all, publish.Undeclared(n, declared[n], since)...)
	}
	for _, mention := range all {
		warn(mention.Advice())
	}
	return all
}

func warn[E error](warnings ...E) {
	for _, warning := range warnings {
		fmt.Fprintln(os.Stderr, "gdkit: warning:", warning)
	}
}
