package datasets_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
)

func wantWords(t testing.TB, table *datasets.Table, name string, want ...string) {
	t.Helper()
	if got, err := table.Strings(name); err != nil || !slices.Equal(got, want) {
		t.Errorf("%s = %q, %v; want %q, in\n%v", name, got, err, want, table)
	}
}

func wantNote(t testing.TB, table *datasets.Table, phrase string) {
	t.Helper()
	if !strings.Contains(strings.Join(table.Notes(), " "), phrase) {
		t.Errorf("no %q in\n%v", phrase, table)
	}
}

func TestDottedDates(t *testing.T) {
	const either = "day,y\n03.04.2024,1\n03.05.2024,2\n"
	wantWords(t, read(t, either), "day", "2024-04-03", "2024-05-03")
	wantNote(t, read(t, either), "day first")
	wantWords(t, read(t, either, datasets.MonthFirst()), "day", "2024-03-04", "2024-03-05")
	wantWords(t, read(t, either+"03.25.2024,3\n"), "day", "2024-03-04", "2024-03-05", "2024-03-25")
	wantWords(t, read(t, "day,y\n1.2.21,1\n15.2.21,2\n"), "day", "2021-02-01", "2021-02-15")
}

func TestVersionsAndSeasonsAreNotTakenForDates(t *testing.T) {
	for _, cells := range [][]string{
		{"1.2.10", "1.3.11", "2.1.12"},
		{"3.13.11", "3.9.18"},
		{"1.2.10", "1.2.9", "1.2.11"},
		{"2010-11", "2011-12", "2012-13"},
	} {
		table := read(t, "which,n\n"+strings.Join(cells, ",1\n")+",2\n")
		wantWords(t, table, "which", cells...)
		_, err := table.Floats("which")
		wantError(t, err, "which")
	}
	wantWords(t, read(t, "day,n\n1.2.10,1\n", datasets.DayFirst()), "day", "2010-02-01")
}

func TestAMonthIsItsFirstDay(t *testing.T) {
	for january, february := range map[string]string{
		"2021-01":  "2021-02",
		"2021/01":  "2021/02",
		"2021M01":  "2021M02",
		"Jan 2021": "February 2021",
		"1/2021":   "02/2021",
		"2021 Jan": "Feb-2021",
	} {
		wantColumn(t, read(t, "month,n\n"+january+",1\n"+february+",2\n"), "month", 18628, 18659)
	}
	wantWords(t, read(t, "month,n\n2010-10,1\n2010-11,2\n"), "month", "2010-10-01", "2010-11-01")
}

func TestThePositiveLabelMayBeSpeltAsInTheFile(t *testing.T) {
	for positive, negative := range map[string]string{
		"+1":   "-1",
		"1.0":  "0.0",
		"01":   "02",
		"1e0":  "2",
		"TRUE": "FALSE",
	} {
		table := read(t, "x,y\n1,"+positive+"\n2,"+negative+"\n")
		d, err := table.Data(datasets.Spec{Target: "y", Positive: positive})
		if err != nil || !slices.Equal(d.Y, vec{1, -1}) {
			t.Errorf("%s: %v, %v", positive, d, err)
		}
	}
}
