// Package compiler writes the folder with which a handout compiles and runs its
// cells: Go's own compiler and linker as WebAssembly, and the packages that cells import.
package compiler

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/editor"
)

// A Builder records what each notebook needs as it is run, and then writes the folder.
type Builder struct {
	Source   string // the folder of gdkit's module
	Cache    string // a folder in which to cache the parts between runs, if any
	Progress io.Writer

	mutex   sync.Mutex
	modules []*module
	failure error // of Record, for Write to report
}

// Close deletes the copies of the notebooks' modules.
func (b *Builder) Close() {
	for _, m := range b.modules {
		m.remove()
	}
}

// Write puts the folder in dir, beside the pages of the notebooks. A problem with one notebook
// does not stop the rest, and is returned as a warning.
func (b *Builder) Write(
	ctx context.Context, dir string, data publish.Declarations,
) (warnings []error, err error) {
	if b.failure != nil {
		return nil, b.failure
	}
	f := newFolder(dir, b.Cache)

	var t tools
	err = b.stage(1, "Go's compiler and linker", func() (err error) {
		t, err = f.addTools(ctx, b.Source)
		return err
	})
	if err != nil {
		return nil, err
	}

	err = b.stage(2, "the packages that cells import", func() error {
		for _, m := range b.modules {
			warnings = append(warnings, f.addPages(ctx, m, t, data)...)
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

	defer trimCache(f.cache)
	return warnings, b.stage(3, "packing them", func() error {
		if err := f.writeLicences(t.goRoot); err != nil {
			return err
		}
		return f.write(ctx)
	})
}

// addPages adds a module's packages, and a manifest for each notebook that uses the module.
func (f *folder) addPages(
	ctx context.Context, m *module, t tools, data publish.Declarations,
) (warnings []error) {
	library, warnings, err := f.addLibrary(ctx, m, t)
	for _, n := range m.notebooks {
		if err != nil {
			warning := fmt.Errorf("the page of %s cannot run its cells: %w", n.Path, err)
			warnings = append(warnings, warning)
			continue
		}
		f.pages[editor.Script(n)] = manifest{
			Format:  manifestFormat,
			Version: editor.Version(),
			Script:  t.script,
			Kernel:  t.kernel,
			Library: library,
			Files:   f.addData(data[n]),
		}
	}
	return warnings
}

// stage prints what is being done, and then the elapsed time at intervals until it is finished.
func (b *Builder) stage(number int, what string, work func() error) error {
	fmt.Fprintf(b.Progress, "[%d/3] %s\n", number, what)
	began := time.Now()
	done := make(chan error)
	go func() { done <- work() }()
	tick := time.Tick(15 * time.Second)
	for {
		select {
		case err := <-done:
			return err
		case <-tick:
			fmt.Fprintf(b.Progress, "      %.0f s so far\n", time.Since(began).Seconds())
		}
	}
}
