package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/lab/workcopy"
)

func copyCourse(args []string) error {
	flags := flag.NewFlagSet("course", flag.ContinueOnError)
	dir := flags.String("dir", "", "keep your copy in `DIR`, in place of ~/"+workcopy.Name)
	names, err := parse(flags, "[flags]", args)
	if err != nil {
		return err
	}
	if len(names) > 0 {
		err := fmt.Errorf("course takes only flags, not %q; a folder goes after --dir", names[0])
		return usageError{err}
	}
	module, inClone, err := source.Find(gdkit.Source)
	if err != nil {
		return err
	}
	_, err = updateCopy(module, inClone, *dir)
	return err
}

// folderToOpen brings a copy of the course up to date, and leaves any other folder as it is.
func folderToOpen(module string, inClone bool, chosen string) (string, error) {
	if chosen == "" || workcopy.IsCopyOrEmpty(chosen) {
		return updateCopy(module, inClone, chosen)
	}
	dir, err := filepath.Abs(chosen)
	if err != nil {
		return "", err
	}
	if _, err := os.ReadDir(dir); err != nil {
		return "", fmt.Errorf("--dir takes a folder: %w", err)
	}
	fmt.Printf("Opening %s as it is, since it is not a copy of the course.\n", dir)
	return dir, nil
}

// updateCopy brings the user's copy of the course up to date, and returns its folder.
func updateCopy(module string, inClone bool, chosen string) (dir string, err error) {
	clone := ""
	if inClone {
		clone = module
	}
	if chosen == "" {
		dir, err = workcopy.Find(clone, os.Stdout)
	} else {
		dir, err = filepath.Abs(chosen)
	}
	if err != nil {
		return "", err
	}
	fmt.Println("Your copy of the course is in", dir)
	if workcopy.Inside(dir, clone) {
		warn(errors.New(`that is inside the clone, where "git clean" can delete it`))
	}
	return dir, withDraftCleanup([]string{dir}, func() error {
		return workcopy.Update(filepath.Join(module, "notebooks"), dir, os.Stdout)
	})
}
