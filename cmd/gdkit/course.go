package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/internal/lab/workcopy"
)

const courseCopy = "gdkit-course"

func copyCourse(args []string) error {
	flags := flag.NewFlagSet("course", flag.ContinueOnError)
	dir := flags.String("dir", "", "keep your copy in `DIR`, in place of "+courseCopy)
	if names, err := parse(flags, "[flags]", args); err != nil {
		return err
	} else if len(names) > 0 {
		return misuse{fmt.Errorf("course takes only flags, not %q; a folder goes after --dir", names[0])}
	}
	module, inClone, err := source.Find()
	if err == nil {
		_, err = updateCopy(module, inClone, *dir)
	}
	return err
}

// updateCopy returns the folder of the user's copy of the course. Unless one is chosen, it is
// at the top of the clone that the user is in, or else in the working folder, or it is that folder.
func updateCopy(module string, inClone bool, chosen string) (string, error) {
	if chosen == "" {
		chosen = courseCopy
		here, _ := os.Getwd() // if it fails, so does Abs
		if within, _ := filepath.Rel(module, here); filepath.Base(here) == courseCopy {
			chosen = here
		} else if inClone && filepath.IsLocal(within) {
			chosen = filepath.Join(module, courseCopy)
		}
	}
	dir, err := filepath.Abs(chosen)
	if err != nil {
		return "", err
	}
	fmt.Println("Your copy of the course is in", dir)
	return dir, leavingNoDrafts([]string{dir}, func() error {
		return workcopy.Update(filepath.Join(module, "notebooks"), dir, os.Stdout)
	})
}
