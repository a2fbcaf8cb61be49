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
	c.news.say(`Moved your copy from %s to %s, where "git clean" cannot delete it.`, named(from), named(to))
	// A rename also fails if the two are on different disks.
	if exists(to) || os.Rename(from, to) != nil {
		if err := c.absorb(from); err != nil {
			return err
		}
	}
	// With the link, a JupyterLab that is still running can save. Some disks take no links.
	_ = os.Symlink(to, from)
	return c.news.tell(to, out)
}

// absorb brings in every file of another copy. It deletes that copy only once all are here.
func (c *workCopy) absorb(from string) (err error) {
	theirs, err := readRecord(from)
	if err != nil {
		return err
	}
	if c.record, err = readRecord(c.dir); err != nil {
		return err
	}
	err = fs.WalkDir(os.DirFS(from), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == recordName:
			return err
		case entry.IsDir():
			return os.MkdirAll(c.path(name), 0o777)
		case entry.Type() == fs.ModeSymlink:
			return c.absorbLink(filepath.Join(from, name), name)
		case entry.Type().IsRegular():
			return c.absorbFile(filepath.Join(from, name), name, theirs)
		}
		return nil // a pipe or a socket holds nothing
	})
	if err := errors.Join(err, c.record.write(c.dir)); err != nil {
		return err
	}
	return os.RemoveAll(from)
}

func (c *workCopy) absorbLink(source, name string) error {
	target, err := os.Readlink(source)
	if there, _ := os.Readlink(c.path(name)); err != nil || there == target {
		return err
	}
	for exists(c.path(name)) {
		name = tagged(name, "from-clone")
	}
	return os.Symlink(target, c.path(name))
}

// absorbFile gives the file's name to whichever of the two copies has edited it.
func (c *workCopy) absorbFile(source, name string, theirs record) error {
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
		return c.keepReplaced(name, incoming)
	case c.record.isUntouched(name, mine):
		if err := c.keepReplaced(name, mine); err != nil {
			return err
		}
	default:
		return c.putBeside(source, name, incoming)
	}
	if given, known := theirs.Files[name]; known {
		c.record.Files[name] = given
	}
	return c.writeLike(source, name, incoming)
}

func (c *workCopy) putBeside(source, name string, content []byte) error {
	beside, err := c.freeName(name, "from-clone", "")
	if err != nil {
		return err
	}
	c.news.say("Both copies had changed %s. The one from the clone is now %s.", file(name), file(beside))
	return c.writeLike(source, beside, content)
}

// writeLike gives the file the permissions and the time of its source.
func (c *workCopy) writeLike(source, name string, content []byte) error {
	info, err := os.Stat(source)
	if err != nil {
		return err
	}
	if err := c.write(name, content); err != nil {
		return err
	}
	path := c.path(name)
	return errors.Join(os.Chmod(path, info.Mode().Perm()), os.Chtimes(path, info.ModTime(), info.ModTime()))
}
