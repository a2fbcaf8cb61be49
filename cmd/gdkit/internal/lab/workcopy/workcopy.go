// Package workcopy keeps a student's copy of the course up to date, and loses none of their work.
package workcopy

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

// replacedFolder keeps every file that was renewed or taken away, in case it was wrongly taken for
// untouched.
const replacedFolder = ".replaced"

type workCopy struct {
	dir    string
	record record
	isNew  bool
	report report
	out    io.Writer
}

// Update makes dir a copy of the folder course. A missing file is copied, and an untouched one is
// renewed if the course's has changed. An edited one is kept, and the newer one is put beside it.
func Update(course, dir string, out io.Writer) error {
	originals, committed, err := readOriginals(course, dir)
	if err != nil || originals == nil { // none if dir is the course itself
		return err
	}
	if isOnlyHandedOut(dir) {
		return fmt.Errorf(`%s holds notebooks that were handed out, `+
			`so the course is not added to it; `+
			`open it with "gdkit lab --dir", or choose another folder`, dir)
	}
	c := &workCopy{dir: dir, out: out}
	c.record, err = readRecord(dir)
	if err != nil {
		return err
	}
	c.isNew = len(c.record.Files) == 0
	err = c.syncAll(originals, committed)
	return errors.Join(err, c.record.write(dir), c.report.printAndSave(dir, out))
}

func (c *workCopy) syncAll(originals []original, committed []string) error {
	if err := c.handleRemovedFiles(originals, committed); err != nil {
		return err
	}
	var changed []string
	for _, o := range originals {
		if err := c.sync(o); err != nil {
			return err
		}
		if o.changed {
			changed = append(changed, o.name)
		}
	}
	if changed != nil {
		fmt.Fprintf(c.out, "The clone has changes of its own, to %s. "+
			"\"gdkit lab --originals\" opens those files;\n"+
			"if they block \"git pull\", set them aside with \"git stash\".\n",
			strings.Join(changed, ", "))
	}
	return nil
}

// sync brings one file of the course into the copy, and records its version.
func (c *workCopy) sync(o original) error {
	if o.isDamagedNotebook() {
		fmt.Fprintf(c.out, "The course's %s is damaged, so it is not copied.\n", o.name)
		return nil
	}
	mine, err := os.ReadFile(c.path(o.name))
	was := c.record.Files[o.name]
	now := was.updatedTo(o.published)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = c.add(o)
	case err == nil && o.published != nil && was.digest != now.digest:
		err = c.updateFile(o, mine, was, &now)
	}
	if err == nil && o.published != nil {
		c.record.Files[o.name] = now
	}
	return err
}

// add copies a file that is missing.
func (c *workCopy) add(o original) error {
	if err := c.write(o.name, o.onDisk); err != nil {
		return err
	}
	_, hadIt := c.record.Files[o.name]
	switch {
	case digestOf(o.onDisk).Work != digestOf(o.published).Work:
		fmt.Fprintf(c.out, "Your copy of %s has the edits that were made in the clone.\n", o.name)
	case hadIt:
		fmt.Fprintf(c.out, "Copied %s again, since it was missing.\n", o.name)
	case !c.isNew:
		c.report.add("Added %s, which is new in the course.", fileLink(o.name))
	}
	return nil
}

// freeName returns the name with the word in it, and a number if need be. A file that has the
// replaceable work digest is not in the way.
func (c *workCopy) freeName(name, word, replaceable string) (string, error) {
	free := withSuffix(name, word)
	for n := 2; ; n++ {
		there, err := os.ReadFile(c.path(free))
		if errors.Is(err, fs.ErrNotExist) {
			return free, nil
		}
		if err != nil || digestOf(there).Work == replaceable {
			return free, err
		}
		free = withSuffix(name, fmt.Sprint(word, "-", n))
	}
}

// withSuffix puts a word before a name's extension.
func withSuffix(name, word string) string {
	return strings.TrimSuffix(name, path.Ext(name)) + "." + word + path.Ext(name)
}

// backUp saves the content of a file that is about to be replaced or removed.
func (c *workCopy) backUp(name string, content []byte) error {
	return c.write(path.Join(replacedFolder, withSuffix(name, hash(content))), content)
}

func (c *workCopy) path(name string) string { return filepath.Join(c.dir, name) }

func (c *workCopy) write(name string, content []byte) error {
	return safefile.WriteAll(c.path(name), content)
}
