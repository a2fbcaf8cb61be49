// Package compiler writes the folder with which a handout compiles and runs its
// cells: Go's own compiler and linker as WebAssembly, and the packages that cells import.
package compiler

import (
	"context"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/editor"
)

// A Builder learns what each notebook needs as it is run, and then writes the folder.
type Builder struct {
	Source   string // the folder of gdkit's module
	Cache    string // a folder in which to keep the parts between runs, if any
	Progress io.Writer

	mutex   sync.Mutex
	modules []*module
	failure error // of Note, for Write to report
}

// Close deletes the copies of the notebooks' modules.
func (b *Builder) Close() {
	for _, m := range b.modules {
		m.remove()
	}
}

// Write puts the folder in dir, beside the pages of the notebooks. What one
// notebook lacks does not stop the rest, and is returned as a warning.
func (b *Builder) Write(ctx context.Context, dir string, data publish.Declarations) (warnings []error, err error) {
	if b.failure != nil {
		return nil, b.failure
	}
	f := newFolder(dir, b.Cache)
	var t tools
	if err := b.stage(1, "Go's compiler and linker", func() error { return t.find(ctx, b.Source, f) }); err != nil {
		return nil, err
	}
	err = b.stage(2, "the packages that cells import", func() error {
		for _, m := range b.modules {
			library, lacking, err := m.library(ctx, t, f)
			warnings = append(warnings, lacking...)
			for _, n := range m.notebooks {
				if err != nil {
					warnings = append(warnings, fmt.Errorf("the page of %s cannot run its cells: %w", n.Path, err))
					continue
				}
				f.pages[editor.Script(n)] = manifest{
					Format: manifestFormat, Version: editor.Version(),
					Script: t.script, Kernel: t.kernel, Library: library, Files: f.addData(data[n]),
				}
			}
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	for file, m := range f.pages {
		m.Parts = slices.Sorted(maps.Keys(f.parts))
		f.pages[file] = m
	}
	defer clearStale(f.cache)
	return warnings, b.stage(3, "packing them", func() error {
		licences, err := f.licences(t.root)
		if err != nil {
			return err
		}
		if err := update(filepath.Join(f.dir, licenceFile), []byte(licences)); err != nil {
			return err
		}
		return f.write(ctx)
	})
}

// stage says what is being done, and now and then that it still is.
func (b *Builder) stage(number int, what string, work func() error) error {
	fmt.Fprintf(b.Progress, "[%d/3] %s\n", number, what)
	done, began := make(chan error), time.Now()
	go func() { done <- work() }()
	for tick := time.Tick(15 * time.Second); ; {
		select {
		case err := <-done:
			return err
		case <-tick:
			fmt.Fprintf(b.Progress, "      %.0f s so far\n", time.Since(began).Seconds())
		}
	}
}
