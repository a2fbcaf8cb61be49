package workcopy

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// An original is a file of the course. In a clone, someone may have worked on it there.
type original struct {
	name              string
	onDisk, published []byte // published is nil for a file that git does not know
	changed           bool   // git knows it, and it differs
}

func (o original) isDamagedNotebook() bool {
	if filepath.Ext(o.name) != ".ipynb" || o.published == nil {
		return false
	}
	return !json.Valid(bytes.TrimPrefix(o.published, []byte("\ufeff")))
}

// git returns what git prints in the folder dir. With no git or no clone it returns nothing, and
// then every file counts as published.
func git(dir string, args ...string) []byte {
	output, _ := exec.Command("git", append([]string{"-C", dir}, args...)...).Output()
	return output
}

// gitPaths is for a git command with the flag -z. Its last path is always empty.
func gitPaths(dir string, args ...string) []string {
	return strings.Split(string(git(dir, args...)), "\x00")
}

// readOriginals reads the course's files, but not the copy if that is among them. It also lists
// the files that git tracks, since one that was deleted in the clone is still part of the course.
func readOriginals(course, copyDir string) (all []original, committed []string, err error) {
	committed = gitPaths(course, "ls-tree", "-r", "-z", "--name-only", "HEAD")
	changed := gitPaths(course, "diff", "-z", "--name-only", "--no-renames", "--relative", "HEAD")
	nothingTracked := committed[0] == ""
	copyInfo, _ := os.Stat(copyDir)
	err = fs.WalkDir(os.DirFS(course), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, _ := os.Stat(filepath.Join(course, name))
		hidden := name != "." && entry.Name()[0] == '.'
		switch {
		case entry.IsDir() && (hidden || os.SameFile(info, copyInfo)):
			return fs.SkipDir
		case info == nil || !info.Mode().IsRegular() || hidden:
			return nil
		}
		o := original{name: name}
		o.onDisk, err = os.ReadFile(filepath.Join(course, name))
		if err != nil {
			return err
		}
		tracked := slices.Contains(committed, name)
		switch {
		case tracked && slices.Contains(changed, name):
			o.published = git(course, "show", "HEAD:./"+name)
			o.changed = true
		case tracked || nothingTracked:
			o.published = o.onDisk
		}
		all = append(all, o)
		return nil
	})
	return all, committed, err
}
