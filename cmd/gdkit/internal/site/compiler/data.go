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

// addData adds a part for each data file, and returns the names of the parts by those of the files.
func (f *folder) addData(files publish.Files) map[string]string {
	parts := map[string]string{}
	for name, content := range files {
		part := partName(string(content))
		parts[name] = part
		f.data[part] = packed(content)
	}
	return parts
}

// RenewData updates the data files of pages that have just been written into dir. If an earlier
// build left them a compiler's folder, that gets their declared files and loses any other. So a
// file is withdrawn even if no compiler is built this time. The warnings name the pages of an
// earlier format whose files could not be withdrawn.
func RenewData(
	ctx context.Context, dir string, data publish.Declarations,
) (warnings []error, err error) {
	f := newFolder(dir, "")
	earlier := readManifests(f.dir)
	for n, files := range data {
		file := editor.Script(n)
		m, found := earlier[file]
		delete(earlier, file)
		if !found {
			continue
		}
		if m.Version != editor.Version() { // the new page cannot use it
			err = errors.Join(err, os.Remove(filepath.Join(f.dir, file)))
			continue
		}
		m.Files = f.addData(files)
		f.pages[file] = m
	}
	err = errors.Join(err, f.write(ctx))
	if err != nil {
		return nil, err
	}
	for _, file := range slices.Sorted(maps.Keys(earlier)) {
		m := earlier[file]
		if m.Format < manifestFormat && len(m.Files) > 0 && f.hasPageFor(file) {
			names := strings.Join(slices.Sorted(maps.Keys(m.Files)), ", ")
			page := filepath.Join(dir, pageOf(file))
			warning := fmt.Errorf("%s is from an earlier gdkit, and still hands out %s; "+
				"rebuild it, or delete it and build again", page, names)
			warnings = append(warnings, warning)
		}
	}
	return warnings, nil
}
