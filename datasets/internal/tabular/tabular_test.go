package tabular

import (
	"fmt"
	"strings"
	"testing"
)

// described returns each column as name:kind:cells.
func described(file string, opts Options) (string, error) {
	table, err := Read(strings.NewReader(file), int64(len(file)), opts)
	if err != nil {
		return "", err
	}
	var columns []string
	for _, c := range table.Columns {
		var cells any = c.Values
		if c.Err != nil {
			cells = "in doubt"
		} else if c.Kind == Text {
			cells = c.Words
		}
		columns = append(columns, fmt.Sprintf("%s:%v:%v", c.Name, c.Kind, cells))
	}
	return strings.Join(columns, " "), nil
}

func TestOneTableInManyDialects(t *testing.T) {
	for _, file := range []string{
		"size,kind\n1.5,a\n-2,b\n",
		"\ufeff\"size\";\"kind\"\r\n1,5;a\r\n-2;b\r\n",
		"size\tkind\r1.5\ta\r-2e0\tb",
		"size   kind\n 1.5   a\n  -2   b\n",
		"# made by hand\n\nsize|kind\n1.5|a\n-2|b\n\n",
	} {
		got, err := described(file, Options{})
		if err != nil || got != "size:number:[1.5 -2] kind:text:[a b]" {
			t.Errorf("%q reads as %s: %v", file, got, err)
		}
	}
}

func TestCellsAndOptions(t *testing.T) {
	const dates = "day,n\n02/01/1970,1\n03/01/1970,2\n"
	withFormat := func(f Format) Options { return Options{Formats: []ColumnFormat{{Format: f}}} }
	for _, c := range []struct {
		file string
		opts Options
		want string
	}{
		{"a,b\nNA,yes\n2,no\n", Options{}, "a:number:[NaN 2] b:yes/no:[1 0]"},
		{"a,b\n-9,1\n2,3\n", Options{Missing: []string{"-9"}}, "a:number:[NaN 2] b:number:[1 3]"},
		{dates, Options{}, "day:date:in doubt n:number:[1 2]"},
		{dates, withFormat(DayFirst), "day:date:[1 2] n:number:[1 2]"},
		{dates, withFormat(MonthFirst), "day:date:[31 59] n:number:[1 2]"},
	} {
		if got, err := described(c.file, c.opts); err != nil || got != c.want {
			t.Errorf("%q reads as %s, want %s: %v", c.file, got, c.want, err)
		}
	}
}

func TestARefusalNamesItsCause(t *testing.T) {
	for file, cause := range map[string]string{
		"":                       "no data",
		"a,b\n":                  "no rows",
		"a,b\n1,2\n3,4,5\n6,7\n": "line 3",
	} {
		got, err := described(file, Options{})
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q reads as %s: %v", file, got, err)
		}
	}
}
