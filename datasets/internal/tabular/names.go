package tabular

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// RowNames is the name by which a table's column of row names is found.
const RowNames = "row names"

// rowNamesPattern matches what R and its packages call that column.
var rowNamesPattern = regexp.MustCompile(`^([Rr]ow[._]?names?|\.\.\.1)$`)

// nameColumns gives each column a name of its own, and sets aside the empty ones and the row names.
func (r *reader) nameColumns(all []*Column) (kept []*Column, rowNames *Column) {
	const maxNotes = 30
	taken := map[string]bool{}
	for _, name := range r.names {
		taken[normalizeName(name)] = true
	}
	uses := map[string]int{} // of each name as written: the last number that it was given
	dropped := 0
	for j, c := range all {
		if j < len(r.names) {
			c.Name = normalizeName(r.names[j])
		}
		unnamed := c.Name == "" || strings.HasPrefix(c.Name, "Unnamed: ")
		empty := c.stats.present() == 0 && len(c.stats.missingSpellings) == 0
		firstOfSeveral := len(kept) == 0 && rowNames == nil && j < len(r.names)-1
		switch {
		case unnamed && empty:
			dropped++
			continue
		case firstOfSeveral && (unnamed && c.namesRows() || rowNamesPattern.MatchString(c.Name)):
			if unnamed {
				c.Name = RowNames
			}
			c.Kind = Text
			rowNames = c
			r.note("The first column names the rows. It is set aside, as %q.", RowNames)
			continue
		case c.Name == "":
			c.Name = fmt.Sprint("column ", len(kept)+1)
			if taken[c.Name] {
				uses[c.Name] = max(1, uses[c.Name])
			}
		}

		written := c.Name
		if uses[written] == 0 {
			uses[written] = 1
		} else {
			for taken[c.Name] {
				uses[written]++
				c.Name = fmt.Sprintf("%s (%d)", written, uses[written])
			}
			if len(r.notes) < maxNotes {
				r.note("The name %q is repeated, so column %d is called %q.",
					written, c.position, c.Name)
			}
		}
		taken[c.Name] = true
		kept = append(kept, c)
	}
	if dropped > 0 {
		r.note("Skipped: %s.", text.Count(dropped, "empty column"))
	}
	return kept, rowNames
}

// namesRows reports whether each cell of a column tells its row from the others. The index of
// tables that pandas has joined does so too, though it counts from 0 more than once.
func (c *Column) namesRows() bool { return c.countsRows() || !c.repeats() }

// countsRows reports whether a column counts up from 0 or 1. It may start again from 0 once it has
// passed 1, since 0, 1, 0, 1 is more likely to be data.
func (c *Column) countsRows() bool {
	var next, highest int
	for row, from := range c.written.all(c.file.rows()) {
		n, err := strconv.Atoi(from.Text)
		starts := row == 0 && n == 1 || n == 0 && highest > 1
		if err != nil || n != next && !starts {
			return false
		}
		next = n + 1
		highest = max(highest, n)
	}
	return true
}

// repeats reports whether two cells of a column are the same. Two empty ones are.
func (c *Column) repeats() bool {
	seen := map[string]bool{}
	for _, from := range c.written.all(c.file.rows()) {
		if seen[from.Text] {
			return true
		}
		seen[from.Text] = true
	}
	return false
}

// normalizeName puts single spaces between words, and composes accents.
func normalizeName(name string) string {
	return norm.NFC.String(strings.Join(strings.FieldsFunc(name, isBlank), " "))
}

// Names returns the names of the columns.
func Names(columns []*Column) []string {
	names := make([]string, len(columns))
	for j, c := range columns {
		names[j] = c.Name
	}
	return names
}
