package workcopy

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/copies"
)

// Name is the usual name of a copy's folder.
const Name = "gdkit-course"

// Find returns the folder of the user's copy, which need not exist yet. It is the one where the
// user is, or else the one in the home folder. A copy that lies in the clone is moved there,
// since git could delete it. The clone is empty if there is none.
func Find(clone string, out io.Writer) (string, error) {
	near, err := nearby(clone)
	if err != nil {
		return "", err
	}
	if near != "" && !Inside(near, clone) {
		return near, nil
	}
	dir, err := inHome(clone)
	if err != nil || near == "" {
		return dir, err
	}
	if err := move(near, dir, out); err != nil {
		return "", fmt.Errorf("cannot move your copy from %s to %s: %w\n"+
			"Each file is in one of the two; run this again, or open one of them with --dir",
			near, dir, err)
	}
	return dir, nil
}

// nearby returns a copy that is the working folder, lies in it, or lies at the top of the clone.
func nearby(clone string) (string, error) {
	here, err := os.Getwd()
	if err != nil {
		return "", err
	}
	places := []string{here, filepath.Join(here, Name)}
	if clone != "" {
		places = append(places, filepath.Join(clone, Name))
	}
	for _, place := range places {
		if filepath.Base(place) == Name && mayHoldCopy(place) {
			return filepath.EvalSymlinks(place)
		}
	}
	return "", nil
}

// inHome returns the copy's place in the home folder. It adds a number if the name is taken.
func inHome(clone string) (string, error) {
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("%w; choose a folder for your copy with --dir", err)
	}
	if Inside(filepath.Join(home, Name), clone) { // as on Binder
		home = filepath.Dir(clone)
	}
	dir := filepath.Join(home, Name)
	for n := 2; exists(dir) && (!mayHoldCopy(dir) || Inside(dir, clone)); n++ {
		dir = filepath.Join(home, fmt.Sprint(Name, "-", n))
	}
	return dir, nil
}

// Inside reports whether path, which need not exist, lies beneath the folder, wherever links lead.
func Inside(path, folder string) bool {
	folderInfo, err := os.Stat(folder)
	if err != nil {
		return false
	}
	for path != filepath.Dir(path) {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target
		}
		path = filepath.Dir(path)
		if info, _ := os.Stat(path); os.SameFile(info, folderInfo) {
			return true
		}
	}
	return false
}

// mayHoldCopy is false for something else that happens to have a copy's name.
func mayHoldCopy(dir string) bool {
	info, err := os.Stat(dir)
	if err != nil || !info.IsDir() {
		return false
	}
	return hasRecord(dir) || (!copies.IsHandedOut(dir) && !source.IsClone(dir))
}

func isOnlyHandedOut(dir string) bool { return copies.IsHandedOut(dir) && !hasRecord(dir) }

// IsCopyOrEmpty reports whether opening the folder should bring the course into it.
func IsCopyOrEmpty(dir string) bool {
	return !copies.IsHandedOut(dir) && (hasRecord(dir) || isEmpty(dir) || isFromFirstRelease(dir))
}

// isFromFirstRelease looks for most of that release's files, and for one of its solved notebooks
// as it was given. A folder that was handed out may have the same names, but not that.
func isFromFirstRelease(dir string) bool {
	released := firstRelease()
	if released.filesIn(dir) <= len(released.Files)/2 {
		return false
	}
	for name := range released.Files {
		content, _ := os.ReadFile(filepath.Join(dir, name)) // the student may have deleted it
		if released.isUntouched(name, content) &&
			slices.Contains(tagsOf(content), nbformat.Solution) {
			return true
		}
	}
	return false
}

// isEmpty is also true of a folder that is not there, or that holds only hidden files.
func isEmpty(dir string) bool {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	isVisible := func(entry fs.DirEntry) bool { return !isHidden(entry.Name()) }
	return !slices.ContainsFunc(entries, isVisible)
}

func isHidden(name string) bool { return strings.Contains("/"+name, "/.") }

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
