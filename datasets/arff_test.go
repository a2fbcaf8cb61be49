package datasets_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
)

// arffOf returns a file whose attribute x has the type and the cells. The first is on line 5.
func arffOf(datatype string, cells ...string) string {
	return "@relation r\n@attribute x " + datatype + "\n@attribute y numeric\n@data\n" +
		strings.Join(cells, ",1\n") + ",1\n"
}

// The dates are what SimpleDateFormat of OpenJDK 17 gives when it is not lenient, as in Weka.
func TestARFFDatesAreReadInTheDeclaredFormat(t *testing.T) {
	for _, c := range []struct{ pattern, cell, want string }{
		{"yy-MM-dd", "24-03-01", "2024-03-01"},
		{"dd/MM/yyyy", "01/03/2024", "2024-03-01"},
		{"MM/dd/yyyy", "1/3/2024", "2024-01-03"},
		{"yyyyMMdd", "20240301", "2024-03-01"},
		{"yyyyMMddHHmmss", "20240301134509", "2024-03-01 13:45:09"},
		{"yyyy", "1999", "1999-01-01"},
		{"yyyy-MM", "2010-11", "2010-11-01"},
		{"MMM yyyy", "March 2024", "2024-03-01"},
		{"dd-MMM-yy", "01-MAR-98", "1998-03-01"},
		{"dd.MM.yy", "01.03.68", "1968-03-01"},
		{"yyyy-DDD", "2024-061", "2024-03-01"},
		{"EEE, d MMM yyyy HH:mm:ss Z", "Fri, 1 Mar 2024 13:45:09 -0500", "2024-03-01 18:45:09"},
		{"yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "2024-03-01T13:45:09.250+05:30", "2024-03-01 08:15:09.25"},
		{"yyyy-MM-dd'T'HH:mm:ss'Z'", "2024-03-01T13:45:09Z", "2024-03-01 13:45:09"},
		{"yyyy-MM-dd h:mm a", "2024-03-01 12:05 AM", "2024-03-01 00:05:00"},
		{"yyyy-MM-dd h:mm a", "2024-03-01 1:05 pm", "2024-03-01 13:05:00"},
		{"yyyy-MM-dd kk:mm", "2024-03-01 24:05", "2024-03-01 00:05:00"},
		{"yyyy-MM-dd K:mm a z", "2024-03-01 0:05 PM PST", "2024-03-01 20:05:00"},
		{"HH:mm", "13:45", "1970-01-01 13:45:00"},
		{"d MMMM ''yy 'at' h 'o''clock'", "1 March '24 at 5 o'clock", "2024-03-01 05:00:00"},
		{"yyyy年M月d日", "2024年3月1日", "2024-03-01"},
		{"yyyy-MM-dd HH:mm:ss.S", "2024-03-01 00:00:01.5", "2024-03-01 00:00:01.005"},
	} {
		table := read(t, arffOf(`date "`+c.pattern+`"`, `"`+c.cell+`"`, "?"))
		wantWords(t, table, "x", c.want, "")
		if _, err := table.Floats("x"); err != nil {
			t.Errorf("%s: %v", c.pattern, err)
		}
	}
	wantColumn(t, read(t, arffOf("DATE", "1970-01-02T12:00:00", "1970-01-03")), "x", 1.5, 2)
	sparse := "@relation r\n@attribute x date yyyyMMdd\n@attribute s string\n@data\n" +
		"{0 19700103}\n{1 word}\n"
	wantColumn(t, read(t, sparse), "x", 2, 0)
	wantWords(t, read(t, sparse), "s", "", "word")
}

func TestAnARFFDateFormatThatCannotBeFollowedIsRefusedByName(t *testing.T) {
	for pattern, cause := range map[string]string{
		"YYYY-ww":          "field YYYY",
		"yyyy-mm-dd":       "no month",
		"yyyy-MM-DD":       "day of the year",
		"yyyy-MM-dd HH:MM": "repeats",
		"yyyy-MM-dd'T":     "quote",
	} {
		file := arffOf(`date "`+pattern+`"`, "2024-03-01")
		_, err := read(t, file).Floats("x")
		wantError(t, err, "line 2", pattern, cause, `AsText("x")`)
		wantColumn(t, read(t, file), "y", 1)
		wantWords(t, read(t, file, datasets.AsText("x")), "x", "2024-03-01")
	}
}

func TestAnARFFCellThatIsNotAsDeclaredPutsItsColumnInDoubt(t *testing.T) {
	for _, c := range []struct{ datatype, good, bad, cause string }{
		{"numeric", "1", "NA", "not a number"},
		{"real", "1", "2024-03-01", "not a number"},
		{"integer", "1", "yes", "not a number"},
		{"numeric", "1", "1,5", "not a number"},
		{"{red, green}", "red", "Red", "not among the values"},
		{"{1,2}", "1", "3", "not among the values"},
		{"date", "2024-03-01T00:00:00", "01/03/2024", "ISO 8601"},
		{"date yyyy-MM-dd", "2024-02-29", "2023-02-29", "yyyy-MM-dd"},
		{"date yyyy-MM-dd", "2024-02-29", "01/03/2024", "yyyy-MM-dd"},
		{"date yyyy-DDD", "2024-366", "2023-366", "yyyy-DDD"},
		{"date 'hh:mm'", "12:00", "13:00", "hh:mm"},
		{"date HH:mmz", "12:00GMT", "12:00IST", "time zone IST"},
	} {
		bad := "'" + c.bad + "'"
		file := arffOf(c.datatype, c.good, bad, bad, bad)
		_, err := read(t, file).Data(datasets.Spec{Target: "y", Missing: datasets.Drop})
		wantError(t, err, "line 6, column 1", c.cause, fmt.Sprintf("MissingAs(%q)", c.bad))

		table := read(t, file, datasets.MissingAs(c.bad))
		cells := must(table.Strings("x"))
		if strings.Contains(table.String(), "doubt") || cells[0] == "" || cells[1] != "" {
			t.Errorf("%s with MissingAs(%q):\n%v", c.datatype, c.bad, table)
		}
	}
	_, err := datasets.Read(strings.NewReader(arffOf("float", "1")))
	wantError(t, err, "line 2", `"float"`)
}

func TestARFFTypesAreKept(t *testing.T) {
	wantColumn(t, read(t, arffOf("numeric", "1.234", "?", "NaN", "-Infinity")), "x",
		1.234, nan, nan, math.Inf(-1))
	wantColumn(t, read(t, arffOf("integer", "20240301", "20240302", "20240303")), "x",
		20240301, 20240302, 20240303)
	wantWords(t, read(t, arffOf("{NA,'?',#N/A}", "NA", "'?'", "?", "#N/A")), "x",
		"NA", "?", "", "#N/A")
}
