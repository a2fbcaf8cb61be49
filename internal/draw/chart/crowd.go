package chart

import "slices"

// A chart may have thousands of marks or notes. It draws every mark, but a list of them all would
// be longer than anyone reads.
const (
	maxListed   = 36
	listedFirst = 12
	listedLast  = 6 // what is added last is often unlike the rest, such as a mean or a bound
)

// abridge returns a list as it is if it is short, and otherwise its first and last items.
func abridge[T any](items []T) (listed []T, omitted int) {
	if len(items) <= maxListed {
		return items, 0
	}
	listed = slices.Concat(items[:listedFirst], items[len(items)-listedLast:])
	return listed, len(items) - len(listed)
}

// marksWhere returns the marks of which keep is true.
func (c *Chart) marksWhere(keep func(*Mark) bool) (marks []*Mark) {
	for _, m := range c.Marks {
		if keep(m) {
			marks = append(marks, m)
		}
	}
	return marks
}
