package workcopy

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// handleRemovedFiles deals with each file that the course has removed or renamed.
func (c *workCopy) handleRemovedFiles(originals []original, committed []string) error {
	for _, name := range slices.Sorted(maps.Keys(c.record.Files)) {
		stays := slices.ContainsFunc(originals, func(o original) bool { return o.name == name })
		if stays || slices.Contains(committed, name) {
			continue
		}
		if err := c.handleRemovedFile(name, originals); err != nil {
			return err
		}
		delete(c.record.Files, name)
	}
	return nil
}

func (c *workCopy) handleRemovedFile(name string, originals []original) error {
	mine, err := os.ReadFile(c.path(name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	if newName := c.renamedTo(c.record.Files[name], originals); newName != "" {
		return c.rename(name, newName)
	}
	// A notebook that the student has kept may still read a data file.
	if cellsOf(mine) == nil || !c.record.isUntouched(name, mine) {
		c.report.add("Kept %s, which is no longer part of the course.", fileLink(name))
		return nil
	}
	if err := c.backUp(name, mine); err != nil {
		return err
	}
	c.report.add("Took away %s, which is no longer part of the course. You had not edited it, "+
		"and it is kept in the hidden folder %s.", plainName(name), plainName(replacedFolder))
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
	c.report.add("Renamed %s to %s, as the course has done.", plainName(name), fileLink(newName))

	offer, newOffer := c.path(withSuffix(name, "new")), c.path(withSuffix(newName, "new"))
	if exists(offer) && !exists(newOffer) {
		return os.Rename(offer, newOffer)
	}
	return nil
}

// renamedTo returns the name of the new notebook that is most similar to a removed one. It is
// empty if none is similar enough.
func (c *workCopy) renamedTo(removed version, originals []original) (name string) {
	const threshold = 0.5
	best := threshold
	for _, o := range originals {
		_, known := c.record.Files[o.name]
		if known || cellsOf(o.published) == nil || exists(c.path(o.name)) {
			continue
		}
		if score := similarity(removed, versionOf(o.published)); score > best {
			name, best = o.name, score
		}
	}
	return name
}

// similarity goes from 0 to 1. A section counts half for its title, and half for its content.
// Titles alone cannot make two notebooks alike, since many have one such as "Exercises".
func similarity(a, b version) float64 {
	if a.Work == b.Work {
		return 1
	}
	before, after := a.sections(), b.sections()
	changed, added, _ := compare(before, after)
	same := len(after) - len(changed) - len(added)
	score := float64(same) + float64(len(changed))/2
	return score / float64(max(len(before), len(after), 1))
}
