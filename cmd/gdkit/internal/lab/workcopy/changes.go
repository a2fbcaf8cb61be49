package workcopy

import (
	"cmp"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
)

// updateFile handles a file that has changed in the course since the copy was given it.
// The record has it as was, and will have it as now.
func (c *workCopy) updateFile(o original, mine []byte, was version, now *version) error {
	local := digestOf(mine)
	switch {
	case local == now.digest: // it is up to date already
	case local.Work == was.Work: // the student has not edited it
		if err := c.backUp(o.name, mine); err != nil {
			return err
		}
		if err := c.write(o.name, o.published); err != nil {
			return err
		}
		c.report.add("Renewed %s, which you had not edited.", fileLink(o.name))
		c.listChanges(o.name, sectionsOf(mine), now.Sections)
	case now.Work != was.Work && now.Work != local.Work:
		return c.offer(o, mine, was, now)
	}
	return nil
}

// offer puts the newer file beside the student's.
func (c *workCopy) offer(o original, mine []byte, was version, now *version) (err error) {
	newer := o.published
	remark := ""
	// A lecturer may have left them out, and that cannot be told from a student who deleted them.
	if lacksSolutions(mine) && !lacksSolutions(newer) {
		remark = " Like yours, it has no solutions."
		newer, err = withoutSolutions(o)
		if err != nil {
			return err
		}
	}
	offered := digestOf(newer).Work
	if offered == digestOf(mine).Work {
		return nil
	}
	// It takes the place of an earlier offer, unless that was edited too.
	name, err := c.freeName(o.name, "new", cmp.Or(was.Offered, was.Work))
	if err != nil {
		return err
	}
	if err := c.write(name, newer); err != nil {
		return err
	}
	now.Offered = offered
	const kept = "Kept your edited %s. The course has a newer one, which is now beside it as %s."
	c.report.add(kept+remark, fileLink(o.name), fileLink(name))
	if before := was.sections(); before != nil {
		c.listChanges(name, before, now.Sections)
		return nil
	}
	changed, added, _ := compare(sectionsOf(mine), sectionsOf(newer))
	c.report.addSections("It differs from yours in", name, append(changed, added...))
	return nil
}

func withoutSolutions(o original) ([]byte, error) {
	n, err := nbformat.Parse(o.name, o.published)
	if err != nil {
		return nil, err
	}
	return n.Encode(publish.ForJupyter(n, false))
}

func (c *workCopy) listChanges(notebook string, before, after []section) {
	changed, added, removed := compare(before, after)
	c.report.addSections("Changed", notebook, changed)
	c.report.addSections("New", notebook, added)
	c.report.addSections("Removed", "", removed)
	if after != nil && changed == nil && added == nil && removed == nil {
		c.report.addIndented("  ", "Its text and code are the same.", nil)
	}
}
