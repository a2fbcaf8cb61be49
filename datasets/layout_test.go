package datasets_test

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
)

// flatten writes a table as its names and then its rows: a|b / 1|2.
func flatten(table *datasets.Table) string {
	lines := make([][]string, table.Len()+1)
	for _, name := range table.Names() {
		lines[0] = append(lines[0], strings.TrimPrefix(name, "column "))
		for i, word := range must(table.Strings(name)) {
			lines[i+1] = append(lines[i+1], word)
		}
	}
	var all []string
	for _, line := range lines {
		all = append(all, strings.Join(line, "|"))
	}
	return strings.Join(all, " / ")
}

// A tableCase is a file, and the table in it as flatten writes it.
type tableCase struct{ file, want string }

func wantTables(t *testing.T, cases []tableCase, opts ...datasets.Option) {
	t.Helper()
	for _, c := range cases {
		table, err := datasets.Read(strings.NewReader(c.file), opts...)
		if err != nil {
			t.Errorf("%q: %v", c.file, err)
		} else if got := flatten(table); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.file, got, c.want)
		}
	}
}

var optionPattern = regexp.MustCompile(`datasets\.(\w+)\(([^)]*)\)`)

// optionsIn returns the options that a message names. One that it does not know is left empty.
func optionsIn(message string) (opts []datasets.Option) {
	for _, m := range optionPattern.FindAllStringSubmatch(message, -1) {
		name, argument := m[1], m[2]
		var opt datasets.Option
		switch name {
		case "Header":
			opt = datasets.Header(argument == "true")
		case "SkipLines":
			opt = datasets.SkipLines(must(strconv.Atoi(argument)))
		case "HeaderLines":
			opt = datasets.HeaderLines(must(strconv.Atoi(argument)))
		case "LastLine":
			opt = datasets.LastLine(must(strconv.Atoi(argument)))
		case "KeepTotals":
			opt = datasets.KeepTotals(argument == "true")
		case "Separator":
			opt = datasets.Separator(rune(must(strconv.Unquote(argument))[0]))
		}
		opts = append(opts, opt)
	}
	return opts
}

// wantReadings wants a file to be refused, and each reading that the refusal offers to come about
// when its options are given.
func wantReadings(t *testing.T, file string, want ...string) {
	t.Helper()
	_, err := datasets.Read(strings.NewReader(file))
	if err == nil {
		t.Errorf("%q is read on a guess", file)
		return
	}
	var got []string
	for reading := range strings.SplitSeq(err.Error(), "; or ") {
		if opts := optionsIn(reading); opts != nil {
			got = append(got, flatten(read(t, file, opts...)))
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Errorf("%q: %v\nleads to %q", file, err, got)
	}
}

func TestAnUnclearLayoutNamesItsReadingsAndTheirOptions(t *testing.T) {
	for file, want := range map[string][]string{
		"0\n1.25\n0.5\n-1.5\n": {
			"0 / 1.25 / 0.5 / -1.5",
			"1 / 0 / 1.25 / 0.5 / -1.5",
		},
		"Region,2022\nNorth,5\nSouth,7\n": {
			"Region|2022 / North|5 / South|7",
			"1|2 / Region|2022 / North|5 / South|7",
		},
		"0,1\n0.1,0.9\n0.2,0.82\n": {
			"0|1 / 0.1|0.9 / 0.2|0.82",
			"1|2 / 0|1 / 0.1|0.9 / 0.2|0.82",
		},
		"1,oops\n2,5\n3,7\n": {
			"1|oops / 2|5 / 3|7",
			"1|2 / 1|oops / 2|5 / 3|7",
		},
		"who,a,b\nKind,up,down\nAnn,1,2\nBo,3,4\n": {
			"who|a|b / Ann|1|2 / Bo|3|4",
			"who|a|b / Kind|up|down / Ann|1|2 / Bo|3|4",
		},
		"a;b,c\nd;e,f\ng;h,i\n": {
			"a|b,c / d|e,f / g|h,i",
			"a;b|c / d;e|f / g;h|i",
		},
	} {
		wantReadings(t, file, want...)
	}
}

func TestALayoutThatIsGivenIsUsedAsItIs(t *testing.T) {
	wantTables(t, []tableCase{
		{"x,y\n1,2\n3,4\n5,6\n", "x|y / 3|4 / 5|6"},
	}, datasets.HeaderLines(2))
	wantTables(t, []tableCase{
		{"x,y\n(m),(kg)\n3,4\n", "x|y / (m)|(kg) / 3|4"},
	}, datasets.HeaderLines(1))
	wantTables(t, []tableCase{
		{"A title\nx,y\n3,4\n", "1|2 / x|y / 3|4"},
	}, datasets.SkipLines(1), datasets.HeaderLines(0))
	wantTables(t, []tableCase{
		{"A title\nx,y\n3,4\n5,6\n", "1|2 / x|y / 3|4 / 5|6"},
		{"x,y\nm,s\n3,4\n", "1|2 / x|y / m|s / 3|4"},
	}, datasets.Header(false))
	wantTables(t, []tableCase{
		{"1,2\n3,4\n1,2\n", "1|2 / 3|4 / 1|2"},
	}, datasets.Header(true))
	wantTables(t, []tableCase{
		{"Full name  Age\nAnn Lee  30\n", "Full|name|Age / Ann|Lee|30"},
	}, datasets.Separator(' '))
	wantTables(t, []tableCase{
		{"a,b,c,d,e\n1,2\n3,4\n5,6,7\n", "a|b|c|d|e / 1|2||| / 3|4||| / 5|6|7||"},
	}, datasets.PadShortRows())
}
