package tabular

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// RowNames is the name by which a table's column of row names is found.
const RowNames = "row names"

// What R and its packages call that column.
var rowNamesName = regexp.MustCompile(`^([Rr]ow[._]?names?|\.\.\.1)$`)

// name gives each column a name of its own, and sets aside the empty ones and the row names.
func (r *reader) name(all []*Column) (kept []*Column, rowNames *Column) {
	taken, repeats := map[string]bool{}, map[string]int{}
	for _, name := range r.names {
		taken[tidy(name)] = true
	}
	dropped := 0
	for j, c := range all {
		if j < len(r.names) {
			c.Name = tidy(r.names[j])
		}
		t := c.tally
		unnamed := c.Name == "" || strings.HasPrefix(c.Name, "Unnamed: ")
		switch empty := t.numbers.count+t.dates.count+t.yes.count+t.no.count+t.words.count+len(t.absent) == 0; {
		case unnamed && empty:
			dropped++
			continue
		case (unnamed || rowNamesName.MatchString(c.Name)) && len(kept) == 0 && rowNames == nil && j < len(r.names)-1:
			c.Name, c.Kind, rowNames = either(unnamed, RowNames, c.Name), Text, c
			r.note("The first column names the rows. It is set aside, as %q.", RowNames)
			continue
		case c.Name == "":
			c.Name = fmt.Sprint("column ", len(kept)+1)
			if taken[c.Name] {
				repeats[c.Name] = max(1, repeats[c.Name])
			}
		}
		written := c.Name
		if repeats[written]++; repeats[written] > 1 {
			for repeats[written]--; taken[c.Name]; c.Name = fmt.Sprintf("%s (%d)", written, repeats[written]) {
				repeats[written]++
			}
			if len(r.notes) < 30 {
				r.note("The name %q is repeated, so column %d is called %q.", written, c.place, c.Name)
			}
		}
		kept, taken[c.Name] = append(kept, c), true
	}
	if dropped > 0 {
		r.note("Skipped: %s.", text.Count(dropped, "empty column"))
	}
	return kept, rowNames
}

func tidy(name string) string {
	return norm.NFC.String(strings.Join(strings.FieldsFunc(name, blank), " "))
}

// Names returns the names of the columns.
func Names(columns []*Column) []string {
	names := make([]string, len(columns))
	for j, c := range columns {
		names[j] = c.Name
	}
	return names
}

// Find returns the place of a name: the same one, or else the only one that differs
// in no more than letter case and spacing. noun says what the names are of.
func Find(names []string, wanted, noun string) (int, error) {
	if j := slices.Index(names, wanted); j >= 0 {
		return j, nil
	}
	for _, ignored := range []string{"", "_", "_.-"} {
		fold := func(name string) string {
			return strings.Map(func(r rune) rune {
				if blank(r) || strings.ContainsRune(ignored, r) {
					return -1
				}
				return unicode.ToLower(unicode.ToUpper(r))
			}, norm.NFC.String(name))
		}
		key := fold(wanted)
		switch alike := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return fold(name) != key }); len(alike) {
		case 0:
		case 1:
			return slices.Index(names, alike[0]), nil
		default:
			return 0, fmt.Errorf("%q could be any of %s; write it exactly", wanted, quoteAll(alike))
		}
	}
	return 0, fmt.Errorf("there is no %s %q; there are %s", noun, wanted, quoteAll(names))
}

func quoteAll(names []string) string { return text.Quoted(names, 60) }
