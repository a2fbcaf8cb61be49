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

// replacedFolder keeps every file that was renewed, in case it was wrongly taken for untouched.
const replacedFolder = ".replaced"

type workCopy struct {
	dir    string
	record record
	out    io.Writer
}

// Update makes dir a copy of the folder course. A missing file is copied, and an untouched one is renewed
// if the course's has changed. An edited one is kept, and the newer one is put beside it.
func Update(course, dir string, out io.Writer) error {
	originals, err := readOriginals(course, dir)
	if err != nil || originals == nil { // none if dir is the course itself
		return err
	}
	c := workCopy{dir: dir, out: out}
	if c.record, err = readRecord(dir); err != nil {
		return err
	}
	var changed []string
	for _, o := range originals {
		if err := c.take(o); err != nil {
			return errors.Join(err, c.record.write(dir))
		}
		if o.changed {
			changed = append(changed, o.name)
		}
	}
	if changed != nil {
		fmt.Fprintf(out, "The clone has changes of its own, to %s. \"gdkit lab --originals\" opens those files;\n"+
			"if they block \"git pull\", set them aside with \"git stash\".\n", strings.Join(changed, ", "))
	}
	return c.record.write(dir)
}

func (c workCopy) take(o original) error {
	if o.isDamagedNotebook() {
		fmt.Fprintf(c.out, "The course's %s is damaged, so it is not copied.\n", o.name)
		return nil
	}
	mine, err := os.ReadFile(filepath.Join(c.dir, o.name))
	was, now := c.record.Files[o.name], digestOf(o.published)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if err = c.write(o.name, o.onDisk); err == nil && digestOf(o.onDisk).Work != now.Work {
			fmt.Fprintf(c.out, "Your copy of %s has the edits that were made in the clone.\n", o.name)
		}
	case err == nil && o.published != nil && was != now:
		err = c.catchUp(o, mine, was, now)
	}
	if err == nil && o.published != nil {
		c.record.Files[o.name] = now
	}
	return err
}

// catchUp is for a file that has changed in the course since the copy was given it.
func (c workCopy) catchUp(o original, mine []byte, was, now digest) error {
	switch has := digestOf(mine); {
	case has == now:
	case has.Work == was.Work:
		return c.renew(o, mine, has)
	case now.Work != was.Work && now.Work != has.Work && !lacksSolutions(mine):
		return c.offer(o, was)
	}
	return nil
}

func (c workCopy) renew(o original, mine []byte, has digest) error {
	if err := c.write(path.Join(replacedFolder, tagged(o.name, has.File)), mine); err != nil {
		return err
	}
	if err := c.write(o.name, o.published); err != nil {
		return err
	}
	fmt.Fprintf(c.out, "Renewed %s, which you had not edited.\n", o.name)
	return nil
}

// offer puts the newer file beside the student's. It takes the place of an earlier offer, unless that was edited too.
func (c workCopy) offer(o original, was digest) error {
	name := tagged(o.name, "new")
	for n := 2; ; n++ {
		there, err := os.ReadFile(filepath.Join(c.dir, name))
		if errors.Is(err, fs.ErrNotExist) || err == nil && digestOf(there).Work == was.Work {
			break
		} else if err != nil {
			return err
		}
		name = tagged(o.name, fmt.Sprint("new-", n))
	}
	if err := c.write(name, o.published); err != nil {
		return err
	}
	fmt.Fprintf(c.out, "Kept your edited %s. The course has a newer one, which is now beside it as %s.\n", o.name, path.Base(name))
	return nil
}

// tagged puts a word before a name's extension.
func tagged(name, word string) string {
	return strings.TrimSuffix(name, path.Ext(name)) + "." + word + path.Ext(name)
}

func (c workCopy) write(name string, content []byte) error {
	return safefile.WriteAll(filepath.Join(c.dir, name), content)
}
