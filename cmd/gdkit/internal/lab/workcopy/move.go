package workcopy

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// move takes a copy to another folder, which may hold a copy too, and leaves a link in its place.
func move(from, to string, out io.Writer) error {
	c := &workCopy{dir: to, out: out}
	c.report.add(`Moved your copy from %s to %s, where "git clean" cannot delete it.`,
		plainName(from), plainName(to))
	renamed := false
	if !exists(to) {
		err := os.Rename(from, to) // it fails if the two are on different disks
		renamed = err == nil
	}
	if !renamed {
		if err := c.merge(from); err != nil {
			return err
		}
	}
	// With the link, a JupyterLab that is still running can save. Some file systems have no links.
	_ = os.Symlink(to, from)
	return c.report.printAndSave(to, out)
}

// merge brings in every file of another copy. It deletes that copy only once all are here.
func (c *workCopy) merge(from string) (err error) {
	theirs, err := readRecord(from)
	if err != nil {
		return err
	}
	c.record, err = readRecord(c.dir)
	if err != nil {
		return err
	}
	err = fs.WalkDir(os.DirFS(from), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == recordName:
			return err
		case entry.IsDir():
			return os.MkdirAll(c.path(name), 0o777)
		case entry.Type() == fs.ModeSymlink:
			return c.mergeLink(filepath.Join(from, name), name)
		case entry.Type().IsRegular():
			return c.mergeFile(filepath.Join(from, name), name, theirs)
		}
		return nil // a pipe or a socket holds nothing
	})
	if err := errors.Join(err, c.record.write(c.dir)); err != nil {
		return err
	}
	return os.RemoveAll(from)
}

func (c *workCopy) mergeLink(source, name string) error {
	target, err := os.Readlink(source)
	if err != nil {
		return err
	}
	if existing, _ := os.Readlink(c.path(name)); existing == target {
		return nil
	}
	for exists(c.path(name)) {
		name = withSuffix(name, "from-clone")
	}
	return os.Symlink(target, c.path(name))
}

// mergeFile gives the file's name to whichever of the two copies has edited it.
func (c *workCopy) mergeFile(source, name string, theirs record) error {
	incoming, err := os.ReadFile(source)
	if err != nil {
		return err
	}
	mine, err := os.ReadFile(c.path(name))
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil || bytes.Equal(mine, incoming):
		return err
	case theirs.isUntouched(name, incoming) || isHidden(name):
		return c.backUp(name, incoming)
	case c.record.isUntouched(name, mine):
		if err := c.backUp(name, mine); err != nil {
			return err
		}
	default:
		return c.putBeside(source, name, incoming)
	}
	if given, known := theirs.Files[name]; known {
		c.record.Files[name] = given
	}
	return c.writeWithMetadata(source, name, incoming)
}

func (c *workCopy) putBeside(source, name string, content []byte) error {
	beside, err := c.freeName(name, "from-clone", "")
	if err != nil {
		return err
	}
	c.report.add("Both copies had changed %s. The one from the clone is now %s.",
		fileLink(name), fileLink(beside))
	return c.writeWithMetadata(source, beside, content)
}

// writeWithMetadata gives the file the permissions and the time of its source.
func (c *workCopy) writeWithMetadata(source, name string, content []byte) error {
	info, err := os.Stat(source)
	if err != nil {
		return err
	}
	if err := c.write(name, content); err != nil {
		return err
	}
	path := c.path(name)
	return errors.Join(
		os.Chmod(path, info.Mode().Perm()),
		os.Chtimes(path, info.ModTime(), info.ModTime()))
}
