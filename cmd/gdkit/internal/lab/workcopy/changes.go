package workcopy

import (
	"cmp"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
)

// catchUp is for a file that has changed in the course since the copy was given it.
func (c *workCopy) catchUp(o original, mine []byte, was version, now *version) error {
	switch has := digestOf(mine); {
	case has == now.digest:
	case has.Work == was.Work:
		if err := c.keepReplaced(o.name, mine); err != nil {
			return err
		}
		if err := c.write(o.name, o.published); err != nil {
			return err
		}
		c.news.say("Renewed %s, which you had not edited.", file(o.name))
		c.listChanges(o.name, sectionsOf(mine), now.Sections)
	case now.Work != was.Work && now.Work != has.Work:
		return c.offer(o, mine, was, now)
	}
	return nil
}

// offer puts the newer file beside the student's.
func (c *workCopy) offer(o original, mine []byte, was version, now *version) (err error) {
	newer, remark := o.published, ""
	// A lecturer may have left them out, and that cannot be told from a student who deleted them.
	if lacksSolutions(mine) && !lacksSolutions(newer) {
		remark = " Like yours, it has no solutions."
		if newer, err = withoutSolutions(o); err != nil {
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
	c.news.say("Kept your edited %s. The course has a newer one, which is now beside it as %s."+remark,
		file(o.name), file(name))
	if before := was.sections(); before != nil {
		c.listChanges(name, before, now.Sections)
		return nil
	}
	changed, added, _ := compare(sectionsOf(mine), sectionsOf(newer))
	c.news.list("It differs from yours in", name, append(changed, added...))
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
	c.news.list("Changed", notebook, changed)
	c.news.list("New", notebook, added)
	c.news.list("Removed", "", removed)
	if after != nil && changed == nil && added == nil && removed == nil {
		c.news.add("  ", "Its text and code are the same.", nil)
	}
}
