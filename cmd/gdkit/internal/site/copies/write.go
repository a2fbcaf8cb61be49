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
		dirs[filepath.Dir(f.onDisk(file))] = true
	}
	return slices.Sorted(maps.Keys(dirs))
}

// Write also removes what the notebooks came with before, and no notebook does now.
// It changes nothing if a file that differs is in the way, unless that is to be replaced.
func (f *Folder) Write(replace bool) (report Report, err error) {
	files := slices.Sorted(maps.Keys(f.contents))
	for _, file := range files {
		there, err := os.ReadFile(f.onDisk(file))
		switch {
		case err != nil || bytes.Equal(there, f.contents[file]):
		case f.isSource(file):
			return report, fmt.Errorf("%s is one of the originals; give --out another folder", f.onDisk(file))
		case !replace:
			return report, fmt.Errorf("%s is there already, and differs; --replace replaces it", f.onDisk(file))
		}
	}
	report.Warnings = f.warnings
	if err := f.withdraw(&report); err != nil {
		return report, err
	}
	f.record.update(f.contents)
	// The record comes first, so that an interrupted build leaves no file that it does not list.
	if err := f.record.write(f.dir); err != nil {
		return report, err
	}
	for _, file := range files {
		if err := safefile.WriteAll(f.onDisk(file), f.contents[file]); err != nil {
			return report, err
		}
		report.Written = append(report.Written, f.onDisk(file))
	}
	return report, nil
}

func (f *Folder) isSource(file string) bool {
	info, err := os.Stat(f.onDisk(file))
	isSame := func(source os.FileInfo) bool { return os.SameFile(source, info) }
	return err == nil && slices.ContainsFunc(f.sources, isSame)
}

// withdraw leaves a file that someone has changed, since that may be their work.
func (f *Folder) withdraw(report *Report) error {
	for _, file := range slices.Sorted(maps.Keys(f.earlier)) {
		there, err := os.ReadFile(f.onDisk(file))
		if err != nil || f.record.lists(file) || f.isSource(file) {
			continue
		}
		if digest(there) != f.earlier[file] {
			report.Warnings = append(report.Warnings,
				fmt.Errorf("%s is no longer handed out, but it stays, "+
					"since it is not as gdkit wrote it; delete it yourself", f.onDisk(file)))
			continue
		}
		if err := os.Remove(f.onDisk(file)); err != nil {
			return err
		}
		report.Removed = append(report.Removed, f.onDisk(file))
		for dir := filepath.Dir(file); dir != "."; dir = filepath.Dir(dir) {
			os.Remove(f.onDisk(dir)) // it fails unless the folder is empty
		}
	}
	return nil
}
