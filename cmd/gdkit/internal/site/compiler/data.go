package compiler

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/editor"
)

// addData returns the parts of the files, by name.
func (f *folder) addData(files publish.Files) map[string]string {
	parts := map[string]string{}
	for name, content := range files {
		parts[name] = partName(string(content))
		f.data[parts[name]] = packed(content)
	}
	return parts
}

// RenewData is for pages that have just been written into dir. If an earlier build left them a
// compiler's folder, that gets their declared files and loses any other. So a file is withdrawn
// even if no compiler is built this time. The warnings are of pages that the rule does not reach.
func RenewData(ctx context.Context, dir string, data publish.Declarations) (warnings []error, err error) {
	f := newFolder(dir, "")
	earlier := readManifests(f.dir)
	for n, files := range data {
		file := editor.Script(n)
		m, found := earlier[file]
		delete(earlier, file)
		switch {
		case !found:
		case m.Version == editor.Version():
			m.Files = f.addData(files)
			f.pages[file] = m
		default: // the new page cannot use it
			err = errors.Join(err, os.Remove(filepath.Join(f.dir, file)))
		}
	}
	if err = errors.Join(err, f.write(ctx)); err != nil {
		return nil, err
	}
	for _, file := range slices.Sorted(maps.Keys(earlier)) {
		m := earlier[file]
		if m.Format < manifestFormat && len(m.Files) > 0 && f.hasPageFor(file) {
			names := strings.Join(slices.Sorted(maps.Keys(m.Files)), ", ")
			warnings = append(warnings, fmt.Errorf("%s is from an earlier gdkit, and still hands out %s; "+
				"rebuild it, or delete it and build again",
				filepath.Join(dir, pageOf(file)), names))
		}
	}
	return warnings, nil
}
