package copies

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

// A Report is what [Folder.Write] did.
type Report struct {
	Written, Removed []string
	Warnings         []error
}

// Dirs returns the folders that will be written into.
func (f *Folder) Dirs() []string {
	dirs := map[string]bool{f.dir: true}
	for file := range f.contents {
		dirs[filepath.Dir(f.diskPath(file))] = true
	}
	return slices.Sorted(maps.Keys(dirs))
}

// Write writes the files, and removes those that came with the notebooks before and come with no
// notebook now. Unless replace is set, it changes nothing if a file that differs is in the way.
func (f *Folder) Write(replace bool) (report Report, err error) {
	files := slices.Sorted(maps.Keys(f.contents))
	if err := f.checkConflicts(files, replace); err != nil {
		return report, err
	}
	report.Warnings = f.warnings
	if err := f.removeStale(&report); err != nil {
		return report, err
	}
	f.record.update(f.contents)
	// The record comes first, so that an interrupted build leaves no file that it does not list.
	if err := f.record.write(f.dir); err != nil {
		return report, err
	}
	for _, file := range files {
		if err := safefile.WriteAll(f.diskPath(file), f.contents[file]); err != nil {
			return report, err
		}
		report.Written = append(report.Written, f.diskPath(file))
	}
	return report, nil
}

// checkConflicts returns an error for the first of the files that may not be overwritten.
func (f *Folder) checkConflicts(files []string, replace bool) error {
	for _, file := range files {
		path := f.diskPath(file)
		existing, err := os.ReadFile(path)
		if err != nil || bytes.Equal(existing, f.contents[file]) {
			continue
		}
		if f.isSource(file) {
			return fmt.Errorf("%s is one of the originals; give --out another folder", path)
		}
		if !replace {
			return fmt.Errorf("%s is there already, and differs; --replace replaces it", path)
		}
	}
	return nil
}

func (f *Folder) isSource(file string) bool {
	info, err := os.Stat(f.diskPath(file))
	isSame := func(source os.FileInfo) bool { return os.SameFile(source, info) }
	return err == nil && slices.ContainsFunc(f.sources, isSame)
}

// removeStale removes the files that are no longer handed out. It leaves one that someone has
// changed, since that may be their work.
func (f *Folder) removeStale(report *Report) error {
	for _, file := range slices.Sorted(maps.Keys(f.previous)) {
		existing, err := os.ReadFile(f.diskPath(file))
		if err != nil || f.record.lists(file) || f.isSource(file) {
			continue
		}
		if digest(existing) != f.previous[file] {
			warning := fmt.Errorf("%s is no longer handed out, but it stays, "+
				"since it is not as gdkit wrote it; delete it yourself", f.diskPath(file))
			report.Warnings = append(report.Warnings, warning)
			continue
		}
		if err := os.Remove(f.diskPath(file)); err != nil {
			return err
		}
		report.Removed = append(report.Removed, f.diskPath(file))
		for dir := filepath.Dir(file); dir != "."; dir = filepath.Dir(dir) {
			os.Remove(f.diskPath(dir)) // it fails unless the folder is empty
		}
	}
	return nil
}
