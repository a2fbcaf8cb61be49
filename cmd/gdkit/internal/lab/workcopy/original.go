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

// readOriginals passes over the copy, if that is among them. It also lists the files that git
// knows, since one that was deleted in the clone is still part of the course.
func readOriginals(course, copyDir string) (all []original, committed []string, err error) {
	git := func(args ...string) []byte {
		output, _ := exec.Command("git", append([]string{"-C", course}, args...)...).Output() // with no git or no clone, all counts as published
		return output
	}
	list := func(args ...string) []string { return strings.Split(string(git(args...)), "\x00") }
	committed, changed := list("ls-tree", "-r", "-z", "--name-only", "HEAD"), list("diff", "-z", "--name-only", "--no-renames", "--relative", "HEAD")
	copyInfo, _ := os.Stat(copyDir)
	err = fs.WalkDir(os.DirFS(course), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, _ := os.Stat(filepath.Join(course, name))
		switch {
		case entry.IsDir() && (name != "." && entry.Name()[0] == '.' || os.SameFile(info, copyInfo)):
			return fs.SkipDir
		case info == nil || !info.Mode().IsRegular() || entry.Name()[0] == '.':
			return nil
		}
		o := original{name: name}
		if o.onDisk, err = os.ReadFile(filepath.Join(course, name)); err != nil {
			return err
		}
		switch known := slices.Contains(committed, name); {
		case known && slices.Contains(changed, name):
			o.published, o.changed = git("show", "HEAD:./"+name), true
		case known || committed[0] == "":
			o.published = o.onDisk
		}
		all = append(all, o)
		return nil
	})
	return all, committed, err
}
