package workcopy

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// followDepartures deals with each file that the course no longer has under the name that it had.
func (c *workCopy) followDepartures(originals []original, committed []string) error {
	for _, name := range slices.Sorted(maps.Keys(c.record.Files)) {
		stays := slices.ContainsFunc(originals, func(o original) bool { return o.name == name })
		if stays || slices.Contains(committed, name) {
			continue
		}
		if err := c.followDeparture(name, originals); err != nil {
			return err
		}
		delete(c.record.Files, name)
	}
	return nil
}

func (c *workCopy) followDeparture(name string, originals []original) error {
	mine, err := os.ReadFile(c.path(name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	if newName := c.successor(c.record.Files[name], originals); newName != "" {
		return c.rename(name, newName)
	}
	// A notebook that the student has kept may still read a data file.
	if cellsOf(mine) == nil || !c.record.isUntouched(name, mine) {
		c.news.say("Kept %s, which is no longer part of the course.", file(name))
		return nil
	}
	if err := c.keepReplaced(name, mine); err != nil {
		return err
	}
	c.news.say("Took away %s, which is no longer part of the course. You had not edited it, "+
		"and it is kept in the hidden folder %s.", named(name), named(replacedFolder))
	return os.Remove(c.path(name))
}

func (c *workCopy) rename(name, newName string) error {
	if err := os.MkdirAll(filepath.Dir(c.path(newName)), 0o777); err != nil {
		return err
	}
	if err := os.Rename(c.path(name), c.path(newName)); err != nil {
		return err
	}
	c.record.Files[newName] = c.record.Files[name]
	c.news.say("Renamed %s to %s, as the course has done.", named(name), file(newName))

	offer, newOffer := c.path(tagged(name, "new")), c.path(tagged(newName, "new"))
	if exists(offer) && !exists(newOffer) {
		return os.Rename(offer, newOffer)
	}
	return nil
}

// successor returns the name of the new notebook that is most like a departed one, if any is like it.
func (c *workCopy) successor(departed version, originals []original) (name string) {
	best := 0.5
	for _, o := range originals {
		_, known := c.record.Files[o.name]
		if known || cellsOf(o.published) == nil || exists(c.path(o.name)) {
			continue
		}
		if score := likeness(departed, versionOf(o.published)); score > best {
			name, best = o.name, score
		}
	}
	return name
}

// likeness goes from 0 to 1. A section counts half for its title, and half for its content.
// Titles alone cannot make two notebooks alike, since many have one such as "Exercises".
func likeness(a, b version) float64 {
	if a.Work == b.Work {
		return 1
	}
	before, after := a.sections(), b.sections()
	changed, added, _ := compare(before, after)
	same := len(after) - len(changed) - len(added)
	return (float64(same) + float64(len(changed))/2) / float64(max(len(before), len(after), 1))
}
